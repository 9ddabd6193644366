package packager

import (
	"io"

	"github.com/techmd/techmd/internal/profile/ecomic"
	"github.com/techmd/techmd/internal/profile/mag"
	"github.com/techmd/techmd/internal/profile/museid"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/profile/plain"
	"github.com/techmd/techmd/internal/profile/rules"
)

// builder is how one profile's document is made.
type builder struct {
	check     func(*object.Object) object.Faults // of the settings; may be nil
	write     func(io.Writer, *object.Object) error
	describes func(*object.Object) bool // nil unless it can take a MAG record's description

	listsAnything bool // a file needs no use and no medium
	needsMD5      bool
	writesEvents  bool
}

var builders = map[rules.Profile]builder{
	rules.ECOMiC12: {check: ecomic.V12.Check, write: ecomic.V12.Write, describes: ecomic.V12.Describes},
	rules.ECOMiC11: {check: ecomic.V11.Check, write: ecomic.V11.Write, describes: ecomic.V11.Describes},
	rules.MuseiD:   {check: museid.Check, write: museid.Write, writesEvents: true},
	rules.MAG:      {check: mag.Check, write: mag.Write, needsMD5: true},
	rules.METS:     {write: plain.Write, listsAnything: true},
}

// DefaultName is the name of a profile's document where the user gives none.
func DefaultName(p rules.Profile) string {
	if p == rules.MAG {
		return "mag.xml"
	}
	return "mets.xml"
}
