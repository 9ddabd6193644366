package audit

import (
	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
)

// Action is what accept or repair did about a verdict.
type Action string

// The actions.
const (
	ActionNone     Action = "none" // there was nothing to do
	ActionAccepted Action = "accepted"
	ActionRestored Action = "restored"
	ActionPlanned  Action = "planned" // a dry run would restore it
	ActionLeft     Action = "left"    // the finding stays open, and the message says why
	ActionFailed   Action = "failed"
)

// Outcome is what accept or repair did about one path.
type Outcome struct {
	Path        string         `json:"path"`
	PathEncoded string         `json:"path_encoded,omitempty"`
	Verdict     record.Verdict `json:"verdict"` // before the action
	Action      Action         `json:"action"`
	To          string         `json:"to,omitempty"`
	From        []string       `json:"from,omitempty"` // the copies that gave the content
	Old         fixity.Digests `json:"old_digests,omitzero"`
	Digests     fixity.Digests `json:"digests,omitzero"`
	Quarantine  string         `json:"quarantine,omitempty"` // where the file that was replaced is kept
	Message     string         `json:"message,omitempty"`
}

// NewOutcome returns an outcome for a path.
func NewOutcome(path string, verdict record.Verdict, action Action) *Outcome {
	return &Outcome{Path: path, PathEncoded: pipeline.Encoded(path), Verdict: verdict, Action: action}
}

// Leave marks the finding as still open.
func (o *Outcome) Leave(why string) *Outcome {
	o.Action, o.Message = ActionLeft, why
	return o
}

// Fail marks the action as not done.
func (o *Outcome) Fail(err error) *Outcome {
	verdict, message := pipeline.Failure(err)
	if o.Action, o.Message = ActionFailed, message; o.Verdict == "" {
		o.Verdict = verdict
	}
	return o
}
