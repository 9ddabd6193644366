package formats_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"log"

	"github.com/techmd/techmd/formats"
)

func ExampleParse() {
	var file bytes.Buffer
	if err := png.Encode(&file, image.NewGray16(image.Rect(0, 0, 640, 480))); err != nil {
		log.Fatal(err)
	}
	whole := file.Bytes()
	for _, data := range [][]byte{whole, whole[:len(whole)/2]} {
		// An *os.File serves as well as a bytes.Reader.
		info, err := formats.Parse(bytes.NewReader(data), int64(len(data)), formats.Options{Extension: ".png"})
		if err != nil {
			log.Fatal(err) // only ever an error of reading
		}
		fmt.Println(info.MIME, info.Status, info.Image.Width, info.Image.Height, info.Image.BitsPerSample)
		for _, problem := range info.Problems {
			fmt.Printf("%s at byte %d: %s\n", problem.Code, *problem.Offset, problem.Message)
		}
	}
	// Output:
	// image/png ok 640 480 [16]
	// image/png damaged 640 480 [16]
	// truncated at byte 33: chunk IDAT runs past the end of the file
}
