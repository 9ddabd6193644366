package lanes

import (
	"fmt"
	"slices"
	"strings"
)

// Family is the kernels of one instruction set.
type Family struct {
	Name    string
	Kernels []*Kernel // those that do more come first
	Notes   []string  // why a better or a requested family is not in use
}

// Plain names the family that has no kernels and leaves all to the standard library.
const Plain = "plain"

// Supported returns the families that this processor and build can run, best first.
func Supported() []Family { return append(vectorFamilies(), Family{Name: Plain}) }

// Choose returns the named family or, for no name or one that cannot run here,
// the best. A family that fails its known-answer test is never returned.
func Choose(name string) Family { return choose(Supported(), name) }

func choose(families []Family, name string) Family {
	var notes, names []string
	for _, f := range families {
		names = append(names, f.Name)
	}
	if i := slices.Index(names, strings.ToLower(name)); i >= 0 {
		families = families[i:]
	} else if name != "" {
		notes = append(notes, fmt.Sprintf("%q is not available here, only %s", name, strings.Join(names, ", ")))
	}
	for _, f := range families {
		if err := f.selfTest(); err != nil {
			notes = append(notes, fmt.Sprintf("%s is not used: %v", f.Name, err))
			continue
		}
		f.Notes = notes
		return f
	}
	return Family{Name: Plain, Notes: notes}
}

// String describes the family in one line.
func (f Family) String() string {
	var parts []string
	for _, k := range f.Kernels {
		parts = append(parts, fmt.Sprintf("%s in %d lanes", k.Work, k.Width()))
	}
	if len(parts) == 0 {
		parts = []string{"standard library"}
	}
	return strings.Join(append([]string{fmt.Sprintf("%s (%s)", f.Name, strings.Join(parts, ", "))}, f.Notes...), "; ")
}
