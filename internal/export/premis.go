package export

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/premis"
	"github.com/techmd/techmd/internal/schema/xmlenc"
	"github.com/techmd/techmd/internal/store"
)

// eventPage is how many events are taken from the ledger at once.
const eventPage = 5000

// premis writes one PREMIS 3 document. The schema wants all objects before
// any event, so the folder is walked twice rather than held in memory.
func (x *exporter) premis(ctx context.Context, w io.Writer) error {
	enc := xmlenc.NewEncoder(w)
	enc.Start(xml.Name{Space: premis.Namespace, Local: "premis"})
	enc.Declare(xmlenc.XSI)
	enc.Attr(xml.Name{Local: "version"}, "3.0")
	err := x.each(ctx, func(e *store.Entry, b store.Baseline) error {
		enc.Encode(objectOf(e, b))
		return nil
	})
	if err != nil {
		return err
	}

	events := eventWriter{enc: enc}
	told := map[string]bool{}
	err = x.each(ctx, func(e *store.Entry, _ store.Baseline) error {
		history, err := x.history(ctx, e)
		for _, ev := range history {
			events.write(e.Path, ev)
		}
		told[e.Key] = true
		return err
	})
	if err == nil {
		err = x.departed(ctx, told, &events)
	}
	if err != nil {
		return err
	}
	enc.End()
	return enc.Close()
}

func objectOf(e *store.Entry, b store.Baseline) *premis.Object {
	c := premis.Characteristics{Size: &b.Size, FormatName: cmp.Or(mimeOf(e), "unknown")}
	if e.Record != nil {
		c.FormatVersion = e.Record.Info.Version
	}
	for _, a := range b.Digests.Algorithms().List() {
		c.Fixity = append(c.Fixity, premis.Fixity{Algorithm: a.Label(), Digest: b.Digests.Get(a)})
	}
	return &premis.Object{Type: premis.FileType, IdentifierType: "local", Identifier: record.Href(e.Path), Characteristics: c}
}

// history returns a file's events in order: the ledger's, and those that only its sidecar knows.
func (x *exporter) history(ctx context.Context, e *store.Entry) (all []record.Event, err error) {
	if x.store.Ledger != nil {
		logged, err := x.store.Ledger.History(ctx, e.Key)
		if err != nil {
			return nil, err
		}
		for _, ev := range logged {
			all = append(all, ev.Event)
		}
	}
	if rec := e.Record; rec != nil {
		logged := len(all)
		for _, ev := range rec.Events {
			same := func(h record.Event) bool { return h.Kind == ev.Kind && h.Time.Unix() == ev.Time.Unix() }
			if !slices.ContainsFunc(all[:logged], same) {
				all = append(all, ev)
			}
		}
		// With the ledger lost, the sidecar still says when it was made.
		made := func(h record.Event) bool {
			return (h.Kind == record.Described || h.Kind == record.Replaced) && h.Digests.Matches(rec.Digests)
		}
		if !slices.ContainsFunc(all, made) && !rec.Recorded.IsZero() {
			all = append(all, record.Event{Kind: record.Described, Time: rec.Recorded, Digests: rec.Digests})
		}
	}
	slices.SortStableFunc(all, func(a, b record.Event) int { return a.Time.Compare(b.Time) })
	return all, nil
}

// departed writes the history of the files that have left the baseline.
func (x *exporter) departed(ctx context.Context, told map[string]bool, events *eventWriter) error {
	for after := int64(0); x.store.Ledger != nil; {
		page, err := x.store.Ledger.Events(ctx, x.store.Key("."), after, eventPage)
		if err != nil || len(page) == 0 {
			return err
		}
		for _, ev := range page {
			after = ev.ID
			if p := x.store.Path(ev.Path); !told[ev.Path] && !x.skips(p) {
				events.write(p, ev.Event)
			}
		}
	}
	return nil
}

// eventWriter numbers the events of one document.
type eventWriter struct {
	enc   *xmlenc.Encoder
	count int
}

func (w *eventWriter) write(path string, ev record.Event) {
	switch ev.Kind {
	case record.Adopted: // the ledger's own bookkeeping: nothing was done to the file
	case record.Described:
		w.encode(path, ev.Kind.Term(), ev)
		ev.Digests = fixity.Digests{}
		w.encode(path, "metadata extraction", ev)
	default:
		w.encode(path, ev.Kind.Term(), ev)
	}
}

func (w *eventWriter) encode(path, term string, ev record.Event) {
	w.count++
	event := &premis.Event{
		IdentifierType: "local", Identifier: fmt.Sprint("event-", w.count),
		Type: term, DateTime: ev.Time.UTC().Format(time.RFC3339Nano), Detail: ev.Reason,
		Outcome: "success", OutcomeNote: outcomeNote(ev),
		Agents:     []premis.AgentLink{{Type: "local", Value: "techmd"}},
		ObjectType: "local", Object: record.Href(path),
	}
	if ev.Kind == record.Checked && ev.Outcome != string(record.VerdictOK) {
		event.Outcome = "fail"
	}
	// A check names the command that made it; a change names who asked for it.
	if ev.Agent != "" && ev.Kind != record.Checked {
		event.Agents = append(event.Agents, premis.AgentLink{Type: "local", Value: ev.Agent})
	}
	w.enc.Encode(event)
}

func outcomeNote(ev record.Event) string {
	var parts []string
	if ev.Outcome != "" {
		parts = append(parts, "verdict "+ev.Outcome)
	}
	if ev.Other != "" {
		parts = append(parts, "other path "+record.Href(ev.Other))
	}
	for _, a := range ev.Digests.Algorithms().List() {
		parts = append(parts, a.Label()+" "+ev.Digests.Get(a))
	}
	for _, a := range ev.Old.Algorithms().List() {
		parts = append(parts, "former "+a.Label()+" "+ev.Old.Get(a))
	}
	return strings.Join(parts, "; ")
}
