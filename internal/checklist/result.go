package checklist

import "errors"

// Verdict is what became of one file, in the audit's words.
type Verdict string

// The verdicts. A manifest records no time, so content that differs is
// Modified only where a listed size differs too.
const (
	OK         Verdict = "ok"
	New        Verdict = "new"
	Corrupt    Verdict = "corrupt"
	Modified   Verdict = "modified"
	Moved      Verdict = "moved"
	Missing    Verdict = "missing"
	Conflict   Verdict = "conflict"
	Unreadable Verdict = "unreadable"
	Offline    Verdict = "offline"
)

// Result is the verdict on one path.
type Result struct {
	Path     string
	Verdict  Verdict
	To       string  // for Moved
	Expected Digests // the digests that differ, or those of a file that is gone
	Found    Digests
	Size     int64 // bytes read
	Message  string
	Warning  string
}

var errNoDigest = errors.New("listed with no MD5, SHA-1 or SHA-2 checksum, so it cannot be checked")

func failed(path string, err error) Result {
	return Result{Path: path, Verdict: Unreadable, Message: err.Error()}
}
