package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
)

const packageSettings = `
institution = { name = "Biblioteca", id = "IT-ZZ0001", authority = "ISIL" }
rights = { label = "BCS", license = "https://example.org/licenza", statement = "https://example.org/diritti" }
object = { id = "B1", title = "Microfilm" }
museid = { type = "F", collection = "c.xml", subjects = ["https://example.org/tema"], dcmi_type = "Text" }
mag = { project = "https://example.org/norme", level = "m", access_rights = 1, completeness = 0 }
[use]
part0000 = "preview"
`

// packageLarge packages one scanned object of 20,000 files, which it reads again and whose document it checks.
func packageLarge(b *bench) error {
	w := tinyTenth
	dir, _, err := b.baseline(w)
	if err != nil {
		return err
	}
	p, err := rhash.on(dir)
	if err != nil {
		return err
	}
	text := packageSettings
	for n := 1; n < w.files/w.perFolder; n++ {
		text += fmt.Sprintf("part%04d = \"master\"\n", n)
	}
	settings := filepath.Join(b.scratch, "package.toml")
	if err := os.WriteFile(settings, []byte(text), 0o644); err != nil {
		return err
	}
	profiles, trials := []string{"ecomic-1.2", "museid", "mag", "mets"}, []trial{p.try}
	for _, profile := range profiles {
		output := filepath.Join(dir, profile+".xml")
		trials = append(trials, func() (cost, error) {
			c, err := b.run(b.kernels[0], dir, warm, "package", "--config", settings, "--profile", profile, "-o", output)
			if err != nil {
				return c, err
			}
			return c, listsAll(output, w.files)
		})
	}
	costs, err := b.best(trials...)
	if err != nil {
		return err
	}
	printRow(p.label, costs[0])
	for i, profile := range profiles {
		c := costs[i+1]
		printRow("package, "+profile, c, "seconds"+target{atMost: 5}.judge(c.wall.Seconds()), slowdown(c, costs[0], target{}))
	}
	return nil
}

func listsAll(document string, files int) error {
	data, err := os.ReadFile(document)
	// MAG links a preview twice.
	if n := bytes.Count(data, []byte(`xlink:href="./part`)); err == nil && n < files {
		return fmt.Errorf("%s links %d of %d files", document, n, files)
	}
	return err
}
