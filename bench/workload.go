package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// workload is a folder of uncompressed RGB TIFFs, the same on every run.
type workload struct {
	name             string
	files, perFolder int
	width            int
	lowest, highest  int // height in pixels
}

var (
	masters   = workload{"masters", 96, 96, 3200, 2100, 6200}    // 20 to 60 MB each: a scanned book
	small     = workload{"small", 20_000, 100, 200, 33, 300}     // 20 to 180 kB each: microfilm
	single    = workload{"single", 1, 1, 20_000, 33_333, 33_333} // 2 GB: the shape of a video master
	tiny      = workload{"tiny", 200_000, 500, 16, 16, 16}       // 1 kB each: the cost of a file
	tinyTenth = workload{"tiny-tenth", 20_000, 500, 16, 16, 16}  // to see how that cost scales
	million   = workload{"million", 1_000_000, 500, 16, 16, 16}
)

const mediaSuffix, sidecarSuffix = ".tif", ".techmd.xml"

// prepare writes the workload under root unless it is there, and returns its folder.
func (w workload) prepare(root string) (string, error) {
	dir := filepath.Join(root, w.name)
	stamp, recipe := dir+".recipe", fmt.Sprintln(w)
	if made, err := os.ReadFile(stamp); err == nil && string(made) == recipe {
		if files, _, err := count(dir); err == nil && files == w.files {
			return dir, nil
		}
	}
	noise := make([]byte, 8<<20)
	source := rand.NewChaCha8([32]byte{})
	_, _ = source.Read(noise)
	heights := rand.New(source)
	for n := range w.files {
		folder := filepath.Join(dir, fmt.Sprintf("part%04d", n/w.perFolder))
		if n%w.perFolder == 0 {
			if err := os.MkdirAll(folder, 0o755); err != nil {
				return "", err
			}
		}
		path := filepath.Join(folder, fmt.Sprintf("page_%07d%s", n, mediaSuffix))
		height := w.lowest + heights.IntN(w.highest-w.lowest+1)
		if err := writeTIFF(path, w.width, height, noise[n%(len(noise)/2):]); err != nil {
			return "", err
		}
	}
	return dir, os.WriteFile(stamp, []byte(recipe), 0o644)
}

// writeTIFF puts the directory after the pixels, as scanners do. The width is even.
func writeTIFF(path string, width, height int, noise []byte) error {
	const short, long, rational = 3, 4, 5
	type entry struct {
		Tag, Type    uint16
		Count, Value uint32
	}
	pixels := uint32(width * height * 3)
	depths := 8 + pixels
	resolution := depths + 6
	tail := struct {
		Depths     [3]uint16
		Resolution [2]uint32
		Count      uint16
		Entries    [12]entry
		Next       uint32
	}{[3]uint16{8, 8, 8}, [2]uint32{400, 1}, 12, [12]entry{
		{256, long, 1, uint32(width)}, {257, long, 1, uint32(height)}, {258, short, 3, depths},
		{259, short, 1, 1}, {262, short, 1, 2}, {273, long, 1, 8},
		{277, short, 1, 3}, {278, long, 1, uint32(height)}, {279, long, 1, pixels},
		{282, rational, 1, resolution}, {283, rational, 1, resolution}, {296, short, 1, 2},
	}, 0}

	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()
	out := bufio.NewWriter(file) // keeps the first error for Flush
	_, _ = out.Write(binary.LittleEndian.AppendUint32([]byte("II*\x00"), resolution+8))
	for left := int(pixels); left > 0; left -= len(noise) {
		_, _ = out.Write(noise[:min(left, len(noise))])
	}
	return errors.Join(binary.Write(out, binary.LittleEndian, tail), out.Flush(), file.Close())
}

// eachMedia visits the media under dir in order, with their names relative to it.
func eachMedia(dir string, visit func(name string, size int64) error) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, mediaSuffix) {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		return visit(name, info.Size())
	})
}

func count(dir string) (files int, bytes int64, err error) {
	err = eachMedia(dir, func(_ string, size int64) error {
		files, bytes = files+1, bytes+size
		return nil
	})
	return files, bytes, err
}
