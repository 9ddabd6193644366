// Package schema holds, in a package each, the XML schemas that techmd writes.
// Its own tests try all the technical payloads against the official XSDs.
package schema
