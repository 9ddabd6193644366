package media_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/techmd/techmd/formats/media"
)

// A line of `techmd inspect --json` decodes into an Info. What the file does not state stays zero.
func ExampleInfo() {
	line := `{"mime": "image/tiff", "status": "ok", "image": {"width": 2175, "height": 9001}}`
	var info media.Info
	if err := json.Unmarshal([]byte(line), &info); err != nil {
		log.Fatal(err)
	}
	fmt.Println(info.Status == media.OK, info.Image.Width, info.Image.Height)
	if info.Image.XPPI == 0 {
		fmt.Println("no resolution is stated")
	}
	// Output:
	// true 2175 9001
	// no resolution is stated
}

func ExampleInfo_AudioStreams() {
	info := media.Info{
		Audio:     &media.Audio{Codec: "pcm", Language: "ita"},
		MoreAudio: []media.Audio{{Codec: "ac3", Language: "eng"}},
	}
	for _, stream := range info.AudioStreams() {
		fmt.Println(stream.Codec, stream.Language)
	}
	// Output:
	// pcm ita
	// ac3 eng
}
