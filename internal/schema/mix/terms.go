package mix

// The tables from the media model's words, and from Exif's numbers, to MIX's.
// A value that a closed list lacks has no entry, and is left out.

var byteOrders = map[string]string{"big": "big endian", "little": "little endian"}

// fixedByteOrders are the formats whose specification allows only one order.
var fixedByteOrders = map[string]string{"image/jpeg": "big", "image/png": "big", "image/jp2": "big", "image/gif": "little"}

// compressions and colorSpaces are open lists: another name is written as it is.
var compressions = map[string]string{
	"none": "Uncompressed", "lzw": "LZW", "packbits": "PackBits", "deflate": "Deflate", "jpeg": "JPEG",
	"ccitt-rle": "CCITT 1D", "ccitt-g3": "CCITT Group 3", "ccitt-g4": "CCITT Group 4",
	"jpeg2000-lossless": "JPEG 2000 Lossless", "jpeg2000-lossy": "JPEG 2000 Lossy",
}

var colorSpaces = map[string]string{
	"gray": "BlackIsZero", "rgb": "RGB", "palette": "PaletteColor", "cmyk": "CMYK", "ycbcr": "YCbCr",
	"ycck": "YCCK", "lab": "CIELab", "cfa": "CFA", "linear-raw": "LinearRaw",
}

var frequencyUnits = map[string]string{"inch": "in.", "cm": "cm", "none": "no absolute unit of measurement"}

var extraSamples = map[string]string{
	"unspecified":        "unspecified data",
	"associated-alpha":   "associated alpha data (with pre-multiplied color)",
	"unassociated-alpha": "unassociated alpha data",
}

var devices = map[string]string{
	"camera":               "digital still camera",
	"reflection-scanner":   "reflection print scanner",
	"transmission-scanner": "transmission scanner",
}

var orientations = map[int]string{
	1: "normal*",
	2: "normal, image flipped",
	3: "normal, rotated 180°",
	4: "normal, image flipped, rotated 180°",
	5: "normal, image flipped, rotated cw 90°",
	6: "normal, rotated ccw 90°",
	7: "normal, image flipped, rotated ccw 90°",
	8: "normal, rotated cw 90°",
}

var exposurePrograms = map[int]string{
	0: "Not defined",
	1: "Manual",
	2: "Normal program",
	3: "Aperture priority",
	4: "Shutter priority",
	5: "Creative program (biased toward depth of field)",
	6: "Action program (biased toward fast shutter speed)",
	7: "Portrait mode (for closeup photos with the background out of focus)",
	8: "Landscape mode (for landscape photos with the background in focus)",
}

var meteringModes = map[int]string{
	1: "Average", 2: "Center weighted average", 3: "Spot", 4: "Multispot", 5: "Pattern", 6: "Partial",
}

var lightSources = map[int]string{
	0: "unknown", 1: "Daylight", 2: "Fluorescent", 3: "Tungsten (incandescent light)", 4: "Flash",
	9: "Fine weather", 10: "Cloudy weather", 11: "Shade",
	12: "Daylight fluorescent (D 5700 - 7100K)", 13: "Day white fluorescent (N 4600 - 5400K)",
	14: "Cool white fluorescent (W 3900 - 4500K)", 15: "White fluorescent (WW 3200 - 3700K)",
	17: "Standard light A", 18: "Standard light B", 19: "Standard light C",
	20: "D55", 21: "D65", 22: "D75", 23: "D50", 24: "ISO studio tungsten", 255: "other light source",
}

var flashes = map[int]string{
	0x00: "Flash did not fire",
	0x01: "Flash fired",
	0x05: "Strobe return light not detected",
	0x07: "Strobe return light detected",
	0x09: "Flash fired, compulsory flash mode",
	0x0D: "Flash fired, compulsory flash mode, return light not detected",
	0x0F: "Flash fired, compulsory flash mode, return light detected",
	0x10: "Flash did not fire, compulsory flash mode",
	0x18: "Flash did not fire, auto mode",
	0x19: "Flash fired, auto mode",
	0x1D: "Flash fired, auto mode, return light not detected",
	0x1F: "Flash fired, auto mode, return light detected",
	0x20: "No flash function",
	0x41: "Flash fired, red-eye reduction mode",
	0x45: "Flash fired, red-eye reduction mode, return light not detected",
	0x47: "Flash fired, red-eye reduction mode, return light detected",
	0x49: "Flash fired, compulsory flash mode, red-eye reduction mode",
	0x4D: "Flash fired, compulsory flash mode, red-eye reduction mode, return light not detected",
	0x4F: "Flash fired, compulsory flash mode, red-eye reduction mode, return light detected",
	0x59: "Flash fired, auto mode, red-eye reduction mode",
	0x5D: "Flash fired, auto mode, return light not detected, red-eye reduction mode",
	0x5F: "Flash fired, auto mode, return light detected, red-eye reduction mode",
}

var sensingMethods = map[int]string{
	1: "Not defined", 2: "One-chip color area sensor", 3: "Two-chip color area sensor", 4: "Three-chip color area sensor",
	5: "Color sequential area sensor", 7: "Trilinear sensor", 8: "Color sequential linear sensor",
}
