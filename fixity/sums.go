package fixity

import (
	"crypto/sha1"
	"crypto/sha512"
	"encoding/hex"
	"hash"

	"github.com/zeebo/xxh3"

	"github.com/techmd/techmd/fixity/internal/lanes"
)

// sums is every digest of one stream in progress. Different goroutines may
// write different algorithms at once.
type sums struct {
	set     Set
	vector  *lanes.State // MD5 and SHA-256
	others  [len(algorithms)]hash.Hash
	blocks  blockMap
	scratch [sha512.Size]byte
}

// laneWork returns the part of s that kernels exist for.
func (s Set) laneWork() (work lanes.Work) {
	if s.Has(MD5) {
		work |= lanes.MD5
	}
	if s.Has(SHA256) {
		work |= lanes.SHA256
	}
	return work
}

// without returns s less the algorithms of work.
func (s Set) without(work lanes.Work) Set {
	if work&lanes.MD5 != 0 {
		s &^= SetOf(MD5)
	}
	if work&lanes.SHA256 != 0 {
		s &^= SetOf(SHA256)
	}
	return s
}

func newHash(a Algorithm) hash.Hash {
	switch a {
	case SHA1:
		return sha1.New()
	case SHA384:
		return sha512.New384()
	case SHA512:
		return sha512.New()
	}
	return xxh3.New128()
}

func (s *sums) reset(set Set, blockSize int64) {
	s.set = set
	s.vector.Reset()
	for a := range Algorithm(len(algorithms)) {
		switch {
		case !set.without(lanes.Both).Has(a):
		case s.others[a] == nil:
			s.others[a] = newHash(a)
		default:
			s.others[a].Reset()
		}
	}
	s.blocks.reset(blockSize)
}

// write adds p to the given digests.
func (s *sums) write(set Set, p []byte) {
	s.vector.Write(set.laneWork(), p)
	set = set.without(lanes.Both)
	for a, h := range s.others {
		if set.Has(Algorithm(a)) {
			h.Write(p)
		}
	}
}

func (s *sums) digests() (d Digests) {
	for a := range Algorithm(len(algorithms)) {
		if !s.set.Has(a) {
			continue
		}
		var sum []byte
		if work := SetOf(a).laneWork(); work != 0 {
			sum = s.vector.Sum(work, s.scratch[:0])
		} else {
			sum = s.others[a].Sum(s.scratch[:0])
		}
		var text [2 * sha512.Size]byte
		d.Put(a, string(text[:hex.Encode(text[:], sum)]))
	}
	return d
}

// blockMap computes Result.Blocks.
type blockMap struct {
	size, filled int64
	hasher       xxh3.Hasher
	list         []uint64
}

func (m *blockMap) reset(size int64) {
	m.size, m.filled, m.list = size, 0, nil
	m.hasher.Reset()
}

func (m *blockMap) write(p []byte) {
	for m.size > 0 && len(p) > 0 {
		n := min(int64(len(p)), m.size-m.filled)
		_, _ = m.hasher.Write(p[:n])
		p = p[n:]
		if m.filled += n; m.filled == m.size {
			m.endBlock()
		}
	}
}

func (m *blockMap) endBlock() {
	m.list = append(m.list, m.hasher.Sum64())
	m.hasher.Reset()
	m.filled = 0
}

// finish gives the list away.
func (m *blockMap) finish() []uint64 {
	if m.filled > 0 {
		m.endBlock()
	}
	list := m.list
	m.list = nil
	return list
}
