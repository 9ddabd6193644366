package manifest_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/fixity/manifest"
)

// A list that PowerShell made becomes one that md5sum -c reads.
func Example() {
	list := strings.NewReader(`"Algorithm","Hash","Path"
"MD5","900150983CD24FB0D6963F7D28E17F72",".\TIFF\0001.tif"
`)
	w := manifest.NewSumWriter(os.Stdout, fixity.MD5)
	for entry, err := range manifest.Read(list, manifest.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		if err := w.Write(entry); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		log.Fatal(err)
	}
	// Output: 900150983cd24fb0d6963f7d28e17f72  TIFF/0001.tif
}

func ExampleRead_companion() {
	companion := strings.NewReader("900150983cd24fb0d6963f7d28e17f72\n")
	for entry, err := range manifest.Read(companion, manifest.Options{Subject: "0001.tif"}) {
		fmt.Println(entry.Path, entry.Digests.MD5, err)
	}
	// Output: 0001.tif 900150983cd24fb0d6963f7d28e17f72 <nil>
}
