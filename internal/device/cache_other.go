//go:build unix && !linux && !darwin

package device

// Other systems read through their cache.

func bypass(int) bool { return false }

func evict(int) {}
