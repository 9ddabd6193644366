package record

import (
	"cmp"
	"time"

	"github.com/techmd/techmd/fixity"
)

// Kind is what happened to a file.
type Kind string

// The kinds of event. Replaced, Moved and Retired change a baseline, and are
// kept beside the media as well as in the ledger.
const (
	Described Kind = "described" // digests calculated and metadata extracted
	Adopted   Kind = "adopted"   // an existing sidecar entered the ledger
	Checked   Kind = "checked"   // compared with its baseline; Outcome is the verdict
	Replaced  Kind = "replaced"  // other content became the baseline
	Moved     Kind = "moved"     // the record came here from Other
	Retired   Kind = "retired"   // the file left the baseline, for Other if it moved
	Repaired  Kind = "repaired"  // restored from a copy
)

var terms = map[Kind]string{
	Described: "message digest calculation",
	Adopted:   "ingestion",
	Checked:   "fixity check",
	Replaced:  "message digest calculation",
	Moved:     "filename change",
	Retired:   "deaccession",
	Repaired:  "recovery",
}

// Term returns the kind's name in the Library of Congress list of PREMIS event types.
func (k Kind) Term() string { return cmp.Or(terms[k], "metadata modification") }

// Event is one step in a file's history.
type Event struct {
	Kind    Kind           `json:"event"`
	Time    time.Time      `json:"time"`
	Outcome string         `json:"outcome,omitempty"`
	Agent   string         `json:"agent,omitempty"`
	Reason  string         `json:"reason,omitempty"`
	Other   string         `json:"other_path,omitempty"` // relative to the file's folder, with "/"
	Old     fixity.Digests `json:"old_digests,omitzero"` // the baseline that this event ended
	Digests fixity.Digests `json:"digests,omitzero"`     // the baseline that it began, or what a failed check found
}
