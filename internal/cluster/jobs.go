package cluster

import (
	"fmt"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/record"
)

// fetchCooldown is the least time between a worker's requests for a job.
const fetchCooldown = 5 * time.Millisecond

// Each run has queues of its own, which a worker joins only while it can show that it has the run's tree.
func readQueue(run int64) string { return fmt.Sprintf("read_%d", run) }
func leadQueue(run int64) string { return fmt.Sprintf("lead_%d", run) }

// text is a string that keeps any bytes in JSON.
type text []byte

// leadArgs is the job of leading a detached run.
type leadArgs struct {
	Run int64 `json:"run"`
}

func (leadArgs) Kind() string { return "lead" }

// readArgs is the job of reading a batch.
type readArgs struct {
	Run   int64  `json:"run"`
	Token string `json:"token"`
	// Challenged says that the leader has just written a file named Token beside the run's own.
	Challenged bool `json:"challenged"`
	// Files is a []wanted in JSON, as one value so that River does not index every name.
	Files []byte `json:"files"`
}

func (readArgs) Kind() string { return "read" }

// wanted is a pipeline.Read whose file is named from the tree's root, with "/".
type wanted struct {
	Path       text       `json:"path"`
	Name       text       `json:"name,omitempty"`
	Size       int64      `json:"size"`
	Algorithms fixity.Set `json:"algorithms"`
	Parse      bool       `json:"parse,omitempty"`
	BlockSize  int64      `json:"block_size,omitempty"`
	Uncached   bool       `json:"uncached,omitempty"`
	SHA224     bool       `json:"sha224,omitempty"`
}

// answer is a worker's news of a batch.
type answer struct {
	Token  string  `json:"token"`
	Worker string  `json:"worker"`
	Read   int64   `json:"read"` // bytes so far, of unfinished files too
	Files  []found `json:"files"`
}

// found is the reading of one file of a batch, or why there is none.
type found struct {
	Index    int            `json:"index"`
	Declined string         `json:"declined,omitempty"`
	Size     int64          `json:"size"`
	Modified [2]int64       `json:"modified"` // seconds and nanoseconds
	Digests  fixity.Digests `json:"digests"`
	SHA224   string         `json:"sha224,omitempty"`
	Blocks   ledger.Blocks  `json:"blocks"`
	Info     media.Info     `json:"info,omitzero"`
}

// Command is what a run does.
type Command string

// The commands that a cluster runs.
const (
	Audit Command = "audit"
	Scan  Command = "scan"
)

// Task is what a worker must know to lead a run.
type Task struct {
	Command   Command       `json:"command"`
	Digests   fixity.Set    `json:"digests,omitempty"`
	Cached    bool          `json:"cached,omitempty"`
	Quick     bool          `json:"quick,omitempty"`
	Strict    bool          `json:"strict,omitempty"`
	Restart   bool          `json:"restart,omitempty"`
	OlderThan time.Duration `json:"older_than,omitempty"`
	For       time.Duration `json:"for,omitempty"`
}

// plan is what is stored of a run.
type plan struct {
	Task
	Version string `json:"version"`
	Root    text   `json:"root"` // as the caller has it, with "/"
	Dir     text   `json:"dir"`  // below it
	Proof   proof  `json:"proof"`

	// The rest is for a detached run.
	Out       text      `json:"out,omitempty"`
	Exclude   []text    `json:"exclude,omitempty"`
	Rules     rules     `json:"rules"`
	Started   time.Time `json:"started"`
	LastEvent int64     `json:"last_event"`
}

// rules are the settings that bear on a result, on which the caller and a worker that leads must agree.
type rules struct {
	Exclude  []string        `json:"exclude,omitempty"`
	Supplied record.Supplied `json:"supplied"`
}
