package checklist

import (
	"errors"
	"path"

	"github.com/techmd/techmd/internal/record"
)

// Result is the verdict on one path.
type Result struct {
	Path     string
	Verdict  record.Verdict
	To       string  // for record.VerdictMoved
	Expected Digests // the digests that differ, or those of a file that is gone
	Found    Digests
	Size     int64 // bytes read
	Message  string
	Warning  string
	// Settled marks a verdict that Item.Settle has already given.
	Settled bool
}

// Below returns the result as seen from the folder above dir.
func (r Result) Below(dir string) Result {
	if r.Path = path.Join(dir, r.Path); r.To != "" {
		r.To = path.Join(dir, r.To)
	}
	return r
}

var errNoDigest = errors.New("listed with no MD5, SHA-1 or SHA-2 checksum, so it cannot be checked")

func failed(path string, err error) Result {
	return Result{Path: path, Verdict: record.VerdictUnreadable, Message: err.Error()}
}
