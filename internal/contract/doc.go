// Package contract has no code. Its tests hold the module to its layers and to the names that it has released.
package contract
