// Package mpegcrc computes the unreflected CRC-32 of MPEG-2 tables and FFV1, which hash/crc32 lacks.
package mpegcrc

// Update returns crc after b. Data followed by its own CRC gives zero.
func Update(crc uint32, b []byte) uint32 {
	for _, c := range b {
		crc ^= uint32(c) << 24
		for range 8 {
			crc = crc<<1 ^ 0x04C11DB7&-(crc>>31)
		}
	}
	return crc
}
