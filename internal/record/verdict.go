package record

// Verdict is how a file compares with its baseline.
type Verdict string

// The verdicts.
const (
	VerdictOK         Verdict = "ok"
	VerdictNew        Verdict = "new"
	VerdictCorrupt    Verdict = "corrupt"  // the content differs; size and time are as recorded
	VerdictModified   Verdict = "modified" // the content differs, and so does the size or the time
	VerdictMoved      Verdict = "moved"
	VerdictMissing    Verdict = "missing"
	VerdictConflict   Verdict = "conflict" // sidecar, inventory and ledger disagree, or one is damaged
	VerdictUnreadable Verdict = "unreadable"
	VerdictOffline    Verdict = "offline"
	VerdictSkipped    Verdict = "skipped" // a symbolic link, pipe or device
)

// IsFinding reports whether the verdict says that something is wrong with a file.
func (v Verdict) IsFinding() bool {
	return v == VerdictCorrupt || v == VerdictModified || v == VerdictMoved || v == VerdictMissing || v == VerdictConflict
}

// IsFailure reports whether the verdict says that a file could not be checked.
func (v Verdict) IsFailure() bool { return v == VerdictUnreadable || v == VerdictOffline }
