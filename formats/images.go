package formats

var imageParsers = []parser{}
