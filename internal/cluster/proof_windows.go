package cluster

import "time"

// changeTime is unknown on Windows, where a program that copies a file may set it.
func changeTime(string) time.Time { return time.Time{} }
