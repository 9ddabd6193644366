//go:build !linux

package durable

// syncFileSystems declines: only Linux can sync one file system and wait for it.
func syncFileSystems(map[string]bool) (done bool, err error) { return false, nil }
