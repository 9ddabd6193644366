package pipeline

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/bagit"
	"github.com/techmd/techmd/internal/checklist"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

// delivery is the part of a scan that verifies what came with the files: a
// manifest, companions and bags. Files that the scan reads are judged in that
// read, and finish deals with the rest.
type delivery struct {
	*Outside
	against *checklist.List
	bags    []*deliveredBag // in the order of the walk
	orphans []checklist.Result
	absent  map[string]bool // recorded files that the scan reports as missing
}

type deliveredBag struct {
	path string
	open *bagit.Bag // nil if the scan does not describe its files
}

// within returns p relative to the bag, or false.
func (b *deliveredBag) within(p string) (string, bool) {
	if b.path == "." {
		return p, true
	}
	return strings.CutPrefix(p, b.path+"/")
}

func newDelivery(st *store.Store, against *checklist.List) (*delivery, error) {
	outside, err := NewOutside(st)
	return &delivery{Outside: outside, against: against, absent: map[string]bool{}}, err
}

// meet is told of every entry of the walk. It may return a step of its own.
func (d *delivery) meet(ctx context.Context, e *store.Entry, report func(*Result) error) *Step {
	if e.Kind == store.File && !e.Present && !e.Retired {
		d.absent[e.Path] = true
	}
	if e.IsBag() {
		bag := &deliveredBag{path: e.Path}
		if n := len(d.bags); n > 0 {
			if _, nested := d.bags[n-1].within(e.Path); nested {
				return nil // it is payload of the outer one
			}
		}
		if d.bags = append(d.bags, bag); e.Kind == store.Special {
			return &Step{Change: store.NoteBag(e)}
		}
		bag.open, _ = bagit.Open(ctx, d.place(e.Path)) // finish tries again, and reports the error
	}
	if e.Kind != store.Folder {
		return nil
	}
	gone, warnings := d.Orphans(e)
	if d.orphans = append(d.orphans, gone...); warnings == nil {
		return nil
	}
	r := newResult(e.Path, StateSkipped)
	for _, warning := range warnings {
		r.add(media.Warning, "unused-checksum", warning)
	}
	return &Step{Report: func(error) error { return report(r) }}
}

func (d *delivery) place(p string) string { return filepath.Join(d.store.Dir(), filepath.FromSlash(p)) }

// stated is what the delivery says about one file.
type stated struct {
	delivery *delivery
	entry    *store.Entry
	claims   checklist.Claims
	listed   *checklist.Item // in the manifest
	bagged   *checklist.Item
	note     string
}

// stated returns what is stated about a file that is present, or nil. Even a
// Scanner that heeds no companions gives no baseline to a withheld file.
func (s Scanner) stated(e *store.Entry) *stated {
	switch {
	case e.Kind != store.File || !e.Present:
		return nil
	case s.Options.delivery != nil:
		return s.Options.delivery.about(e)
	case !e.IsNew():
		return nil
	}
	note := notePath(s.Store, e)
	if _, err := os.Lstat(note); err != nil {
		return nil
	}
	return &stated{delivery: &delivery{}, entry: e, claims: noteClaims(note), note: note}
}

func (d *delivery) about(e *store.Entry) *stated {
	s := &stated{delivery: d, entry: e, note: d.noteOn(e)}
	if d.against != nil {
		s.listed = d.against.Owner(e.Path)
	}
	if s.listed == nil || s.listed.Claims.Empty() {
		s.claims = d.Claims(e)
	} else { // today's manifest replaces the note of an earlier one
		s.claims = s.listed.Claims
		s.claims.Merge(d.companionClaims(e))
	}
	if n := len(d.bags); n > 0 && d.bags[n-1].open != nil {
		if p, ok := d.bags[n-1].within(e.Path); ok {
			if s.bagged = d.bags[n-1].open.List().Owner(p); s.bagged != nil {
				s.claims.Merge(s.bagged.Claims)
			}
		}
	}
	if s.claims.Empty() && d.against == nil && s.note == "" {
		return nil
	}
	return s
}

// wantsReading is true of a file that the user asked to verify, changed or not.
func (s *stated) wantsReading() bool { return s != nil && (s.listed != nil || s.bagged != nil) }

func (s *stated) extend(read *Read) {
	if s != nil {
		read.Also(s.claims)
	}
}

// afterReading adds to the scan's result, and withholds a first baseline from
// a file that contradicts what is stated.
func (s *stated) afterReading(r *Result, reading Reading, change *store.Change) *store.Change {
	if s == nil {
		return change
	}
	var listed checklist.Result
	for _, it := range [...]*checklist.Item{s.bagged, s.listed} {
		if it == nil || it.Claims.Empty() {
			continue
		}
		if listed = it.Settle(reading.Size, reading.found(), reading.Err); listed.Warning != "" {
			r.add(media.Warning, "listed-otherwise", listed.Warning)
		}
	}
	isNew := r.State == StateNew
	if reading.Err != nil || s.judge(r, s.claims, reading) || !isNew {
		return change
	}
	if s.listed != nil && listed.Verdict.IsFinding() {
		if err := withhold(s.delivery.store, s.entry, listed.Expected); err != nil {
			r.fail(fmt.Errorf("the mismatch could not be noted for later scans: %w", err))
		}
	}
	return nil
}

// afterKeeping compares the companions of a file that was not read with its record.
func (s *stated) afterKeeping(r *Result) {
	if s != nil {
		s.judge(r, s.claims.Within(r.Digests.Algorithms()), Reading{Size: *r.Size, Digests: r.Digests})
	}
}

// judge reports whether nothing stated speaks against the content.
func (s *stated) judge(r *Result, claims checklist.Claims, reading Reading) bool {
	if s.delivery.against != nil && s.listed == nil && !s.delivery.against.Exempts(r.Path) {
		r.add(media.Warning, "unlisted", "the manifest does not list it")
	}
	got := reading.Compare(r.Path, claims)
	switch {
	case claims.Empty() || got.Verdict == record.VerdictOK:
		if s.note != "" {
			_ = os.Remove(s.note) // one that stays is ignored once the file has a baseline
		}
		return true
	case r.Record == nil:
		r.add(media.Error, "checksum", "besides, "+got.Message)
	default:
		r.Expected = got.Expected.Digests
		r.flag(Contradiction(got, r.State != StateNew))
	}
	return false
}

// finish reports what is listed and was not met in the walk, and validates the bags.
func (d *delivery) finish(ctx context.Context, engine fixity.Options, report func(*Result) error) error {
	reading := checklist.Reading{Cached: true, Engine: engine}
	tell := func(got checklist.Result) error {
		if got.Settled || !got.Verdict.IsFinding() && !got.Verdict.IsFailure() || d.absent[got.Path] {
			return nil
		}
		d.absent[got.Path] = true
		return report(resultOf(got))
	}
	if d.against != nil {
		if err := d.against.Check(ctx, reading, tell); err != nil {
			return err
		}
	}
	for _, got := range d.orphans {
		if err := tell(got); err != nil {
			return err
		}
	}
	for _, bag := range d.bags {
		if err := scanBag(ctx, d.place(bag.path), bag, reading, report); err != nil {
			return err
		}
	}
	return nil
}

func resultOf(got checklist.Result) *Result {
	r := newResult(got.Path, "")
	r.Expected, r.Digests = got.Expected.Digests, got.Found.Digests
	if got.To != "" {
		got.Message = "its content is at " + got.To
	}
	r.flag(got.Verdict, got.Message)
	return r
}
