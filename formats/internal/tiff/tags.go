package tiff

const (
	tagNewSubfileType  = 254
	tagSubfileType     = 255
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagMake            = 271
	tagStripOffsets    = 273
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagPlanar          = 284
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagSubIFDs         = 330
	tagInkSet          = 332
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagJPEGStream      = 513
	tagJPEGLength      = 514
	tagSubsampling     = 530
	tagXMP             = 700
	tagICC             = 34675
	tagGeoKeys         = 34735
	tagGDALNoData      = 42113
	tagDNGVersion      = 50706
	tagPrivateData     = 50740
)

const (
	compressionNone       = 1
	compressionRLE        = 2
	compressionG3         = 3
	compressionG4         = 4
	compressionLZW        = 5
	compressionOldJPEG    = 6
	compressionJPEG       = 7
	compressionDeflate    = 8
	compressionPackBits   = 32773
	compressionOldDeflate = 32946
	compressionLossyJPEG  = 34892
	compressionLZMA       = 34925
	compressionZstd       = 50000
)

var compressions = map[int64]string{
	compressionNone: "none", compressionRLE: "ccitt-rle", compressionG3: "ccitt-g3", compressionG4: "ccitt-g4",
	compressionLZW: "lzw", compressionOldJPEG: "jpeg", compressionJPEG: "jpeg", compressionLossyJPEG: "jpeg",
	compressionDeflate: "deflate", compressionOldDeflate: "deflate", compressionPackBits: "packbits",
	compressionLZMA: "lzma", compressionZstd: "zstd",
	9: "jbig", 10: "jbig", 32766: "next", 32767: "sony-raw", 32771: "ccitt-rle", 32809: "thunderscan",
	32895: "it8-ct", 32896: "it8-lw", 32897: "it8-mp", 32898: "it8-bl", 32908: "pixar-film", 32909: "pixar-log",
	32947: "kodak-dcs", 33003: "jpeg2000", 33005: "jpeg2000", 34661: "jbig", 34676: "sgilog", 34677: "sgilog24",
	34712: "jpeg2000", 34713: "nikon-raw", 34715: "jbig2", 34887: "lerc", 34926: "zstd", 34927: "webp", 34933: "png",
	34934: "jpeg-xr", 50001: "webp", 50002: "jpeg-xl", 52546: "jpeg-xl", 65000: "kodak-raw", 65535: "pentax-raw",
}

const (
	photometricWhiteIsZero = 0
	photometricBlackIsZero = 1
	photometricRGB         = 2
	photometricSeparated   = 5
	photometricYCbCr       = 6
	photometricCFA         = 32803
	photometricLinearRaw   = 34892
)

var colorSpaces = map[int64]string{
	photometricWhiteIsZero: "gray", photometricBlackIsZero: "gray", photometricRGB: "rgb", 3: "palette", 4: "mask",
	photometricSeparated: "cmyk",
	photometricYCbCr:     "ycbcr", 8: "lab", 9: "lab", 10: "lab", photometricCFA: "cfa", 32844: "logl", 32845: "logluv",
	photometricLinearRaw: "linear-raw",
}

var sampleFormats = map[int64]string{2: "signed", 3: "float", 4: "undefined", 5: "complex-integer", 6: "complex-float"}

var extraSamples = map[int64]string{0: "unspecified", 1: "associated-alpha", 2: "unassociated-alpha"}
