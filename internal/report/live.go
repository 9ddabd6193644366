package report

import (
	"slices"
	"time"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/policy"
	"github.com/techmd/techmd/internal/record"
)

// Live is all that the live page shows.
type Live struct {
	Policy string
	Roots  []Root
}

// Root is one watched folder.
type Root struct {
	Name    string
	State   phrase.Text
	Healthy bool
	Problem string

	Latest      *Capture
	Earlier     []Capture
	Waiting     []Waiting
	MoreWaiting int
	// Findings lists some of the Open ones, those of the latest captures first.
	Findings []Row
	Open     int
	Sweeping bool // the files that were there at the start are still being checked
	Audit    Progress
}

// Unlisted returns how many findings there is no room for.
func (r Root) Unlisted() int { return r.Open - len(r.Findings) }

// Capture is a file and how it fares.
type Capture struct {
	policy.File
	Time     time.Time
	Findings []policy.Finding
	Link     string
	Picture  string // the address of its thumbnail, if it may have one
	Pending  bool   // it has changed, and is not yet checked again
}

// Look returns how the capture is shown. The operator must hear of a gap on the page that follows it.
func (c Capture) Look() look {
	switch {
	case c.Pending:
		return look{"idle", "…", phrase.New("Waiting")}
	case c.Mark != policy.Failed && slices.ContainsFunc(c.Findings, func(f policy.Finding) bool { return !f.Gap.IsZero() }):
		return look{"fail", "✕", phrase.New("Gap before")}
	}
	return looks[c.Mark]
}

// Waiting is a file that has not settled.
type Waiting struct {
	Path   string
	Since  time.Time
	Reason phrase.Text
	Detail string
}

// Progress is the state of the scheduled audit.
type Progress struct {
	Scheduled, Running, Paused bool
	Files, DueFiles            int64
	Bytes, DueBytes            int64
	Finished                   time.Time
}

// FilePage is one file's metadata and history.
type FilePage struct {
	Capture
	Root    string
	Self    string // its own address, without the language
	Digests []Fact
	Record  string // every recorded value, in JSON
	History []audit.Happening
}

var events = map[record.Kind]phrase.Text{
	record.Described: phrase.New("Described"), record.Adopted: phrase.New("Entered in the ledger"), record.Checked: phrase.New("Checked"),
	record.Replaced: phrase.New("Replaced"), record.Moved: phrase.New("Moved"), record.Retired: phrase.New("Removed"), record.Repaired: phrase.New("Repaired"),
}

// Event returns the name of a kind of event.
func (*FilePage) Event(kind record.Kind) phrase.Text {
	if name, ok := events[kind]; ok {
		return name
	}
	return phrase.Literal(string(kind))
}

// Fact is a value and its name.
type Fact struct{ Name, Value phrase.Text }

// Facts returns the values that an operator looks at, of those that the file states.
func (c Capture) Facts() (facts []Fact) {
	info := c.Info
	if info == nil {
		return nil
	}
	add := func(name phrase.Text, stated bool, value phrase.Text) {
		if stated && !value.IsZero() {
			facts = append(facts, Fact{name, value})
		}
	}
	add(policy.Format.Title(), true, phrase.Join(", ", phrase.Literal(info.Format), Size(c.Size)))
	if img := info.Image; img != nil {
		add(policy.Resolution.Title(), img.XPPI > 0, policy.PPI(img))
		add(policy.Dimensions.Title(), img.Width > 0, policy.Pixels(img))
		add(policy.BitDepth.Title(), policy.Depth(img) > 0, phrase.Join(" ", phrase.Measure(policy.Depth(img), "bit"), phrase.Literal(img.ColorSpace)))
		add(policy.ColorProfile.Title(), true, phrase.Literal(policy.Profile(img)))
	}
	if v := info.Video; v != nil {
		add(policy.Dimensions.Title(), v.Width > 0, phrase.Join(" × ", phrase.Number(v.Width), phrase.Measure(v.Height, "px")))
		add(policy.FrameRate.Title(), v.FrameRate > 0, phrase.Measure(v.FrameRate, "fps"))
	}
	if a := info.Audio; a != nil {
		add(policy.SampleRate.Title(), a.SampleRate > 0, phrase.Measure(a.SampleRate, "Hz"))
		add(policy.BitDepth.Title(), a.BitsPerSample > 0 && info.Video == nil, phrase.Measure(a.BitsPerSample, "bit"))
	}
	add(phrase.New("Length"), info.Duration > 0, phrase.Measure(info.Duration, "s"))
	add(phrase.New("Device"), true, phrase.Literal(policy.Device(info)))
	return facts
}
