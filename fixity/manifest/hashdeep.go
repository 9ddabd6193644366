package manifest

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/textfile"
)

const (
	hashdeepMark    = "%%%%"
	hashdeepVersion = "HASHDEEP-1.0"
)

func readHashdeep(r io.Reader, out emit) error {
	var columns []string
	return eachLine(r, func(line textfile.Line) (err error) {
		if header, ok := strings.CutPrefix(strings.TrimSpace(line.Raw), hashdeepMark); ok {
			columns, err = hashdeepColumns(strings.TrimSpace(header))
			return err
		}
		e, err := hashdeepEntry(columns, line.Raw)
		if err != nil {
			return err
		}
		e.Line = line.Number
		return out(e)
	})
}

// hashdeepColumns reads a header line. The version line names no columns.
func hashdeepColumns(header string) ([]string, error) {
	if strings.EqualFold(header, hashdeepVersion) {
		return nil, nil
	}
	columns := strings.Split(strings.ToLower(strings.ReplaceAll(header, " ", "")), ",")
	if columns[len(columns)-1] != "filename" {
		return nil, errors.New(`expected "` + hashdeepVersion + `", or columns that end with "filename"`)
	}
	if !slices.ContainsFunc(columns, func(c string) bool { _, err := algorithmNamed(c); return err == nil }) {
		return nil, errors.New("no column is MD5, SHA-1 or SHA-256")
	}
	return columns, nil
}

func hashdeepEntry(columns []string, line string) (Entry, error) {
	e := Entry{Size: -1}
	if columns == nil {
		return e, errors.New("the header line that names the columns is missing")
	}
	// The name comes last and is never quoted, so its commas are its own.
	cells := strings.SplitN(line, ",", len(columns))
	if len(cells) < len(columns) {
		return e, fmt.Errorf("not understood: expected %s", strings.Join(columns, ","))
	}
	last := len(columns) - 1
	for i, column := range columns[:last] {
		if column == "size" {
			if e.Size = statedSize(cells[i]); e.Size < 0 {
				return e, fmt.Errorf("the size %.40q is not a number", cells[i])
			}
		} else if err := e.addDigest(column, strings.TrimSpace(cells[i])); err != nil && !errors.Is(err, errAlgorithm) {
			return e, err
		}
	}
	err := e.setName(cells[last])
	return e, err
}
