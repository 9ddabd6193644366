package fixity_test

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/techmd/techmd/fixity"
)

func ExampleRun() {
	texts := []string{"abc", "message digest"}
	results := make([]fixity.Result, len(texts))
	jobs := make(chan fixity.Job, len(texts))
	for i, text := range texts {
		jobs <- fixity.Job{
			Open:       func() (io.Reader, error) { return strings.NewReader(text), nil },
			Size:       int64(len(text)),
			Algorithms: fixity.SetOf(fixity.MD5, fixity.SHA256),
			Done:       func(r fixity.Result) { results[i] = r },
		}
	}
	close(jobs)
	if err := fixity.Run(context.Background(), jobs, fixity.Options{}); err != nil {
		fmt.Println(err)
	}
	for _, r := range results {
		fmt.Println(r.Size, r.Digests.MD5, r.Digests.SHA256[:16], r.Err)
	}
	// Output:
	// 3 900150983cd24fb0d6963f7d28e17f72 ba7816bf8f01cfea <nil>
	// 14 f96b697d7cb7938d525a2f31aaf161d0 f7846f55cf23e14e <nil>
}
