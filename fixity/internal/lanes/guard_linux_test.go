package lanes

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestKernelsReadNothingOutsideTheirData(t *testing.T) {
	page := os.Getpagesize()
	region, err := unix.Mmap(-1, 0, 3*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = unix.Munmap(region) }()
	data := region[page : 2*page]
	if err := unix.Mprotect(data, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	copy(data, noise(page))
	eachKernel(t, func(t *testing.T, k *Kernel) {
		var lanes []*Lane
		for len(lanes) < k.Width() {
			lanes = append(lanes, nil)
			for i := range lanes {
				lanes[i] = new(NewState().Lane(k.Work, data))
			}
			k.Advance(new(Registers), lanes)
			checkSums(t, k.Work, lanes[len(lanes)-1].State, data)
		}
	})
}
