package rules

import (
	"cmp"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"strings"

	"github.com/techmd/techmd/fixity"
)

// hrefOf takes the link in either XLink namespace: the grammar reports the wrong one.
func hrefOf(e *element) string {
	return cmp.Or(e.AttrNS(nsXLink, "href"), e.AttrNS(nsXLinkMAG, "href"))
}

// A drive letter passes for a scheme too, which suits: neither is a path inside the folder.
var scheme = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:`)

func hasScheme(href string) bool { return strings.Contains(href, ":") && scheme.MatchString(href) }

func isRelative(href string) bool {
	return !hasScheme(href) && !strings.HasPrefix(href, "/") && !strings.HasPrefix(href, `\`)
}

// checkHref checks the form of a link.
func (c *checker) checkHref(line int, href string) {
	_, err := url.PathUnescape(href)
	switch {
	case strings.Contains(href, `\`):
		c.fail(hrefSyntax, line, "the link %.200s holds backslashes", href)
	case err != nil:
		c.fail(hrefSyntax, line, `the link %.200q holds a "%%" that starts no escape`, href)
	case strings.Contains(href, " ") || !hasScheme(href) && strings.ContainsAny(href, "#?"):
		c.fail(hrefEncoding, line, "the link %.200q is not percent-encoded", href)
	}
}

// checkFileHref checks the link to a content file.
func (c *checker) checkFileHref(line int, href string) {
	c.checkHref(line, href)
	key := path.Clean(href)
	if first, repeated := c.hrefs[key]; repeated {
		c.fail(hrefRepeated, line, "%.200q is also listed on line %d", href, first)
	} else {
		c.hrefs[key] = line
	}
}

var digestsOfNothing = map[fixity.Algorithm]string{
	fixity.MD5:    fmt.Sprintf("%x", md5.Sum(nil)),
	fixity.SHA1:   fmt.Sprintf("%x", sha1.Sum(nil)),
	fixity.SHA256: fmt.Sprintf("%x", sha256.Sum256(nil)),
}

// checkDigest checks the form of a checksum. size is the stated size, if any.
func (c *checker) checkDigest(line int, algorithm, digest, size string) {
	a, err := fixity.ParseAlgorithm(algorithm)
	if err != nil {
		return // the grammar checks the name, and other algorithms have no one length
	}
	if raw, err := hex.DecodeString(digest); err != nil || len(raw) != a.Size() {
		c.fail(checksumForm, line, "%.140q is not the %d hexadecimal digits of %s", digest, 2*a.Size(), a.Label())
	} else if n, _ := integer(size); n > 0 && strings.EqualFold(digest, digestsOfNothing[a]) {
		c.fail(checksumEmpty, line, "the checksum is that of an empty file, but the size is %d", n)
	}
}
