//go:build !linux

package main

// preferHugePages has nothing to ask where large pages need a privilege.
func preferHugePages(int) {}
