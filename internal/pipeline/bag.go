package pipeline

import (
	"context"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/bagit"
	"github.com/techmd/techmd/internal/checklist"
	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/record"
)

// StateBag is the state of a result that stands for a whole bag.
const StateBag State = "bag"

// ScanBag is the scan of a bag that has no mirror: it validates, and writes nothing.
func ScanBag(ctx context.Context, dir string, engine fixity.Options, report func(*Result) error) error {
	return scanBag(ctx, dir, &deliveredBag{path: "."}, checklist.Reading{Cached: true, Engine: engine}, report)
}

// scanBag reports the files that are at fault, and then the bag.
func scanBag(ctx context.Context, dir string, bag *deliveredBag, reading checklist.Reading, report func(*Result) error) (err error) {
	r := newResult(bag.path, StateBag)
	r.Status = media.Unknown
	open := bag.open
	if open == nil {
		r.add(media.Warning, "bag", "nothing is written inside a bag; to describe its files, give --out")
		if open, err = bagit.Open(ctx, dir); ctx.Err() != nil {
			return context.Cause(ctx)
		} else if err != nil {
			r.fail(err)
			return report(r)
		}
	}
	outcome, err := open.Check(ctx, reading, func(got checklist.Result) error {
		if got.Verdict == record.VerdictNew {
			got.Verdict = record.VerdictConflict // to a scan, "new" is no fault
		}
		if got.Warning != "" && !got.Settled {
			r.add(media.Warning, "listed-otherwise", got.Path+": "+got.Warning)
		}
		if got.Settled || got.Verdict == record.VerdictOK {
			return nil
		}
		return report(resultOf(got.Below(bag.path)))
	})
	if err != nil {
		return err
	}
	for _, f := range outcome.Faults {
		severity := media.Warning
		if f.Severity == finding.Error {
			severity = media.Error
		}
		r.add(severity, f.Rule, f.Path+": "+f.Text())
	}
	if r.Bag = &outcome; outcome.Status != bagit.Valid {
		r.add(media.Error, "bag", "it is "+outcome.String())
	}
	if outcome.Status == bagit.Unchecked {
		r.Status = media.Unreadable
	}
	return report(r)
}
