//go:build !amd64 || purego

package lanes

func vectorFamilies() []Family { return nil }
