package notify

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// Kind is what a notice is about.
type Kind string

// The kinds of notice.
const (
	Damaged Kind = "damaged" // a capture is broken
	Finding Kind = "finding" // a file differs from its baseline, or breaks a rule
	Audit   Kind = "audit"   // the result of a scheduled audit
	Offline Kind = "offline"
	Online  Kind = "online"
	Failure Kind = "failure" // techmd could not do its job
)

// Notice is one thing that someone should know.
type Notice struct {
	Time    time.Time `json:"time"`
	Kind    Kind      `json:"kind"`
	Root    string    `json:"root"`
	Path    string    `json:"path,omitempty"` // within Root, with "/"
	Message string    `json:"message"`
}

// maxOfAKind bounds a batch. It holds for each kind alone, so that a flood of
// damaged files does not crowd out the news that the storage is offline.
const maxOfAKind = 200

// A batch is the notices that go out together.
type batch struct {
	notices []Notice
	counts  map[Kind]int // with those that there was no room for
}

func (b *batch) add(n Notice) {
	if b.counts == nil {
		b.counts = map[Kind]int{}
	}
	if b.counts[n.Kind]++; b.counts[n.Kind] <= maxOfAKind {
		b.notices = append(b.notices, n)
	}
}

// absorb adds all of a later batch.
func (b *batch) absorb(later batch) {
	for _, n := range later.notices {
		b.add(n)
	}
	for kind, count := range later.counts {
		b.counts[kind] += max(0, count-maxOfAKind)
	}
}

func (b *batch) total() (n int) {
	for _, count := range b.counts {
		n += count
	}
	return n
}

// subject holds none of the user's text, so it is safe in a header and in a chat's markup.
func (b *batch) subject() string {
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(b.counts)) {
		parts = append(parts, fmt.Sprintf("%s (%d)", kind, b.counts[kind]))
	}
	return "techmd: " + strings.Join(parts, ", ")
}

// text gives a line to each notice, and stays within about limit bytes.
func (b *batch) text(limit int) string {
	var s strings.Builder
	shown := 0
	for _, n := range b.notices {
		place := plain(n.Root)
		if n.Path != "" {
			place += ": " + plain(n.Path)
		}
		line := fmt.Sprintf("%s  %s  %s: %s\n", n.Time.Format("2006-01-02 15:04:05 -07:00"), n.Kind, place, plain(n.Message))
		if s.Len()+len(line) > limit {
			break
		}
		s.WriteString(line)
		shown++
	}
	if more := b.total() - shown; more > 0 {
		fmt.Fprintf(&s, "and %d more, which are in the log\n", more)
	}
	return s.String()
}

// plain quotes text that would otherwise break its line, or not be UTF-8.
func plain(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return text
	}
	return strconv.QuoteToGraphic(text)
}

func (b *batch) json() ([]byte, error) {
	return json.Marshal(struct {
		Text    string   `json:"text"`
		Notices []Notice `json:"notices"`
		Omitted int      `json:"omitted,omitempty"`
	}{b.subject(), b.notices, b.total() - len(b.notices)})
}
