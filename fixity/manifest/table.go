package manifest

import (
	"errors"
	"fmt"
	"io"
	"net/url"
	"regexp"
	"slices"

	"github.com/techmd/techmd/internal/textfile"
)

// tableColumns are the columns of a CSV manifest, under their English and Italian names.
func tableColumns() []textfile.Column {
	columns := []textfile.Column{
		{Name: "path", Required: true, Synonyms: []string{
			"relative path", "file path", "full path", "full name", "path name", "percorso", "percorso file",
			"file name", "nome file", "nome del file", "file", "name", "nome",
		}},
		// Our own export fills this where a cell cannot hold the name exactly.
		{Name: "encoded path"},
		{Name: "folder", Synonyms: []string{"directory", "directory name", "cartella"}},
		{Name: "size", Synonyms: []string{"bytes", "size bytes", "size in bytes", "file size", "length", "dimensione"}},
		{Name: "algorithm", Synonyms: []string{"checksum type", "checksum algorithm", "hash type", "hash algorithm", "algoritmo"}},
		{Name: "digest", Synonyms: []string{"hash", "checksum", "hash value", "checksum value", "file hash", "message digest", "impronta"}},
	}
	for _, a := range algorithms {
		column := textfile.Column{Name: a.names[0]}
		for _, name := range a.names {
			for _, form := range [...]string{"%s", "%s sum", "%s hash", "%s checksum", "%s digest", "hash %s", "checksum %s", "impronta %s"} {
				column.Synonyms = append(column.Synonyms, fmt.Sprintf(form, name))
			}
		}
		columns = append(columns, column)
	}
	return columns
}

var digestInText = regexp.MustCompile(`[[:xdigit:]]{32}`)

func readTable(r io.Reader, out emit) error {
	table, err := textfile.NewCSVReader(r, tableColumns())
	if err != nil {
		return err
	}
	if !table.Has("digest") && !slices.ContainsFunc(algorithms[:], func(a algorithm) bool { return table.Has(a.names[0]) }) {
		return fmt.Errorf("line %d: no column holds digests; name it md5, sha256 or checksum", table.HeaderLine)
	}
	for _, line := range table.Preamble {
		if digestInText.MatchString(line.Raw) && !isRemark(line.Raw) {
			return atLine(line, fmt.Errorf("a digest stands above the header, which is on line %d", table.HeaderLine))
		}
	}
	for {
		row, err := table.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		e, err := tableEntry(row)
		if err == nil {
			err = out(e)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", row.Line, err)
		}
	}
}

var hasFolder = regexp.MustCompile(`[/\\]`)

func tableEntry(row textfile.Row) (Entry, error) {
	e := Entry{Line: row.Line, Size: statedSize(row.Get("size"))}
	err := e.addStated(row.Get("algorithm"), row.Get("digest"))
	for _, a := range algorithms {
		if err == nil {
			err = e.addStated(a.names[0], row.Get(a.names[0]))
		}
	}
	if err != nil {
		return e, err
	}
	if encoded := row.Get("encoded path"); encoded != "" {
		e.Path, err = url.PathUnescape(encoded)
		return e, err
	}
	name := row.Raw("path")
	if folder := row.Raw("folder"); folder != "" && name != "" && !hasFolder.MatchString(name) {
		name = folder + "/" + name
	}
	err = e.setName(name)
	return e, err
}
