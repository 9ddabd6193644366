// Package policy holds captures to rules: what each file must be, and what
// the files of a folder must be together.
//
// Gather turns a folder into Files, Decode adds what only their pixels show,
// and Policy.Evaluate judges them without touching the disk.
package policy

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/use"
)

// Basic is the built-in policy that requires no particular value.
const Basic = "basic"

//go:embed builtin/*.toml
var builtin embed.FS

// Limits is what one table requires. A nil field requires nothing.
// The kinds tag says which files a key can apply to, where not to all.
type Limits struct {
	Formats     []string `toml:"formats"`
	Compression []string `toml:"compression" kinds:"image audio video"`

	MinPPI     *float64 `toml:"min_ppi" kinds:"image"`
	MaxPPI     *float64 `toml:"max_ppi" kinds:"image"`
	PPIBySize  []Band   `toml:"ppi_by_size" kinds:"image"`
	OriginalCM *float64 `toml:"original_cm" kinds:"image"`

	MinLongSide *int64 `toml:"min_long_side" kinds:"image video"`
	MaxLongSide *int64 `toml:"max_long_side" kinds:"image video"`
	MinWidth    *int64 `toml:"min_width" kinds:"image video"`
	MinHeight   *int64 `toml:"min_height" kinds:"image video"`

	MinBitDepth    *int64   `toml:"min_bit_depth" kinds:"image audio video"`
	BitDepths      []int64  `toml:"bit_depths" kinds:"image audio video"`
	ColorSpaces    []string `toml:"color_spaces" kinds:"image"`
	ColorProfiles  []string `toml:"color_profiles" kinds:"image"`
	MinJPEGQuality *int64   `toml:"min_jpeg_quality" kinds:"image"`

	MinSampleRate *int64    `toml:"min_sample_rate" kinds:"audio video"`
	SampleRates   []int64   `toml:"sample_rates" kinds:"audio video"`
	MinKbps       *int64    `toml:"min_kbps" kinds:"audio video"`
	MaxKbps       *int64    `toml:"max_kbps" kinds:"audio video"`
	FrameRates    []float64 `toml:"frame_rates" kinds:"video"`

	Naming      *string `toml:"naming" config:"literal"`
	FirstNumber *int64  `toml:"first_number"`

	Derivatives        []use.Use `toml:"derivatives"`
	AdvisedDerivatives []use.Use `toml:"advised_derivatives"`
}

// Band is the resolution that originals up to a size need.
type Band struct {
	UpToCM float64 `toml:"up_to_cm"`
	MinPPI float64 `toml:"min_ppi"`
}

// table is the requirements of one use, with those for one kind of its files.
type table struct {
	Limits
	Image Limits `toml:"image"`
	Audio Limits `toml:"audio"`
	Video Limits `toml:"video"`
	Text  Limits `toml:"text"`
}

// switches turn whole rules on and off.
type switches struct {
	Damaged     bool `toml:"damaged"`
	SequenceGap bool `toml:"sequence_gap"`
	Duplicate   bool `toml:"duplicate"`
	Pairing     bool `toml:"pairing"`
	Outlier     bool `toml:"outlier"`
}

// document is a policy file.
type document struct {
	Rules   switches `toml:"rules"`
	All     table    `toml:"all"`
	Master  table    `toml:"master"`
	Raw     table    `toml:"raw"`
	High    table    `toml:"high"`
	Medium  table    `toml:"medium"`
	Low     table    `toml:"low"`
	Preview table    `toml:"preview"`
	Service table    `toml:"service"`
}

// scope is the files that one set of limits is for. An empty part stands for the files that have none.
type scope struct {
	use  use.Use
	kind use.Kind
}

// Policy is a set of requirements. It is safe for concurrent use.
type Policy struct {
	Name     string
	Warnings []string // about how its file was read

	rules    switches
	limits   map[scope]*limits
	requires bool // something beyond the switches
}

// Builtin returns the names of the policies that need no file.
func Builtin() (list []string) {
	files, _ := builtin.ReadDir("builtin") // embedded
	for _, f := range files {
		list = append(list, strings.TrimSuffix(f.Name(), ".toml"))
	}
	return list
}

// Text returns a built-in policy, or else a policy file, as UTF-8.
func Text(name string) (text []byte, warnings []string, err error) {
	if text, err := builtin.ReadFile("builtin/" + strings.ToLower(name) + ".toml"); err == nil {
		return text, nil, nil
	}
	if _, err := os.Stat(name); errors.Is(err, fs.ErrNotExist) {
		return nil, nil, fmt.Errorf("there is no policy %q: name a file, or one of %s", name, strings.Join(Builtin(), ", "))
	}
	return config.ReadText(name)
}

// Load reads a built-in policy, or else a policy file.
func Load(name string) (*Policy, error) {
	text, warnings, err := Text(name)
	if err != nil {
		return nil, err
	}
	p, err := Parse(name, text)
	if err == nil {
		p.Warnings = warnings
	}
	return p, err
}

// Parse reads a policy. Its errors give the name and the line.
func Parse(name string, text []byte) (*Policy, error) {
	d := document{Rules: switches{Damaged: true, SequenceGap: true, Duplicate: true}}
	source, err := config.Decode(name, text, &d)
	if err != nil {
		return nil, err
	}
	if source.IsEmpty() {
		return nil, fmt.Errorf("%s: it states nothing; for the default rules alone, name the policy %s", name, Basic)
	}
	p := &Policy{Name: filepath.Base(name), rules: d.Rules, limits: map[scope]*limits{}}
	all := d.All.layers("all")
	for _, t := range []struct {
		use   use.Use
		table table
	}{{"", table{}}, {use.Master, d.Master}, {use.Raw, d.Raw}, {use.High, d.High}, {use.Medium, d.Medium}, {use.Low, d.Low}, {use.Preview, d.Preview}, {use.Service, d.Service}} {
		own := t.table.layers(string(t.use))
		for i, l := range own {
			if p.limits[scope{t.use, l.kind}], err = merge(source, all[0], all[i], own[0], l); err != nil {
				return nil, err
			}
			p.requires = p.requires || !reflect.ValueOf(p.limits[scope{t.use, l.kind}].Limits).IsZero()
		}
	}
	if !p.requires && p.rules == (switches{}) {
		return nil, fmt.Errorf("%s: it switches every rule off and requires nothing, so no file could fail it", name)
	}
	return p, nil
}

// limitsOf returns what the policy requires of a file.
func (p *Policy) limitsOf(f *File) *limits {
	if f.aside {
		return &limits{}
	}
	if l, ok := p.limits[scope{f.Use, f.Content}]; ok {
		return l
	}
	return p.limits[scope{f.Use, ""}]
}
