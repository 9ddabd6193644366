package ledger

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/techmd/techmd/formats/media"
)

// model is a ledger's files, kept in the plainest way.
type model map[string]File

func (m model) under(dir string) (files []*File) {
	for _, f := range m {
		if dir == "" || strings.HasPrefix(f.Path, dir+"/") {
			files = append(files, &f)
		}
	}
	return files
}

func (m model) totals(dir string, due time.Time) (t Totals) {
	formats := map[string]Format{}
	for _, f := range m.under(dir) {
		sum := formats[f.MIME]
		formats[f.MIME] = Format{f.MIME, sum.Files + 1, sum.Bytes + f.Size, sum.Damaged + flag(f.Status == media.Damaged)}
		t.Never, t.Overdue = t.Never+flag(f.Checked.IsZero()), t.Overdue+flag(f.Checked.Before(due))
		if !f.Checked.IsZero() && (t.Oldest.IsZero() || f.Checked.Before(t.Oldest)) {
			t.Oldest = f.Checked
		}
	}
	for _, mime := range slices.Sorted(maps.Keys(formats)) {
		t.Formats = append(t.Formats, formats[mime])
	}
	return t
}

func (m model) due(q Due) []string {
	var keys, due []string
	for _, f := range m.under(q.Dir) {
		if at := f.LastCheck(q.Quick); f.Finding == "" && at.Before(q.Before) {
			dir, name := path.Split(f.Path)
			keys = append(keys, at.Format("2006-01-02 15:04:05.000000000")+strings.TrimSuffix(dir, "/")+"\x00"+name+"\x00"+f.Path)
		}
	}
	slices.Sort(keys)
	for _, key := range keys {
		due = append(due, key[strings.LastIndexByte(key, 0)+1:])
	}
	return due
}

func (m model) check(t *testing.T, l *Ledger, q Due, besides ...Format) {
	t.Helper()
	want := m.totals(q.Dir, q.Before)
	want.Formats = append(want.Formats, besides...)
	same(t, "totals of "+q.Dir, must(l.Totals(t.Context(), q.Dir, q.Before)), want)
	var got []string
	for page := must(l.Due(t.Context(), q)); len(page) > 0; page = must(l.Due(t.Context(), q)) {
		got, q.After = append(got, paths(page)...), page[len(page)-1]
	}
	same(t, fmt.Sprintf("due %+v", q), got, m.due(q))
}

// someTime has ties, and spans a few slots.
func someTime(r *rand.Rand) time.Time { return epoch.Add(time.Duration(r.IntN(40)) * 17 * time.Second) }

func someFile(r *rand.Rand, p string) File {
	f := File{Path: p, Size: r.Int64N(1000), ModTime: epoch, MIME: []string{"", "image/tiff", "Text/x"}[r.IntN(3)], Status: []media.Status{media.OK, media.Damaged}[r.IntN(2)]}
	f.Digests.MD5, f.Finding = strings.Repeat(fmt.Sprint(r.IntN(2)), 32), []string{"", "", "", "missing"}[r.IntN(4)]
	if r.IntN(8) > 0 {
		f.Checked = someTime(r)
	}
	if f.Quick = f.Checked; r.IntN(3) == 0 {
		f.Quick = someTime(r)
	}
	return f
}

// In byte order "a b" and "a-b" lie between "a" and "a/b"; a dictionary sorts them otherwise.
var someFolders = []string{"", "a", "a b", "a-b", "a/b", "a/B", "a0", "B", "é"}

func (m model) churn(t *testing.T, l *Ledger, r *rand.Rand) {
	t.Helper()
	var steps []func(*Tx) bool
	var got, want []bool
	for range r.IntN(120) {
		f := someFile(r, path.Join(someFolders[r.IntN(len(someFolders))], string("aBc_Z"[r.IntN(5)])+".tif"))
		old, exists := m[f.Path]
		switch r.IntN(4) {
		case 0:
			if steps, want = append(steps, func(tx *Tx) bool { return tx.Add(&f) }), append(want, !exists); !exists {
				m[f.Path] = f
			}
		case 1:
			steps, want, m[f.Path] = append(steps, func(tx *Tx) bool { tx.Put(&f); return true }), append(want, true), f
		case 2:
			current := exists && old.Digests == f.Digests
			if steps, want = append(steps, func(tx *Tx) bool { return tx.Update(&f) }), append(want, current); current {
				old.Checked, old.Quick, old.Finding = f.Checked, f.Quick, f.Finding
				m[f.Path] = old
			}
		default:
			steps, want = append(steps, func(tx *Tx) bool { tx.Remove(f.Path); return true }), append(want, true)
			delete(m, f.Path)
		}
	}
	write(t, l, func(tx *Tx) {
		got = nil
		for _, step := range steps {
			got = append(got, step(tx))
		}
	})
	same(t, "answers", got, want)
}

func queriesAgreeWithAModel(t *testing.T, target string) {
	l, m, r := open(t, target), model{}, rand.New(rand.NewPCG(1, 2))
	for range 20 {
		m.churn(t, l, r)
		for _, dir := range []string{"", "a", "a/b", "none"} {
			m.check(t, l, Due{Dir: dir, Before: someTime(r), Quick: r.IntN(2) == 0, Limit: 1 + r.IntN(9)})
		}
	}
}

func largeSubfolderIsPagedByAge(t *testing.T, target string) {
	l, m, r := open(t, target), model{}, rand.New(rand.NewPCG(3, 4))
	for range 3 {
		m.churn(t, l, r)
	}
	// A tally that claims many files, all too recent to be due, stands in for writing them.
	execute(t, l, fmt.Sprintf("INSERT INTO tallies VALUES (%d, 'a', 'padding', %[2]d, %[2]d, %d, 0, 0)", l.location, slot(stamp(epoch.Add(time.Hour))), fewFiles))
	for range 12 {
		q := Due{Dir: "a", Before: someTime(r), Quick: r.IntN(2) == 0, Limit: 1 + r.IntN(4)}
		same(t, "read by path", slices.ContainsFunc(must(l.narrow(t.Context(), ageRange{dir: "a", to: stamp(q.Before)})), func(r ageRange) bool { return r.byPath }), false)
		m.check(t, l, q, Format{MIME: "padding", Files: fewFiles})
	}
}
