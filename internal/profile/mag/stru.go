package mag

import (
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/mag"
)

func (b *builder) structure() {
	leaveOut := b.NoParts("Apart from a range of time within a day, MAG")
	outline, _ := b.Outline(func(p *object.Part) bool {
		_, listed := b.ofFile[p.File]
		return p.Timed && listed && p.End.Seconds() < day-1 || leaveOut(p)
	})
	b.doc.Stru = b.divisionsOf(outline)
}

// divisionsOf returns a stru for each section and each part directly below a node.
func (b *builder) divisionsOf(node *object.Node) []mag.Stru {
	var list []mag.Stru
	for _, child := range node.Children {
		if child.Item != nil && child.Part == nil {
			continue
		}
		b.divisions++
		stru := mag.Stru{Sequence: b.divisions, Label: child.Label, Elements: b.extend(nil, child)}
		stru.Stru = b.divisionsOf(child)
		list = append(list, stru)
	}
	return list
}

// extend adds all that lies in a node to a list of runs.
func (b *builder) extend(runs []mag.Element, node *object.Node) []mag.Element {
	switch last := len(runs) - 1; {
	case node.Part != nil:
		e := b.ofFile[node.Part.File]
		run := mag.Element{
			Resource: e.resource,
			Start:    mag.Point{Sequence: e.sequence, Offset: object.Clock(node.Part.Begin)},
			Stop:     mag.Point{Sequence: e.sequence, Offset: duration(node.Part.File)},
		}
		if node.Part.End > 0 {
			run.Stop.Offset = object.Clock(node.Part.End)
		}
		return append(runs, run)
	case node.Item != nil:
		e := b.entries[node.Item]
		if last >= 0 && runs[last].Resource == e.resource && runs[last].Stop == (mag.Point{Sequence: e.sequence - 1}) {
			runs[last].Stop.Sequence++
			return runs
		}
		return append(runs, mag.Element{Resource: e.resource, Start: mag.Point{Sequence: e.sequence}, Stop: mag.Point{Sequence: e.sequence}})
	}
	for _, child := range node.Children {
		runs = b.extend(runs, child)
	}
	return runs
}
