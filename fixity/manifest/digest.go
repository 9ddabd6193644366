package manifest

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/techmd/techmd/fixity"
)

// algorithm is a digest that a manifest may hold, and its place in an Entry.
type algorithm struct {
	names  []string // lower case, without punctuation
	digits int
	field  func(*Entry) *string
}

// algorithms lists MD5 before XXH3, so that 32 unlabelled digits are MD5.
var algorithms = [...]algorithm{
	{[]string{"md5"}, 2 * fixity.MD5.Size(), func(e *Entry) *string { return &e.Digests.MD5 }},
	{[]string{"sha1"}, 2 * fixity.SHA1.Size(), func(e *Entry) *string { return &e.Digests.SHA1 }},
	{[]string{"sha224", "sha2224"}, 56, func(e *Entry) *string { return &e.SHA224 }},
	{[]string{"sha256", "sha2256"}, 2 * fixity.SHA256.Size(), func(e *Entry) *string { return &e.Digests.SHA256 }},
	{[]string{"sha384", "sha2384"}, 2 * fixity.SHA384.Size(), func(e *Entry) *string { return &e.Digests.SHA384 }},
	{[]string{"sha512", "sha2512"}, 2 * fixity.SHA512.Size(), func(e *Entry) *string { return &e.Digests.SHA512 }},
	{[]string{"xxh3", "xxh128", "xxh3128"}, 2 * fixity.XXH3.Size(), func(e *Entry) *string { return &e.Digests.XXH3 }},
}

var errAlgorithm = errors.New("unsupported algorithm")

func algorithmNamed(label string) (algorithm, error) {
	key := strings.Map(func(r rune) rune {
		if strings.ContainsRune("-_ ", r) {
			return -1
		}
		return r
	}, strings.ToLower(label))
	for _, a := range algorithms {
		for _, name := range a.names {
			if name == key {
				return a, nil
			}
		}
	}
	return algorithm{}, fmt.Errorf("%w %.40q: MD5, SHA-1, SHA-2 and XXH128 can be checked", errAlgorithm, label)
}

// algorithmOf returns the algorithm with that label, or with no label the one
// whose digests have that many digits.
func algorithmOf(label string, digits int) (algorithm, error) {
	if label != "" {
		return algorithmNamed(label)
	}
	for _, a := range algorithms {
		if a.digits == digits {
			return a, nil
		}
	}
	return algorithm{}, fmt.Errorf("a digest of %d digits is not MD5, SHA-1 or SHA-2", digits)
}

// addDigest checks a digest and stores it.
func (e *Entry) addDigest(label, digest string) error {
	a, err := algorithmOf(label, len(digest))
	switch {
	case errors.Is(err, errAlgorithm):
		return err
	case !isHex(digest):
		return fmt.Errorf("the digest %.140q is not hexadecimal", digest)
	case err != nil:
		return err
	case len(digest) != a.digits:
		return fmt.Errorf("the %s digest has %d digits, not %d", label, len(digest), a.digits)
	}
	digest = strings.ToLower(digest)
	if earlier := *a.field(e); earlier != "" && earlier != digest {
		return fmt.Errorf("two %s digests differ", a.names[0])
	}
	*a.field(e) = digest
	return nil
}

// addStated is addDigest for a cell or an attribute, which may be empty or of
// an algorithm that others in the same document are not.
func (e *Entry) addStated(label, digest string) error {
	if digest = strings.TrimSpace(digest); digest == "" {
		return nil
	}
	if err := e.addDigest(strings.TrimSpace(label), digest); !errors.Is(err, errAlgorithm) {
		return err
	}
	return nil
}

func isHex(s string) bool { return s != "" && strings.TrimLeft(s, "0123456789abcdefABCDEF") == "" }

// statedSize reads a count of bytes, and gives -1 for anything else, such as "12 MB".
func statedSize(text string) int64 {
	size, err := strconv.ParseUint(strings.TrimSpace(text), 10, 63)
	if err != nil {
		return -1
	}
	return int64(size)
}
