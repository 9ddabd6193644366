package fixity

import (
	"os"

	"github.com/techmd/techmd/fixity/internal/lanes"
)

// Kernels describes in one line the vector kernels that [Run] uses on this
// machine. The first word names their family: avx512, avx2 or plain.
//
// The variable TECHMD_KERNEL chooses a family by that name. One that cannot
// run here or fails its known-answer test is not used, and the line says so.
func Kernels() string { return chooseKernels().String() }

func chooseKernels() lanes.Family { return lanes.Choose(os.Getenv("TECHMD_KERNEL")) }
