package repair

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/device"
	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/store"
)

const (
	// sector is the grain at which copies are compared where no block map says which is right.
	sector = 4096
	// The search for the right mix of sectors gives up after this many tries, or bytes hashed.
	mostTries  = 4096
	mostHashed = 16 << 30
)

// source is one copy of a file, the damaged original included.
type source struct {
	file   *device.File
	origin string // the copy's folder; empty for the original
	size   int64
	mode   fs.FileMode
}

type sources []*source

func (r *repairer) openSources(e *store.Entry) *sources {
	var all sources
	add := func(file, origin string) {
		f, err := device.Open(file, false)
		if err != nil {
			return // this copy has nothing to offer
		}
		if info, err := f.Stat(); err == nil {
			all = append(all, &source{f, origin, info.Size(), info.Mode()})
		} else {
			f.Close()
		}
	}
	for _, c := range r.copies {
		add(c.find(e.Path), c.dir)
	}
	add(e.File(), "")
	return &all
}

func (all *sources) close() {
	for _, s := range *all {
		s.file.Close()
	}
	*all = nil
}

// piece is a range of the good file, and the source that has it.
type piece struct {
	source         *source
	offset, length int64
}

// recipe is the pieces of a file, in order.
type recipe []piece

func (rc recipe) add(p piece) recipe {
	if last := len(rc) - 1; last >= 0 && rc[last].source == p.source {
		rc[last].length += p.length
		return rc
	}
	return append(rc, p)
}

func (rc recipe) reader(ctx context.Context) io.Reader {
	parts := make([]io.Reader, len(rc))
	for i, p := range rc {
		parts[i] = io.NewSectionReader(p.source.file, p.offset, p.length)
	}
	return interruptible{ctx, io.MultiReader(parts...)}
}

func (rc recipe) origins() []string {
	var origins []string
	for _, p := range rc {
		if p.source.origin != "" && !slices.Contains(origins, p.source.origin) {
			origins = append(origins, p.source.origin)
		}
	}
	return origins
}

type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

// findRecipe returns a way to the goal that matches all its digests, or nil.
func (r *repairer) findRecipe(ctx context.Context, all *sources, g goal) (recipe, error) {
	meets := func(rc recipe) bool {
		var result fixity.Result
		jobs := make(chan fixity.Job, 1)
		jobs <- fixity.Job{
			Size: g.size, Algorithms: g.digests.Algorithms(),
			Open: func() (io.Reader, error) { return rc.reader(ctx), nil },
			Done: func(got fixity.Result) { result = got },
		}
		close(jobs)
		return fixity.Run(ctx, jobs, r.opts.Engine) == nil && result.Err == nil && g.isMet(result.Size, result.Digests)
	}
	for _, s := range *all {
		if whole := (recipe{{s, 0, g.size}}); s.size >= g.size && meets(whole) {
			return whole, nil
		}
	}
	var blocks ledger.Blocks
	if r.store.Ledger != nil {
		var err error
		if blocks, err = r.store.Ledger.Blocks(ctx, g.digests); err != nil {
			return nil, err
		}
	}
	if blocks.Size > 0 && int64(len(blocks.Sums)) == (g.size+blocks.Size-1)/blocks.Size {
		if rc := all.byBlocks(ctx, blocks, g.size); rc != nil && meets(rc) {
			return rc, nil
		}
		return nil, ctx.Err()
	}
	return all.search(ctx, 0, g.size, meets), ctx.Err()
}

// byBlocks takes each block from a source that has it right, or from the right mix of them.
func (all sources) byBlocks(ctx context.Context, blocks ledger.Blocks, size int64) recipe {
	var whole recipe
	for i, sum := range blocks.Sums {
		offset := int64(i) * blocks.Size
		length := min(blocks.Size, size-offset)
		right := func(rc recipe) bool {
			h := xxh3.New()
			n, err := io.Copy(h, rc.reader(ctx))
			return err == nil && n == length && h.Sum64() == sum
		}
		var part recipe
		if at := slices.IndexFunc(all, func(s *source) bool { return right(recipe{{s, offset, length}}) }); at >= 0 {
			part = recipe{{all[at], offset, length}}
		} else if part = all.search(ctx, offset, length, right); part == nil {
			return nil
		}
		for _, p := range part {
			whole = whole.add(p)
		}
	}
	return whole
}

// stretch is a range over which the sources agree, or differ in the same way.
type stretch struct {
	offset, length int64
	choices        []*source // one for each version, the commonest first
}

// search tries the mixes of what the sources have, beginning with the majority's.
func (all sources) search(ctx context.Context, offset, length int64, right func(recipe) bool) recipe {
	stretches := all.compare(ctx, offset, length)
	if stretches == nil {
		return nil
	}
	for try := int64(0); try < max(4, min(mostTries, mostHashed/length)) && ctx.Err() == nil; try++ {
		var rc recipe
		digits := try
		for _, s := range stretches {
			n := int64(len(s.choices))
			rc, digits = rc.add(piece{s.choices[digits%n], s.offset, s.length}), digits/n
		}
		if digits > 0 {
			return nil // every mix has been tried
		}
		if right(rc) {
			return rc
		}
	}
	return nil
}

// compare returns nil if some sector can be read from no source.
func (all sources) compare(ctx context.Context, offset, length int64) []stretch {
	var stretches []stretch
	buffers := make([]byte, sector*len(all))
	for at := offset; at < offset+length && ctx.Err() == nil; at += sector {
		n := min(sector, offset+length-at)
		choices := all.versions(buffers, at, n)
		if len(choices) == 0 {
			return nil
		}
		if last := len(stretches) - 1; last >= 0 && slices.Equal(stretches[last].choices, choices) {
			stretches[last].length += n
		} else {
			stretches = append(stretches, stretch{at, n, choices})
		}
	}
	return stretches
}

func (all sources) versions(buffers []byte, offset, length int64) []*source {
	type version struct {
		source *source
		data   []byte
		votes  int
	}
	var found []version
	for i, s := range all {
		data := buffers[i*sector:][:length]
		if n, _ := s.file.ReadAt(data, offset); n < len(data) {
			continue // cut short, or a bad sector
		}
		if at := slices.IndexFunc(found, func(v version) bool { return bytes.Equal(v.data, data) }); at >= 0 {
			found[at].votes++
		} else {
			found = append(found, version{s, data, 1})
		}
	}
	slices.SortStableFunc(found, func(a, b version) int { return b.votes - a.votes })
	choices := make([]*source, len(found))
	for i, v := range found {
		choices[i] = v.source
	}
	return choices
}
