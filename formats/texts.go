package formats

var textParsers = []parser{}
