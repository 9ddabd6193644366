//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func vectorFamilies() []Family {
	var families []Family
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW {
		families = append(families, Family{Name: "avx512", Kernels: []*Kernel{
			{Both, 2, []routine{{16, bothx16AVX512}}},
			{MD5, 2, []routine{{16, md5x16AVX512}, {32, md5x32AVX512}}},
			{SHA256, 6, []routine{{16, sha256x16AVX512}}},
		}})
	}
	if cpu.X86.HasAVX2 {
		families = append(families, Family{Name: "avx2", Kernels: []*Kernel{
			{MD5, 2, []routine{{8, md5x8AVX2}, {16, md5x16AVX2}}},
		}})
	}
	return families
}
