package formats

var streamParsers = []parser{}
