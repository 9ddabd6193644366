package bagit

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/techmd/techmd/internal/device"
	"github.com/techmd/techmd/internal/textfile"
)

var (
	lineEnd           = regexp.MustCompile(`\r\n|\r|\n`)
	strictDeclaration = regexp.MustCompile(`^BagIt-Version: (\d+\.\d+)[ \t]*\nTag-File-Character-Encoding: (\S+)\s*$`)
	looseDeclaration  = regexp.MustCompile(`^(?i)BagIt-Version[ \t]*:[ \t]*(\d+\.\d+)\s*\nTag-File-Character-Encoding[ \t]*:[ \t]*(\S+)\s*$`)
)

// readDeclaration reads bagit.txt (section 2.1.1). Where it is at fault the
// rest is still checked, as UTF-8 and by the older, looser rules.
func (v *validation) readDeclaration() {
	if !v.tree.HasFile(declarationName) {
		v.invalid(declarationName, 0, "declaration", "the bag has no bagit.txt")
		return
	}
	text, err := readHead(v.tree.Abs(declarationName))
	if err != nil {
		v.unchecked(declarationName, 0, "declaration", "%v", err)
		return
	}
	text, marked := strings.CutPrefix(lineEnd.ReplaceAllString(text, "\n"), "\ufeff")
	if marked {
		v.invalid(declarationName, 1, "declaration", "it must not begin with a byte-order mark")
	}
	match := looseDeclaration.FindStringSubmatch(text)
	if match != nil {
		v.Version, v.strict = match[1], match[1] == "1.0"
	}
	if match == nil || v.strict && !strictDeclaration.MatchString(text) {
		v.invalid(declarationName, 0, "declaration", `it must be exactly two lines, "BagIt-Version: M.N" and "Tag-File-Character-Encoding: NAME"`)
	}
	if match == nil {
		return
	}
	if !slices.Contains([]string{"0.96", "0.97", "1.0"}, v.Version) {
		v.unchecked(declarationName, 1, "version", "the rules of BagIt %s are not known; 0.96, 0.97 and 1.0 are", v.Version)
	}
	// The Unicode encodings are told from each file's own first bytes.
	if name := match[2]; !strings.HasPrefix(strings.ToUpper(name), "UTF") {
		if v.encoding, _ = ianaindex.IANA.Encoding(name); v.encoding == nil {
			v.unchecked(declarationName, 2, "encoding", "the encoding %q is not known", name)
		}
	}
}

// eachLine calls visit for each line of a tag file that is not blank.
func (v *validation) eachLine(name, rule string, visit func(textfile.Line)) {
	f, err := device.Open(v.tree.Abs(name), false)
	if err != nil {
		v.unchecked(name, 0, rule, "%v", err)
		return
	}
	defer f.Close()
	var r io.Reader = f
	if v.encoding != nil {
		r = v.encoding.NewDecoder().Reader(f)
	}
	for lines := textfile.NewScanner(r); ; {
		line, err := lines.Next()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				v.unchecked(name, 0, rule, "%v", err)
			}
			return
		}
		if strings.TrimSpace(line.Raw) != "" {
			visit(line)
		}
	}
}

// oxum is the bytes and files of a payload.
type oxum struct{ bytes, files int64 }

var oxumValue = regexp.MustCompile(`^(\d{1,18})\.(\d{1,18})$`)

// checkInfo reads bag-info.txt (section 2.2.2) and compares its Payload-Oxum with the payload.
func (v *validation) checkInfo() {
	if !v.tree.HasFile(infoName) {
		return
	}
	first := true
	v.eachLine(infoName, "info", func(line textfile.Line) {
		label, value, ok := strings.Cut(line.Text(), ":")
		continued := !first && strings.IndexAny(line.Raw, " \t") == 0
		switch first = false; {
		case continued:
		case !ok || label == "" || v.strict && label != strings.TrimSpace(label):
			v.invalid(infoName, line.Number, "info", `expected "Label: value", or an indented line that continues one`)
		case strings.EqualFold(strings.TrimSpace(label), "Payload-Oxum"):
			v.checkOxum(line.Number, strings.TrimSpace(value))
		}
	})
}

func (v *validation) checkOxum(line int, value string) {
	match := oxumValue.FindStringSubmatch(value)
	if match == nil {
		v.invalid(infoName, line, "oxum", "Payload-Oxum must be BYTES.FILES, not %q", value)
		return
	}
	var stated oxum
	stated.bytes, _ = strconv.ParseInt(match[1], 10, 64) // 18 digits fit
	stated.files, _ = strconv.ParseInt(match[2], 10, 64)
	found, ok := v.measurePayload()
	// The size of litter that is gone is unknown.
	lessLitter := v.lostLitter > 0 && stated.files == found.files+v.lostLitter && stated.bytes >= found.bytes
	if ok && stated != found && !lessLitter {
		v.invalid(infoName, line, "oxum", "Payload-Oxum states %d bytes in %d files, and the payload has %d in %d",
			stated.bytes, stated.files, found.bytes, found.files)
	}
}

func (v *validation) measurePayload() (found oxum, ok bool) {
	for file := range v.tree.Files() {
		if inPayload(file) {
			info, err := v.tree.Stat(file)
			if err != nil {
				v.unchecked(file, 0, "oxum", "%v", err)
				return found, false
			}
			found.bytes += info.Size()
			found.files++
		}
	}
	return found, true
}
