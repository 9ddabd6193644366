package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
)

// TECHMD_MODEL_SEEDS asks for a longer run.
func TestAFlippedBitInOurOwnFilesNeitherHidesNorInventsDecay(t *testing.T) {
	seeds, _ := strconv.Atoi(os.Getenv("TECHMD_MODEL_SEEDS"))
	good := filepath.Join(t.TempDir(), "good")
	for _, name := range []string{"decayed.bin", "sound.bin", "sub/deep.bin"} {
		putFile(t, good, name, []byte("\x00"+name))
	}
	mustExit(t, exitOK, "scan", good)
	// Most other bits only make a document ill-formed, or lie in a page's free space.
	telling := regexp.MustCompile(`[0-9a-f]{32,}|[a-z]+\.bin|SIZE="\d+|>\d+<`)
	records := []string{"decayed.bin.techmd.xml", "sound.bin.techmd.xml", "techmd.filesec.xml", ".techmd/ledger.db"}
	for seed := range max(seeds, 16) {
		t.Run("seed "+strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			rng, dir, record := rand.New(rand.NewPCG(uint64(seed), 11)), filepath.Join(t.TempDir(), "book"), records[seed%len(records)]
			must(t, copyTree(good, dir))
			flipBit(t, filepath.Join(dir, "decayed.bin"), 3)
			must(t, editInPlace(filepath.Join(dir, record), func(data []byte) []byte {
				spans := telling.FindAllIndex(data, -1)
				span := spans[rng.IntN(len(spans))]
				at := span[0] + rng.IntN(span[1]-span[0])
				data[at] ^= 1 << rng.IntN(4)
				t.Logf("%s now has %q", record, data[max(0, at-20):min(len(data), at+20)])
				return data
			}))
			// Without the ledger, nothing could outvote the decayed file's own sidecar in a repair.
			if filepath.Ext(record) == ".xml" && record != records[0] && rng.IntN(2) == 0 {
				must(t, os.RemoveAll(filepath.Join(dir, ".techmd")))
			}
			for p, verdict := range verdictsOf(mustExit(t, exitFinding, "audit", dir, "--cached")) {
				if p == "decayed.bin" && verdict == "ok" || p != "decayed.bin" && verdict != "ok" && verdict != "conflict" {
					t.Errorf("%s is %s", p, verdict)
				}
			}
			mustExit(t, exitOK, "repair", dir, "--from", good, "--modified")
			mustExit(t, exitOK, "audit", dir, "--strict", "--cached")
			if got, err := os.ReadFile(filepath.Join(dir, "decayed.bin")); err != nil || !bytes.Equal(got, []byte("\x00decayed.bin")) {
				t.Errorf("the repaired file holds %q, %v", got, err)
			}
		})
	}
}
