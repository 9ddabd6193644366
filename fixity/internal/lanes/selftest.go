package lanes

import (
	"bytes"
	"crypto/md5"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
)

// A message longer than a block, and its digests as md5sum and sha256sum give them.
const (
	knownMessage = "abcdefghbcdefghicdefghijdefghijkefghijklfghijklmghijklmnhijklmnoijklmnopjklmnopqklmnopqrlmnopqrsmnopqrstnopqrstu"
	knownMD5     = "03dd8807a93175fb062dfb55dc7d359c"
	knownSHA256  = "cf5b16a778af8380036ce59e7b0492370b249b11e8f07a51afac45037afee9d1"
)

func (f Family) selfTest() error {
	for _, k := range f.Kernels {
		for _, r := range k.routines {
			if !k.passes(r.width) {
				return fmt.Errorf("%s in %d lanes failed its known-answer test", k.Work, r.width)
			}
		}
	}
	return nil
}

// passes runs the known message in the first lane and a different, longer one
// in each other lane, so that lanes which are mixed up fail too.
func (k *Kernel) passes(width int) bool {
	text := bytes.Repeat([]byte(knownMessage), 3)
	messages, lanes := make([][]byte, width), make([]*Lane, width)
	for i := range lanes {
		messages[i] = text[i : i+3*BlockSize]
		if i == 0 {
			messages[i] = text[:len(knownMessage)]
		}
		lane := NewState().Lane(k.Work, messages[i][:len(messages[i])&^(BlockSize-1)])
		lanes[i] = &lane
	}
	var r Registers
	k.Advance(&r, lanes)
	k.Advance(&r, lanes[1:])
	lanes[0].State.Write(k.Work, messages[0][BlockSize:])
	for i, lane := range lanes {
		wantMD5, wantSHA256 := knownMD5, knownSHA256
		if i > 0 {
			wantMD5, wantSHA256 = fmt.Sprintf("%x", md5.Sum(messages[i])), fmt.Sprintf("%x", sha256.Sum256(messages[i]))
		}
		if k.Work&MD5 != 0 && hex.EncodeToString(lane.State.Sum(MD5, nil)) != wantMD5 ||
			k.Work&SHA256 != 0 && hex.EncodeToString(lane.State.Sum(SHA256, nil)) != wantSHA256 {
			return false
		}
	}
	return true
}
