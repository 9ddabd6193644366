// Package sidecar is the stored format of the files that techmd keeps beside
// the media: a sidecar for each file and an inventory for each folder.
package sidecar

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// The names of our files.
const (
	Suffix        = ".techmd.xml"
	InventoryName = "techmd.filesec.xml"
)

// maxName is the longest name that common file systems take, in bytes.
const maxName = 255

// NameFor returns the name of a file's sidecar. A name too long for the
// suffix is cut, and a digest of the whole name keeps it apart from others.
func NameFor(name string) string {
	if len(name)+len(Suffix) <= maxName {
		return name + Suffix
	}
	cut := 200
	for cut > 196 && !utf8.RuneStart(name[cut]) {
		cut--
	}
	return name[:cut] + "~" + nameDigest(name) + Suffix
}

// IsShortened reports whether a sidecar's name has the form that NameFor gives to a very long one.
func IsShortened(sidecarName string) bool {
	at := len(sidecarName) - len(Suffix) - len("~") - 2*nameDigestSize
	return at >= 196 && sidecarName[at] == '~'
}

const nameDigestSize = 10

func nameDigest(name string) string {
	sum := sha256.Sum256([]byte(name))
	return hex.EncodeToString(sum[:nameDigestSize])
}

// nameOf decodes an href that must name something in the document's own folder.
func nameOf(href string) (string, error) {
	name, err := url.PathUnescape(strings.TrimPrefix(href, "./"))
	if err != nil || name == "" || name == "." || name == ".." || strings.ContainsAny(name, "/\x00"+string(filepath.Separator)) {
		return "", fmt.Errorf("the location %q is not a name inside this folder", href)
	}
	return name, nil
}
