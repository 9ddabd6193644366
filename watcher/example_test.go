package watcher_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/techmd/techmd/watcher"
)

func Example() {
	dir, err := os.MkdirTemp("", "inbox")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	for name, text := range map[string]string{"whole.txt": "one two END", "half.txt": "one", "next.txt.part": "END"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			log.Fatal(err)
		}
	}

	w, err := watcher.New(dir, watcher.Options{
		Settle: 100 * time.Millisecond,
		Complete: func(f watcher.File) error {
			text, err := os.ReadFile(filepath.Join(dir, f.Path))
			if err == nil && !bytes.HasSuffix(text, []byte("END")) {
				return errors.New("no END yet")
			}
			return err
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	w.Run(ctx, func(events []watcher.Event) {
		for _, e := range events {
			if e.Kind == watcher.Settled {
				fmt.Println(e.Path, e.Size)
				stop()
			}
		}
	})
	// Output: whole.txt 11
}
