package sidecar

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/xmlenc"
	"github.com/techmd/techmd/internal/version"
	"github.com/techmd/techmd/internal/xmltree"
)

// formatVersion changes only when an older release would misread a document.
const formatVersion = 1

// namespace holds what the standard schemas have no place for.
const namespace = "urn:techmd:record"

// ErrNewer marks a document from a later release. It is not damage, and must not be overwritten.
var ErrNewer = errors.New("written by a newer techmd; upgrade techmd to read it")

// The kinds of document, as mets/@TYPE names them before their version.
const (
	sidecarType   = "techmd sidecar "
	inventoryType = "techmd inventory "
)

func newDocument(kind string, created time.Time) mets.Document {
	return mets.Document{
		Type: kind + strconv.Itoa(formatVersion),
		Header: mets.Header{
			Created: created.UTC().Format(time.RFC3339),
			Agents:  []mets.Agent{{Role: "CREATOR", Type: "OTHER", OtherType: "SOFTWARE", Name: "techmd " + version.Number}},
		},
	}
}

func decodeDocument(r io.Reader, kind string) (*mets.Document, error) {
	root, err := xmltree.Parse(r)
	if err != nil {
		return nil, err
	}
	var doc mets.Document
	if err := xmlenc.Decode(root, &doc); err != nil {
		return nil, err
	}
	number, isOurs := strings.CutPrefix(doc.Type, kind)
	v, err := strconv.Atoi(number)
	if !isOurs || err != nil || v < 1 {
		return nil, fmt.Errorf("it is not a %s", strings.TrimSpace(kind))
	}
	if v > formatVersion {
		return nil, ErrNewer
	}
	return &doc, nil
}

// Item is a file's entry in a fileSec.
type Item struct {
	Name    string
	MIME    string
	Size    int64
	Created string
	Digests fixity.Digests // one: METS has room for no more
}

// ItemOf returns the entry that stands for a record.
func ItemOf(rec *record.Record) Item {
	item := Item{Name: rec.Name, MIME: rec.Info.MIME, Size: rec.Size, Created: rec.Created()}
	item.Digests.Put(record.Checksum(rec.Digests))
	return item
}

func fileID(name string) string { return "FILE_" + nameDigest(name) }

func (it Item) file() mets.File {
	algorithm, sum := record.Checksum(it.Digests)
	return mets.File{
		ID: fileID(it.Name), MIME: it.MIME, Size: &it.Size, Created: it.Created,
		Checksum: sum, ChecksumType: algorithm.Label(),
		Location: mets.Location{Type: "URL", Href: "./" + record.Href(it.Name)},
	}
}

func itemOfFile(f mets.File) (Item, error) {
	name, err := nameOf(f.Location.Href)
	if err != nil {
		return Item{}, err
	}
	if f.Size == nil || *f.Size < 0 {
		return Item{}, fmt.Errorf("the entry for %q has no size", name)
	}
	item := Item{Name: name, MIME: f.MIME, Size: *f.Size, Created: f.Created}
	if err := putDigest(&item.Digests, f.ChecksumType, f.Checksum); err != nil {
		return Item{}, fmt.Errorf("the entry for %q: %w", name, err)
	}
	return item, nil
}

func putDigest(d *fixity.Digests, label, sum string) error {
	algorithm, err := fixity.ParseAlgorithm(label)
	if err != nil {
		return fmt.Errorf("%q is not a checksum type", label)
	}
	sum = strings.ToLower(strings.TrimSpace(sum))
	if raw, err := hex.DecodeString(sum); err != nil || len(raw) != algorithm.Size() {
		return fmt.Errorf("%q is not a valid %s digest", sum, algorithm.Label())
	}
	if d.Get(algorithm) != "" {
		return fmt.Errorf("there are two %s digests", algorithm.Label())
	}
	d.Put(algorithm, sum)
	return nil
}
