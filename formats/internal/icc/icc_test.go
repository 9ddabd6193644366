package icc_test

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/ifd/ifdtest"
)

func number(v int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(v)) }

// profile is of version 4.3 and has one tag, the description.
func profile(description []byte) []byte {
	header := make([]byte, 128)
	copy(header, number(144+len(description)))
	copy(header[8:], "\x04\x30\x00\x00mntrGRAY")
	copy(header[36:], "acsp")
	return slices.Concat(header, number(1), []byte("desc"), number(144), number(len(description)), description)
}

func TestDescriptionAndVersion(t *testing.T) {
	file := func(profile []byte) []byte {
		return ifdtest.Tagged(ifdtest.Dir{34675: ifdtest.Blob(profile)}, ifdtest.Dir{40961: ifdtest.Shorts(1)})
	}
	localized := func(second string) []byte {
		return profile(slices.Concat([]byte("mluc"), number(0), number(2), number(12), []byte("itIT"), number(4), number(40),
			[]byte(second), number(6), number(44), []byte("\x00s\x00\xec\x00y\x00e\x00s")))
	}
	plain := profile(slices.Concat([]byte("desc"), number(0), number(5), []byte("Gray\x00")))
	whole := formattest.Whole
	const nameless = `{"image": {"icc_profile": null}}`
	formattest.Run(t,
		whole("ASCII", file(plain), `{"image": {"icc_profile": "Gray", "icc_version": "4.3.0", "named_color_space": null}}`),
		whole("English before others", file(localized("enUS")), `{"image": {"icc_profile": "yes"}}`),
		whole("no English", file(localized("deDE")), `{"image": {"icc_profile": "sì"}}`),
		whole("cut inside the description", file(plain[:150]), nameless, "bad-tag"),
		whole("more tags than bytes", file(slices.Replace(slices.Clone(plain), 128, 136, []byte("\xff\xff\xff\xffxxxx")...)), nameless, "bad-tag"),
		whole("no profile at all", file([]byte("not a profile")), `{"image": {"icc_version": null}}`, "bad-tag"),
	)
}
