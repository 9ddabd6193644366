package formats

var documentParsers = []parser{}
