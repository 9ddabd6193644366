package lanes

import (
	"crypto/md5"
	"crypto/sha256"
	"encoding"
	"encoding/binary"
	"fmt"
	"hash"
)

const (
	md5Words   = 4
	stateWords = md5Words + 8
)

// words returns the part of a state that the work uses.
func (w Work) words() (first, end int) {
	switch w {
	case MD5:
		return 0, md5Words
	case SHA256:
		return md5Words, stateWords
	}
	return 0, stateWords
}

// State is one stream's MD5 and SHA-256 in progress. Each passes between a
// kernel and the standard library as often as needed, at any block boundary.
// Different goroutines may write the two digests at once.
type State struct {
	words   [stateWords]uint32
	digests [2]digest // MD5, SHA-256
}

type digest struct {
	library portable
	length  uint64 // bytes digested, by either means
	ahead   bool   // the words are newer than library
	behind  bool   // library is newer than the words
	saved   [128]byte
}

// portable is a hash whose state can be saved. The form is a four-byte tag, the
// words, one block of pending input and the length; the standard library
// promises to read it in every later release.
type portable interface {
	hash.Hash
	encoding.BinaryAppender
	encoding.BinaryUnmarshaler
}

// NewState returns the state of an empty stream.
func NewState() *State {
	s := new(State)
	s.digests[0].library = md5.New().(portable)
	s.digests[1].library = sha256.New().(portable)
	s.Reset()
	return s
}

// Reset starts a new stream.
func (s *State) Reset() {
	for i := range s.digests {
		d := &s.digests[i]
		d.library.Reset()
		d.length, d.ahead, d.behind = 0, false, true
	}
}

func (s *State) digest(one Work) (*digest, []uint32) {
	first, end := one.words()
	return &s.digests[one>>1], s.words[first:end]
}

// Write digests p with the standard library. Only a stream's last write may end within a block.
func (s *State) Write(work Work, p []byte) {
	for one := MD5; one <= SHA256; one++ {
		if work&one != 0 {
			d := s.toLibrary(one)
			d.library.Write(p)
			d.length += uint64(len(p))
			d.behind = true
		}
	}
}

// Sum appends the MD5 or the SHA-256 to b.
func (s *State) Sum(one Work, b []byte) []byte { return s.toLibrary(one).library.Sum(b) }

// Lane readies the state for a kernel that does the given work on data.
func (s *State) Lane(work Work, data []byte) Lane {
	for one := MD5; one <= SHA256; one++ {
		d, words := s.digest(one)
		if work&one == 0 || !d.behind {
			continue
		}
		if d.length%BlockSize != 0 {
			panic("lanes: the stream has already ended")
		}
		saved := d.save(len(words))
		for i := range words {
			words[i] = binary.BigEndian.Uint32(saved[4+4*i:])
		}
		d.behind = false
	}
	return Lane{s, data}
}

// count notes that a kernel has advanced the words by size bytes.
func (s *State) count(work Work, size int) {
	for one := MD5; one <= SHA256; one++ {
		if d := &s.digests[one>>1]; work&one != 0 {
			if d.behind {
				panic("lanes: the stream was written while in a lane")
			}
			d.length += uint64(size)
			d.ahead = true
		}
	}
}

func (s *State) toLibrary(one Work) *digest {
	d, words := s.digest(one)
	if d.ahead {
		saved := d.save(len(words))
		for i, word := range words {
			binary.BigEndian.PutUint32(saved[4+4*i:], word)
		}
		binary.BigEndian.PutUint64(saved[len(saved)-8:], d.length)
		if err := d.library.UnmarshalBinary(saved); err != nil {
			panic(fmt.Errorf("lanes: restoring a digest: %w", err))
		}
		d.ahead = false
	}
	return d
}

func (d *digest) save(words int) []byte {
	saved, err := d.library.AppendBinary(d.saved[:0])
	if err != nil || len(saved) != 4+4*words+BlockSize+8 {
		panic(fmt.Sprintf("lanes: saving a digest gave %d bytes: %v", len(saved), err))
	}
	return saved
}
