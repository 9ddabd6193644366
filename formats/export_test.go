package formats

// PromisedExtensions returns every extension under which other content is damage.
func PromisedExtensions() []string {
	var all []string
	for _, p := range parsers {
		all = append(all, p.extensions...)
	}
	return all
}
