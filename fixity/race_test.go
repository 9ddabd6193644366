//go:build race

package fixity

const raceEnabled = true
