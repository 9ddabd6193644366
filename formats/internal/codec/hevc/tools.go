package hevc

import (
	"slices"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/nal"
)

// skipCodingTools passes from the chroma bit depth to the VUI's flag.
func skipCodingTools(r *bits.Reader, subLayers int) bool {
	r.UE()
	orderBits := int(min(r.UE(), 12)) + 4
	if !r.Flag() {
		subLayers = 0
	}
	nal.SkipCodes(r, uint32(3*(subLayers+1)+6))
	if r.Int(1) == 1 && r.Flag() {
		skipScalingLists(r)
	}
	r.Skip(2)
	if r.Flag() { // PCM
		r.Skip(8)
		nal.SkipCodes(r, 2)
		r.Skip(1)
	}
	sets := r.UE()
	if sets > 64 {
		return false
	}
	var previous []int64
	for i := range sets {
		previous = readReferenceSet(r, i > 0, previous)
	}
	if r.Flag() { // long-term references
		r.Skip(int(min(r.UE(), 32)) * (orderBits + 1))
	}
	r.Skip(2)
	return r.OK()
}

func skipScalingLists(r *bits.Reader) {
	// For each block size: its lists, and the codes in one that is not predicted.
	for _, size := range [][2]uint32{{6, 16}, {6, 64}, {6, 65}, {2, 65}} {
		for range size[0] {
			if r.Flag() {
				nal.SkipCodes(r, size[1])
			} else {
				r.UE()
			}
		}
	}
}

// readReferenceSet reads an st_ref_pic_set (7.3.7). It returns the distances of
// its pictures in the standard's order, on which the length of the next set depends.
func readReferenceSet(r *bits.Reader, mayPredict bool, previous []int64) (set []int64) {
	if !mayPredict || !r.Flag() {
		before, after := min(r.UE(), 16), min(r.UE(), 16)
		for _, side := range [][2]int64{{int64(before), -1}, {int64(after), 1}} {
			var distance int64
			for range side[0] {
				distance += side[1] * (int64(r.UE()) + 1)
				set = append(set, distance)
				r.Skip(1)
			}
		}
		return set
	}
	shift := int64(1-2*r.Int(1)) * (int64(r.UE()) + 1)
	for _, distance := range append(previous, 0) {
		if kept := r.Int(1) == 1 || r.Flag(); kept && distance+shift != 0 {
			set = append(set, distance+shift)
		}
	}
	slices.Sort(set)
	past, _ := slices.BinarySearch(set, 0)
	slices.Reverse(set[:past])
	return set
}
