package live

import (
	"maps"
	"slices"
	"time"

	"github.com/techmd/techmd/internal/policy"
)

// patience is how long a gap may wait to be filled by a file that is still on its way.
const patience = time.Minute

type findingKey struct{ object, path, rule, message string }

func keyOf(object string, f policy.Finding) findingKey {
	return findingKey{object, f.Path, f.Rule, f.Message}
}

// noteNews queues a notice for each finding that is about one of the changed files, or that they brought about.
func (d *desk) noteNews(object string, result *policy.Result, changes []change) {
	if !d.monitor.opts.Notify {
		return
	}
	changed, before := map[string]bool{}, map[findingKey]bool{}
	for _, ch := range changes {
		changed[ch.Path] = true
	}
	for _, f := range d.findings[object] {
		before[keyOf(object, f)] = true
	}
	// Before the sweep has come to an object, its old findings cannot be told from new ones.
	swept := len(d.unswept) == 0 || d.queued[object] && !slices.Contains(d.unswept, object)
	for _, f := range result.Findings {
		key := keyOf(object, f)
		switch kind := f.Kind(); {
		case kind == policy.Damaged, kind == policy.Fixity, kind == policy.Unreadable, kind == policy.NotChecked:
			// The daemon has told of these itself.
		case d.untold[key].IsZero() && (changed[f.Path] || swept && !before[key]):
			d.untold[key] = time.Now()
		}
	}
}

// sendNotices tells of the queued findings that still stand. A copy delivers its
// files in any order, so those that depend on a file's neighbours wait for quiet.
func (d *desk) sendNotices(quiet bool) {
	if len(d.untold) == 0 {
		return
	}
	waiting := map[findingKey]time.Time{}
	for _, object := range slices.Sorted(maps.Keys(d.findings)) {
		for _, f := range d.findings[object] {
			key := keyOf(object, f)
			switch since, ok := d.untold[key]; {
			case !ok:
			case !quiet && (!f.Gap.IsZero() || f.Kind() == policy.Outlier) && time.Since(since) < patience:
				waiting[key] = since
			default:
				d.monitor.tell(d.Dir, f)
			}
		}
	}
	d.untold = waiting
}
