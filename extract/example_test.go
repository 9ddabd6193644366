package extract_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/techmd/techmd/extract"
)

func ExampleFile() {
	r, err := extract.File(context.Background(), "../testdata/demo/TIFF/book_0001.tif", extract.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Info.MIME, r.Info.Status, r.Info.Image.Width, r.Info.Image.XPPI)
	// Output: image/tiff ok 120 400
}

func ExampleScan() {
	dir, err := os.MkdirTemp("", "book")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if err := os.WriteFile(filepath.Join(dir, "notes.txt"), []byte("alpha\n"), 0o666); err != nil {
		log.Fatal(err)
	}

	err = extract.Scan(context.Background(), dir, extract.Options{}, func(r extract.Record) error {
		fmt.Println(r.Path, r.State, r.Digests.MD5)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: notes.txt new 9f9f90dbe3e5ee1218c86b8839db1995
}
