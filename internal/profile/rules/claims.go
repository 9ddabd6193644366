package rules

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// claim is something that a document states about a file.
type claim struct {
	property *property
	value    string
	line     int
	// algorithm is the stated name of a checksum's algorithm.
	algorithm string
}

type claims []claim

func (list *claims) add(p *property, e *element) {
	if value := e.Value(); value != "" {
		*list = append(*list, claim{property: p, value: value, line: e.Line})
	}
}

func (list *claims) addDigest(algorithm, digest *element) {
	if value := digest.Value(); value != "" {
		*list = append(*list, claim{property: checksum, value: value, line: digest.Line, algorithm: algorithm.Value()})
	}
}

// addResolution adds a sampling frequency, as pixels per inch.
func (list *claims) addResolution(p *property, numerator *element, denominator string, perInch float64) {
	n, errN := strconv.ParseFloat(numerator.Value(), 64)
	d, errD := strconv.ParseFloat(cmp.Or(denominator, "1"), 64)
	if errN == nil && errD == nil && d != 0 && perInch != 0 {
		*list = append(*list, claim{property: p, value: number(n / d * perInch), line: numerator.Line})
	}
}

// statedAt says where each family of record states each property.
var statedAt = map[family][]struct {
	path     string
	property *property
}{
	mix: {
		{mixObject + "fileSize", fileSize}, {mixObject + "byteOrder", byteOrder}, {mixObject + "Compression/compressionScheme", compression},
		{mixImage + "imageWidth", imageWidth}, {mixImage + "imageHeight", imageHeight},
		{mixImage + "PhotometricInterpretation/colorSpace", colorSpace}, {mixICCName, iccProfile}, {mixEncoding + "samplesPerPixel", samplesPerPixel},
	},
	audioMD: {
		{"fileData/audioDataEncoding", audioCodec}, {"fileData/bitsPerSample", audioBits}, {"fileData/dataRate", audioKilobits},
		{"fileData/samplingFrequency", kilohertz}, {"audioInfo/duration", duration}, {"audioInfo/numChannels", channels},
	},
	amd: {
		{"file_data/audio_data_encoding", audioCodec}, {"file_data/bits_per_sample", audioBits}, {"file_data/data_rate", audioKilobits},
		{"file_data/sampling_frequency", kilohertz}, {"audio_info/duration", duration}, {"audio_info/num_channels", channels},
	},
	videoMD: {
		{"fileData/size", fileSize}, {"fileData/duration", duration}, {"videoInfo/duration", duration}, {"fileData/compression/codecName", videoCodec},
		{"fileData/frame/pixelsHorizontal", frameWidth}, {"fileData/frame/pixelsVertical", frameHeight}, {"fileData/frame/frameRate", frameRate},
		{"videoInfo/frame/pixelsHorizontal", frameWidth}, {"videoInfo/frame/pixelsVertical", frameHeight}, {"videoInfo/frame/frameRate", frameRate},
		{"fileData/frameRate", frameRate}, {"fileData/sound", sound},
	},
	vmd: {
		{"file_data/compression/codec_name", videoCodec}, {"file_data/sound", sound}, {"video_info/duration", duration},
		{"video_info/frame/pixels_horizontal", frameWidth}, {"video_info/frame/pixels_vertical", frameHeight}, {"video_info/frame/frame_rate", frameRate},
	},
	textMD: {{"character_info/charset", charset}},
	premis: {{"objectCharacteristics/size", fileSize}},
}

// digestsAt says where each family of record gives checksums.
var digestsAt = map[family]struct{ path, algorithm, digest string }{
	mix:     {mixObject + "Fixity", "messageDigestAlgorithm", "messageDigest"},
	audioMD: {"fileData/messageDigest", "messageDigestAlgorithm", "messageDigest"},
	videoMD: {"fileData/messageDigest", "messageDigestAlgorithm", "messageDigest"},
	amd:     {"file_data/checksum", "checksum_type", "checksum_value"},
	vmd:     {"file_data/checksum", "checksum_type", "checksum_value"},
	premis:  {"objectCharacteristics/fixity", "messageDigestAlgorithm", "messageDigest"},
}

// recordClaims returns what a technical record states about its file.
func recordClaims(record *element, f family) []claim {
	if objects := record.All("object"); f == premis && len(objects) == 1 {
		record = objects[0]
	}
	switch {
	case record.Local == "file_data":
		record = &element{Children: []*element{record}}
	case strings.HasSuffix(record.Local, "SRC"), // about the source, not the file
		f == premis && len(record.All("objectCharacteristics")) > 1: // several layers, such as a file and its archive
		return nil
	}
	var list claims
	for _, at := range statedAt[f] {
		list.add(at.property, record.Find(at.path))
	}
	if at, ok := digestsAt[f]; ok {
		for _, e := range record.All(at.path) {
			list.addDigest(e.Find(at.algorithm), e.Find(at.digest))
		}
	}
	if f == mix {
		list.addMIX(record)
	}
	return list
}

func (list *claims) addMIX(record *element) {
	if name := record.Find(mixObject + "FormatDesignation/formatName"); strings.HasPrefix(name.Value(), "image/") {
		list.add(mimeClaim, name)
	}
	if bits := record.All(mixEncoding + "BitsPerSample/bitsPerSampleValue"); len(bits) > 0 {
		values := make([]string, len(bits))
		for i, e := range bits {
			values[i] = e.Value()
		}
		*list = append(*list, claim{property: uniformBits, value: strings.Join(values, ","), line: bits[0].Line})
	}
	// A file's tags give the resolution in the device's plane, which for a camera is not the object's.
	plane := record.Find(mixSpatial + "samplingFrequencyPlane").Value()
	if plane == "source object plane" || plane == "object plane" && record.Find(mixCapture+"DigitalCameraCapture") != nil {
		return
	}
	perInch := map[string]float64{"in.": 1, "cm": 2.54}[record.Find(mixSpatial+"samplingFrequencyUnit").Value()]
	x, y := record.Find(mixSpatial+"xSamplingFrequency"), record.Find(mixSpatial+"ySamplingFrequency")
	list.addResolution(xResolution, x.Find("numerator"), x.Find("denominator").Value(), perInch)
	list.addResolution(yResolution, y.Find("numerator"), y.Find("denominator").Value(), perInch)
}

// attributeClaims returns what the attributes of a METS file or mdRef state.
func attributeClaims(e *element) []claim {
	var list []claim
	for _, c := range []claim{
		{property: fileSize, value: e.Attr("SIZE")},
		{property: mimeClaim, value: e.Attr("MIMETYPE")},
		{property: checksum, value: e.Attr("CHECKSUM"), algorithm: e.Attr("CHECKSUMTYPE")},
	} {
		if c.line = e.Line; c.value != "" {
			list = append(list, c)
		}
	}
	return list
}

// areaClaims returns how large an area takes its file to be.
func areaClaims(area *element) (list []claim) {
	reach, _ := readArea(area)
	for p, value := range map[*property]float64{areaSeconds: reach.seconds, areaBytes: reach.bytes, areaRight: reach.x, areaBottom: reach.y} {
		if value > 0 {
			list = append(list, claim{property: p, value: number(value), line: area.Line})
		}
	}
	return list
}

func magClaims(f magFile) []claim {
	var list claims
	list.addDigest(&element{Text: "MD5"}, f.own.Find("md5"))
	list.add(fileSize, f.own.Find("filesize"))
	format := f.find("format")
	if packed := format.Find("compression").Value(); packed == "ZIP" || packed == "RAR" || packed == "GZ" {
		return list // the format is that of the unpacked text
	}
	list.add(mimeClaim, format.Find("mime"))
	switch f.section {
	case "img":
		if mime := format.Find("mime").Value(); mime != "application/pdf" && mime != "image/vnd.djvu" {
			list.addMAGImage(f)
		}
	case "audio":
		metrics := f.find("audio_metrics")
		list.add(duration, f.own.Find("audio_dimensions/duration"))
		list.add(kilohertz, metrics.Find("samplingfrequency"))
		list.add(audioBits, metrics.Find("bitpersample"))
		list.add(audioKilobits, metrics.Find("bitrate"))
		list.add(audioCodec, format.Find("compression"))
		list.add(channels, format.Find("channel_configuration"))
	case "video":
		metrics := f.find("video_metrics")
		list.add(duration, f.own.Find("video_dimensions/duration"))
		list.add(frameRate, metrics.Find("framerate"))
		size := metrics.Find("videosize")
		if width, height, ok := strings.Cut(size.Value(), "x"); ok {
			list = append(list, claim{property: frameWidth, value: width, line: size.Line}, claim{property: frameHeight, value: height, line: size.Line})
		}
	}
	return list
}

func (list *claims) addMAGImage(f magFile) {
	metrics := f.find("image_metrics")
	list.add(imageWidth, f.own.Find("image_dimensions/imagewidth"))
	list.add(imageHeight, f.own.Find("image_dimensions/imagelength"))
	list.add(imageBits, metrics.Find("bitpersample"))
	list.add(colorSpace, metrics.Find("photometricinterpretation"))
	list.add(compression, f.find("format").Find("compression"))
	if metrics.Find("samplingfrequencyplane").Value() == "3" { // the original's plane, as with microfilm
		return
	}
	perInch := map[string]float64{"2": 1, "3": 2.54}[metrics.Find("samplingfrequencyunit").Value()]
	list.addResolution(xResolution, metrics.Find("xsamplingfrequency"), "", perInch)
	list.addResolution(yResolution, metrics.Find("ysamplingfrequency"), "", perInch)
	ppi := cmp.Or(f.find("ppi"), f.find("dpi"))
	list.addResolution(xResolution, ppi, "", 1)
	list.addResolution(yResolution, ppi, "", 1)
}

func number(f float64) string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.3f", f), "0"), ".")
}
