// Package colour names the code points of ITU-T H.273, which most codecs and containers use.
package colour

import "github.com/techmd/techmd/formats/media"

var (
	primaries = map[int]string{
		1: "bt709", 4: "bt470m", 5: "bt470bg", 6: "smpte170m", 7: "smpte240m", 8: "film", 9: "bt2020",
		10: "smpte428", 11: "smpte431", 12: "smpte432", 22: "ebu3213",
	}
	transfers = map[int]string{
		1: "bt709", 4: "bt470m", 5: "bt470bg", 6: "smpte170m", 7: "smpte240m", 8: "linear", 9: "log100", 10: "log316",
		11: "iec61966-2-4", 12: "bt1361e", 13: "iec61966-2-1", 14: "bt2020-10", 15: "bt2020-12", 16: "smpte2084", 17: "smpte428", 18: "arib-std-b67",
	}
	matrices = map[int]string{
		1: "bt709", 4: "fcc", 5: "bt470bg", 6: "smpte170m", 7: "smpte240m", 8: "ycgco", 9: "bt2020nc", 10: "bt2020c",
		11: "smpte2085", 12: "chroma-derived-nc", 13: "chroma-derived-c", 14: "ictcp",
	}
	samplings = map[[2]int]string{{1, 1}: "4:4:4", {2, 1}: "4:2:2", {2, 2}: "4:2:0", {4, 1}: "4:1:1", {4, 4}: "4:1:0", {1, 2}: "4:4:0"}
)

// Set names the three code points. Unspecified and reserved ones are left out.
func Set(v *media.Video, primary, transfer, matrix int) {
	v.Primaries, v.Transfer, v.Matrix = primaries[primary], transfers[transfer], matrices[matrix]
}

// SetSampling describes Y'CbCr with one chroma sample for so many luma samples across and down.
func SetSampling(v *media.Video, across, down int) {
	v.ColorSpace, v.Chroma = "ycbcr", samplings[[2]int{across, down}]
}

// SetFormat describes a chroma_format_idc, and returns its subsampling.
func SetFormat(v *media.Video, idc int) (across, down int) {
	across, down = 1, 1
	switch idc {
	case 0:
		v.ColorSpace = "gray"
		return across, down
	case 1:
		across, down = 2, 2
	case 2:
		across = 2
	}
	SetSampling(v, across, down)
	return across, down
}
