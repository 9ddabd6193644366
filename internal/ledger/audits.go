package ledger

import (
	"context"
	"database/sql"
	"time"
)

// Audit is one pass over a folder, which may take several runs.
type Audit struct {
	ID       int64
	Dir      string
	Quick    bool
	Rolling  bool // it took only the files that were due by age
	Started  time.Time
	Resumed  time.Time // the start of its latest run
	Finished time.Time // zero until every file has been read
	Files    int64
	Bytes    int64
	Findings int64
}

const auditColumns = "dir, quick, rolling, started_at, resumed_at, finished_at, files, bytes, findings"

// Audits returns the latest audits of exactly this folder, newest first.
func (l *Ledger) Audits(ctx context.Context, dir string, limit int) ([]Audit, error) {
	return collect(ctx, l.db, func(rows *sql.Rows) (Audit, error) {
		a := Audit{Dir: dir}
		var quick, rolling int
		var started, resumed, finished int64
		err := rows.Scan(&a.ID, &quick, &rolling, &started, &resumed, &finished, &a.Files, &a.Bytes, &a.Findings)
		a.Quick, a.Started, a.Resumed, a.Finished = quick != 0, timeOf(started), timeOf(resumed), timeOf(finished)
		a.Rolling = rolling != 0
		return a, err
	}, `SELECT id, quick, rolling, started_at, resumed_at, finished_at, files, bytes, findings FROM audits
		WHERE location = ? AND dir = ? ORDER BY id DESC LIMIT ?`, l.location, escape(dir), limit)
}

// SaveAudit stores an audit, and gives a new one its ID.
func (l *Ledger) SaveAudit(ctx context.Context, a *Audit) error {
	id := a.ID
	err := l.db.transact(ctx, func(s *session) error {
		if a.ID != 0 {
			return s.exec("UPDATE audits SET resumed_at = ?, finished_at = ?, files = ?, bytes = ?, findings = ? WHERE id = ?",
				stamp(a.Resumed), stamp(a.Finished), a.Files, a.Bytes, a.Findings, a.ID)
		}
		return s.number(&id, `INSERT INTO audits (location, `+auditColumns+`) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
			l.location, escape(a.Dir), flag(a.Quick), flag(a.Rolling), stamp(a.Started), stamp(a.Resumed), stamp(a.Finished), a.Files, a.Bytes, a.Findings)
	})
	if err == nil {
		a.ID = id
	}
	return err
}
