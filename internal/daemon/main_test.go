package daemon

import (
	"flag"
	"testing"
)

// These tests mostly wait, so more of them run at once than there are cores, unless -parallel says otherwise.
func TestMain(m *testing.M) {
	if err := flag.Set("test.parallel", "8"); err != nil {
		panic(err)
	}
	m.Run()
}
