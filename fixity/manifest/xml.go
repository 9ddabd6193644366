package manifest

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/xmltree"
)

// xmlReader takes the files of a METS or MAG document as their elements end.
// It goes by local names, because vendors' documents get namespaces wrong.
type xmlReader struct {
	out emit
	// fixities holds PREMIS digests by the ID of their techMD and of its amdSec.
	fixities map[string][]statement
	known    bool // the document is METS or MAG
}

func readXML(r io.Reader, out emit) error {
	x := &xmlReader{out: out, fixities: map[string][]statement{}}
	doc, err := xmltree.Stream(r, x.end)
	if err == nil && !x.known {
		return fmt.Errorf("line %d: <%s> is neither METS nor MAG", doc.Root.Line, doc.Root.Qualified())
	}
	return err
}

func (x *xmlReader) end(e *xmltree.Element) error {
	var err error
	switch {
	case e.Local == "mets" || e.Local == "metadigit":
		x.known = true
	case e.Local == "fixity":
		x.keepFixity(e)
	case e.Local == "file" && ancestor(e, "fileSec") != nil:
		err = x.metsFile(e)
	case slices.Contains(magHolders, e.Local) && ancestor(e, "metadigit") != nil:
		err = x.magFile(e)
	case !slices.Contains(bulk, e.Local):
		return nil
	}
	if err != nil {
		return fmt.Errorf("line %d: %w", e.Line, err)
	}
	return xmltree.Drop
}

var (
	// magHolders are the MAG elements that give one file and its MD5.
	magHolders = []string{"img", "altimg", "proxies", "ocr", "doc"}
	// bulk is what grows with the number of files and is not needed here.
	bulk = []string{"dmdSec", "amdSec", "techMD", "digiprovMD", "div", "smLink", "stru"}
)

func ancestor(e *xmltree.Element, local string) *xmltree.Element {
	for e = e.Parent; e != nil && e.Local != local; {
		e = e.Parent
	}
	return e
}

func (x *xmlReader) keepFixity(e *xmltree.Element) {
	techMD := ancestor(e, "techMD")
	if techMD == nil {
		return
	}
	s := statement{label: e.Find("messageDigestAlgorithm").Value(), digest: e.Find("messageDigest").Value()}
	for _, id := range [...]string{techMD.Attr("ID"), techMD.Parent.Attr("ID")} {
		if id != "" {
			x.fixities[id] = append(x.fixities[id], s)
		}
	}
}

var remote = regexp.MustCompile(`^(?i:https?|s?ftps?|s3|urn|hdl|doi|ark|info):`)

func (x *xmlReader) metsFile(file *xmltree.Element) error {
	e := Entry{Line: file.Line, Size: statedSize(file.Attr("SIZE"))}
	if err := e.addStated(file.Attr("CHECKSUMTYPE"), file.Attr("CHECKSUM")); err != nil {
		return err
	}
	if e.Digests.Algorithms() == 0 && e.SHA224 == "" {
		// Some repositories keep digests only in the PREMIS object that ADMID names.
		for id := range strings.FieldsSeq(file.Attr("ADMID") + " " + file.Attr("MDID")) {
			for _, s := range x.fixities[id] {
				if err := e.addStated(s.label, s.digest); err != nil {
					return fmt.Errorf("in the PREMIS object of %s: %w", id, err)
				}
			}
		}
	}

	var hrefs []string
	for _, location := range file.All("FLocat") {
		hrefs = append(hrefs, link(location))
	}
	if len(hrefs) == 0 {
		if file.Find("FContent") != nil || file.Parent.Local == "file" {
			return nil // it lies inside the document or inside another file
		}
		return errors.New("the file has no FLocat")
	}
	// A URL beside a path is where another copy is served.
	if local := slices.DeleteFunc(slices.Clone(hrefs), remote.MatchString); len(local) > 0 {
		hrefs = local
	}
	for _, href := range hrefs {
		if err := x.emitAt(e, href); err != nil {
			return err
		}
	}
	return nil
}

func (x *xmlReader) magFile(holder *xmltree.Element) error {
	if holder.Find("file") == nil && holder.Find("md5") == nil {
		return nil // "img" and "doc" are common names, also in other vocabularies
	}
	e := Entry{Line: holder.Line, Size: statedSize(holder.Find("filesize").Value())}
	if err := e.addStated("MD5", holder.Find("md5").Value()); err != nil {
		return err
	}
	return x.emitAt(e, link(holder.Find("file")))
}

func (x *xmlReader) emitAt(e Entry, href string) error {
	if err := e.setHref(href); err != nil {
		return err
	}
	return x.out(e)
}

// link returns an element's href, in any of the XLink namespaces, or METS 2's LOCREF.
func link(e *xmltree.Element) string {
	if e != nil {
		for _, a := range e.Attrs {
			if a.Local == "href" || a.Local == "LOCREF" {
				return a.Value
			}
		}
	}
	return ""
}
