package ledger

import (
	"context"
	"database/sql"
	"slices"
	"strconv"
	"strings"
)

// dialect is where databases differ.
type dialect struct {
	words    *strings.Replacer
	numbered bool // placeholders are $1, $2…
	// rows is how many rows one statement takes. PostgreSQL pays for each round trip.
	rows int
}

var (
	// SQLite's unary plus keeps a column from choosing the index. OR FAIL spares it
	// a journal for each statement, which is of no use where any error ends the transaction.
	sqliteDialect = dialect{rows: 8, words: strings.NewReplacer(
		"{serial}", "INTEGER PRIMARY KEY", "{name}", "TEXT", "{bytes}", "BLOB", "{clustered}", "WITHOUT ROWID", "{filtered dir}", "+dir",
		"{or fail}", "OR FAIL", "{by findings}", "INDEXED BY files_with_findings")}
	postgresDialect = dialect{rows: 512, numbered: true, words: strings.NewReplacer(
		"{serial}", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY", "{name}", `TEXT COLLATE "C"`, "{bytes}", "BYTEA", "{clustered}", "", "{filtered dir}", "dir",
		"{or fail}", "", "{by findings}", "")}
)

func (d *dialect) spell(query string) string {
	if strings.Contains(query, "{") {
		query = d.words.Replace(query)
	}
	if !d.numbered {
		return query
	}
	var b strings.Builder
	for i, part := range strings.Split(query, "?") {
		if i > 0 {
			b.WriteString("$" + strconv.Itoa(i))
		}
		b.WriteString(part)
	}
	return b.String()
}

// collect returns what scan makes of each row of a query.
func collect[T any](ctx context.Context, db *DB, scan func(*sql.Rows) (T, error), query string, args ...any) ([]T, error) {
	var all []T
	err := db.Persist(ctx, func() error {
		rows, err := db.sql.QueryContext(ctx, db.dialect.spell(query), args...)
		if err != nil {
			return err
		}
		all = nil
		return eachRow(rows, func(rows *sql.Rows) error {
			one, err := scan(rows)
			all = append(all, one)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

func eachRow(rows *sql.Rows, visit func(*sql.Rows) error) error {
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

func scanOne[T any](rows *sql.Rows) (value T, err error) {
	err = rows.Scan(&value)
	return value, err
}

// first returns the first of a query's rows, or the zero value.
func first[T any](all []T, err error) (value T, _ error) {
	if len(all) > 0 {
		value = all[0]
	}
	return value, err
}

// session is one attempt at a transaction.
type session struct {
	ctx        context.Context
	db         *DB
	tx         *sql.Tx
	statements map[string]*sql.Stmt
}

// transact runs do in one transaction, and again if the server was lost meanwhile.
func (db *DB) transact(ctx context.Context, do func(*session) error) error {
	return db.Persist(ctx, func() error { return db.attempt(ctx, nil, do) })
}

func (db *DB) attempt(ctx context.Context, opts *sql.TxOptions, do func(*session) error) error {
	tx, err := db.sql.BeginTx(ctx, opts)
	if err != nil {
		return err
	}
	s := &session{ctx, db, tx, map[string]*sql.Stmt{}}
	if db.server == nil {
		// The transaction already ends with ctx; a statement that also watched it would cost a goroutine.
		s.ctx = context.WithoutCancel(ctx)
	}
	if err := do(s); err != nil {
		_ = tx.Rollback() // err is the cause worth reporting
		return err
	}
	return tx.Commit()
}

// wholeLedger is the lock for what belongs to no one location.
const wholeLedger = -1

// lock waits until no other transaction holds a location. SQLite's transactions are exclusive already.
func (s *session) lock(location int64) error {
	if s.db.server == nil {
		return nil
	}
	return s.exec("SELECT pg_advisory_xact_lock(hashtext('techmd ' || COALESCE(current_schema(), '')), CAST(? AS INTEGER))", location)
}

// prepared returns a statement that SQLite parses once; pgx keeps its own.
func (s *session) prepared(query string) (_ *sql.Stmt, err error) {
	if s.statements[query] == nil {
		s.statements[query], err = s.tx.PrepareContext(s.ctx, s.db.dialect.spell(query))
	}
	return s.statements[query], err
}

func (s *session) exec(query string, args ...any) error {
	if s.db.server != nil {
		_, err := s.tx.ExecContext(s.ctx, s.db.dialect.spell(query), args...)
		return err
	}
	statement, err := s.prepared(query)
	if err == nil {
		_, err = statement.ExecContext(s.ctx, args...)
	}
	return err
}

func (s *session) each(visit func(*sql.Rows) error, query string, args ...any) (err error) {
	var rows *sql.Rows
	var statement *sql.Stmt
	if s.db.server != nil {
		rows, err = s.tx.QueryContext(s.ctx, s.db.dialect.spell(query), args...)
	} else if statement, err = s.prepared(query); err == nil {
		rows, err = statement.QueryContext(s.ctx, args...)
	}
	if err != nil {
		return err
	}
	return eachRow(rows, visit)
}

// number runs a query that gives one number, or sql.ErrNoRows.
func (s *session) number(n *int64, query string, args ...any) error {
	return s.tx.QueryRowContext(s.ctx, s.db.dialect.spell(query), args...).Scan(n)
}

// inChunks calls do with lists such as "(?, ?), (?, ?)" and their values, until all the rows are used.
// A list's length is a power of eight, so that there are few statements to prepare.
func (s *session) inChunks(width int, values []any, do func(list string, values []any) error) error {
	for rows := s.db.dialect.rows; len(values) > 0; rows /= 8 {
		list := placeholders(width, rows)
		for n := rows * width; len(values) >= n; values = values[n:] {
			if err := do(list, slices.Clip(values[:n])); err != nil {
				return err
			}
		}
	}
	return nil
}

// insert adds rows, whose values follow each other, each led by its location.
func (s *session) insert(table, columns, onConflict string, values []any) error {
	return s.inChunks(strings.Count(columns, ",")+2, values, func(list string, values []any) error {
		return s.exec(insertion(table, columns, list, onConflict), values...)
	})
}

// insertEach is insert for many rows. It asks add for each one's values, and holds only one statement's.
func insertEach[T any](s *session, table, columns, onConflict string, all []T, add func([]any, T) []any) error {
	width, rows := strings.Count(columns, ",")+2, s.db.dialect.rows
	statement := insertion(table, columns, placeholders(width, rows), onConflict)
	var values []any
	for _, one := range all {
		if values = add(values, one); len(values) == width*rows {
			if err := s.exec(statement, values...); err != nil {
				return err
			}
			values = values[:0]
		}
	}
	return s.insert(table, columns, onConflict, values)
}

func insertion(table, columns, list, onConflict string) string {
	return "INSERT {or fail} INTO " + table + " (location, " + columns + ") VALUES " + list + " " + onConflict
}

func placeholders(width, rows int) string {
	row := "(?" + strings.Repeat(", ?", width-1) + ")"
	return row + strings.Repeat(", "+row, rows-1)
}

// remove deletes the rows of a location whose columns, which are text, have the given values.
func (s *session) remove(table, columns string, location int64, values []any) error {
	return s.inChunks(strings.Count(columns, ",")+1, values, func(list string, values []any) error {
		return s.exec("DELETE FROM "+table+" WHERE ("+columns+") IN (SELECT * FROM (VALUES "+list+") AS gone) AND location = ?", append(values, location)...)
	})
}
