package formats

var containerParsers = []parser{}
