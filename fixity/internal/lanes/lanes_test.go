package lanes

import (
	"bytes"
	"crypto/md5"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{7}).Read(data)
	return data
}

func eachKernel(t *testing.T, test func(*testing.T, *Kernel)) {
	if len(Supported()) == 1 {
		t.Skip("no kernels for this processor or build")
	}
	for _, f := range Supported() {
		for _, k := range f.Kernels {
			t.Run(f.Name+"/"+k.Work.String(), func(t *testing.T) { test(t, k) })
		}
	}
}

func checkSums(t *testing.T, work Work, s *State, message []byte) {
	t.Helper()
	if want := md5.Sum(message); work&MD5 != 0 && !bytes.Equal(s.Sum(MD5, nil), want[:]) {
		t.Fatalf("wrong MD5 of %d bytes", len(message))
	}
	if want := sha256.Sum256(message); work&SHA256 != 0 && !bytes.Equal(s.Sum(SHA256, nil), want[:]) {
		t.Fatalf("wrong SHA-256 of %d bytes", len(message))
	}
}

func TestEveryLengthInEveryNumberOfLanes(t *testing.T) {
	data := noise(3 * slice)
	sizes := []int{slice - BlockSize, slice, slice + BlockSize, 2*slice + 1}
	for size := range 4*BlockSize + 2 {
		sizes = append(sizes, size)
	}
	eachKernel(t, func(t *testing.T, k *Kernel) {
		var r Registers
		for count := 1; count <= k.Width(); count++ {
			for _, size := range sizes {
				whole := size &^ (BlockSize - 1)
				lanes := make([]*Lane, count)
				for i := range lanes {
					lanes[i] = new(NewState().Lane(k.Work, data[i*67:][:whole]))
				}
				k.Advance(&r, lanes)
				for i, lane := range lanes {
					message := data[i*67:][:size]
					lane.State.Write(k.Work, message[whole:])
					checkSums(t, k.Work, lane.State, message)
				}
			}
		}
	})
}

func TestStreamsMoveBetweenLanesAndTheLibrary(t *testing.T) {
	const turns, most = 40, 9
	data := noise(MaxWidth*67 + turns*most*BlockSize)
	eachKernel(t, func(t *testing.T, k *Kernel) {
		random := rand.New(rand.NewPCG(1, 2))
		states, done := make([]*State, k.Width()), make([]int, k.Width())
		for i := range states {
			states[i] = NewState()
		}
		var r Registers
		for range 50 {
			for range turns {
				chosen := random.Perm(len(states))[:1+random.IntN(len(states))]
				var lanes []*Lane
				for _, i := range chosen {
					next := data[i*67+done[i]:][:BlockSize*(1+random.IntN(most))]
					done[i] += len(next)
					lanes = append(lanes, new(states[i].Lane(k.Work, next)))
				}
				k.Advance(&r, lanes)
				for _, lane := range lanes {
					if len(lane.Data) > 0 {
						lane.State.Write(k.Work, lane.Data)
					}
				}
			}
			for i, s := range states {
				checkSums(t, k.Work, s, data[i*67:][:done[i]])
				s.Reset()
				done[i] = 0
			}
		}
	})
}

func TestSupportedFamiliesCanBeChosenByName(t *testing.T) {
	for _, f := range Supported() {
		if got := Choose(f.Name); got.Name != f.Name || got.Notes != nil {
			t.Errorf("Choose(%s) = %s", f.Name, got)
		}
	}
	if got := Choose("mmx"); got.Name != Supported()[0].Name || !strings.Contains(got.String(), `"mmx" is not available`) {
		t.Errorf("Choose(mmx) = %s", got)
	}
}

func TestKernelWithOneBadLaneIsNotUsed(t *testing.T) {
	eachKernel(t, func(t *testing.T, k *Kernel) {
		_, end := k.Work.words()
		for n, good := range k.routines {
			for lane := range good.width {
				bad := *k
				bad.routines = slices.Clone(k.routines)
				bad.routines[n].run = func(state *[stateWords][MaxWidth]uint32, data *[MaxWidth]*byte, from, to int) {
					good.run(state, data, from, to)
					state[end-1][lane]++
				}
				got := choose([]Family{{Name: "bad", Kernels: []*Kernel{&bad}}, {Name: Plain}}, "bad")
				if got.Name != Plain || !strings.Contains(got.String(), "known-answer") {
					t.Fatalf("with lane %d of %d broken, chose %s", lane, good.width, got)
				}
			}
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	const size = 128 << 10
	data := noise(MaxWidth * size)
	for _, work := range []Work{MD5, SHA256} {
		b.Run(Plain+"/"+work.String(), func(b *testing.B) {
			b.SetBytes(size)
			for s := NewState(); b.Loop(); {
				s.Write(work, data[:size])
			}
		})
	}
	for _, f := range Supported() {
		for _, k := range f.Kernels {
			for _, routine := range k.routines {
				b.Run(fmt.Sprintf("%s/%s/%d", f.Name, k.Work, routine.width), func(b *testing.B) {
					b.SetBytes(int64(routine.width) * size)
					var r Registers
					lanes := make([]*Lane, routine.width)
					for i := range lanes {
						lanes[i] = new(NewState().Lane(k.Work, nil))
					}
					for b.Loop() {
						for i, lane := range lanes {
							lane.Data = data[i*size:][:size]
						}
						k.Advance(&r, lanes)
					}
				})
			}
		}
	}
}

// The library is told that it has already had nearly 4 GiB, and the kernel takes it past that.
func TestLengthPasses4GiBInALane(t *testing.T) {
	data := noise(4 * BlockSize)
	eachKernel(t, func(t *testing.T, k *Kernel) {
		got, want := NewState(), NewState()
		for _, s := range []*State{got, want} {
			for one := MD5; one <= SHA256; one++ {
				d, words := s.digest(one)
				d.length = 1<<32 - BlockSize
				saved := d.save(len(words))
				if err := d.library.UnmarshalBinary(binary.BigEndian.AppendUint64(saved[:len(saved)-8], d.length)); err != nil {
					t.Fatal(err)
				}
			}
		}
		k.Advance(new(Registers), []*Lane{new(got.Lane(k.Work, data))})
		want.Write(k.Work, data)
		for one := MD5; one <= SHA256; one++ {
			if !bytes.Equal(got.Sum(one, nil), want.Sum(one, nil)) {
				t.Errorf("wrong %s", one)
			}
		}
	})
}
