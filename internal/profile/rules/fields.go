package rules

import (
	"cmp"
	"strings"
)

// fieldSet says which of the fields below a techMD fills in.
type fieldSet uint64

// field is an entry in ECO-MiC's list for a medium.
type field struct {
	family family
	paths  []string // any of them will do
}

const (
	mixObject   = "BasicDigitalObjectInformation/"
	mixImage    = "BasicImageInformation/BasicImageCharacteristics/"
	mixCapture  = "ImageCaptureMetadata/"
	mixSpatial  = "ImageAssessmentMetadata/SpatialMetrics/"
	mixEncoding = "ImageAssessmentMetadata/ImageColorEncoding/"
	mixICCName  = mixImage + "PhotometricInterpretation/ColorProfile/IccProfile/iccProfileName"
)

func listed(f family, paths ...string) field { return field{f, paths} }

// The facts that rules ask about by name take the first bits, and the table the rest.
const (
	hasObjectInfo fieldSet = 1 << iota
	hasImageInfo
	hasSourceInfo
	hasFileData
	hasPhysicalData
	hasSound
	firstListed = iota
)

var fields = []field{
	listed(mix, mixObject+"ObjectIdentifier/objectIdentifierType"),
	listed(mix, mixObject+"FormatDesignation/formatName"),
	listed(mix, mixObject+"byteOrder"),
	listed(mix, mixObject+"Compression/compressionScheme"),
	listed(mix, mixImage+"imageWidth"),
	listed(mix, mixImage+"imageHeight"),
	listed(mix, mixICCName),
	listed(mix, mixCapture+"GeneralCaptureInformation/dateTimeCreated"),
	listed(mix, mixCapture+"GeneralCaptureInformation/imageProducer"),
	listed(mix, mixCapture+"ScannerCapture/scannerManufacturer"),
	listed(mix, mixCapture+"ScannerCapture/ScannerModel/scannerModelName"),
	listed(mix, mixSpatial+"samplingFrequencyUnit"),
	listed(mix, mixSpatial+"xSamplingFrequency/numerator"),
	listed(mix, mixSpatial+"xSamplingFrequency/denominator"),
	listed(mix, mixSpatial+"ySamplingFrequency/numerator"),
	listed(mix, mixSpatial+"ySamplingFrequency/denominator"),
	listed(mix, mixEncoding+"BitsPerSample/bitsPerSampleValue"),
	listed(mix, mixEncoding+"samplesPerPixel"),

	listed(audioMD, "fileData/audioDataEncoding"),
	listed(audioMD, "fileData/bitsPerSample"),
	listed(audioMD, "fileData/dataRate"),
	listed(audioMD, "fileData/dataRateMode"),
	listed(audioMD, "fileData/formatName"),
	listed(audioMD, "fileData/formatNote"),
	listed(audioMD, "fileData/formatVersion"),
	listed(audioMD, "fileData/samplingFrequency"),
	listed(audioMD, "audioInfo/duration"),
	listed(audioMD, "audioInfo/numChannels"),
	listed(audioMD, "audioInfo/soundField"),

	listed(videoMD, "fileData/bitsPerSample"),
	listed(videoMD, "fileData/color"),
	listed(videoMD, "fileData/compression/codecName"),
	listed(videoMD, "fileData/compression/codecQuality"),
	listed(videoMD, "fileData/frame/pixelsHorizontal", "videoInfo/frame/pixelsHorizontal"),
	listed(videoMD, "fileData/frame/pixelsVertical", "videoInfo/frame/pixelsVertical"),
	listed(videoMD, "fileData/frameRate", "fileData/frame/frameRate", "videoInfo/frame/frameRate"),
	listed(videoMD, "fileData/format"),
	listed(videoMD, "fileData/signalFormat"),
	listed(videoMD, "fileData/sound"),
	listed(videoMD, "videoInfo/aspectRatio"),
	listed(videoMD, "videoInfo/duration", "fileData/duration"),

	listed(textMD, "character_info/charset"),
	listed(textMD, "character_info/byte_order"),
	listed(textMD, "character_info/byte_size"),
	listed(textMD, "character_info/linebreak"),
	listed(textMD, "markup_language", "markup_basis"),
	listed(textMD, "encoding/encoding_software"),
}

// missing names the listed fields of a family that the set lacks.
func (set fieldSet) missing(f family) []string {
	var names []string
	for i, field := range fields {
		if field.family == f && set&(1<<(firstListed+i)) == 0 {
			steps := strings.Split(field.paths[0], "/")
			name := steps[len(steps)-1]
			if name == "numerator" || name == "denominator" {
				name = steps[len(steps)-2] + "/" + name
			}
			names = append(names, name)
		}
	}
	return names
}

// sumUp keeps what the profiles and Options.Files need of a technical record.
func (c *checker) sumUp(s *section, record *element, f family) {
	for i, field := range fields {
		if field.family != f {
			continue
		}
		for _, path := range field.paths {
			if record.Find(path).Value() != "" {
				s.fields |= 1 << (firstListed + i)
			}
		}
	}
	note := func(bit fieldSet, present bool) {
		if present {
			s.fields |= bit
		}
	}
	switch f {
	case mix:
		note(hasObjectInfo, record.Find("BasicDigitalObjectInformation") != nil)
		note(hasImageInfo, record.Find("BasicImageInformation") != nil)
		note(hasSourceInfo, record.Find(mixCapture+"SourceInformation") != nil)
		s.codec = record.Find(mixObject + "Compression/compressionScheme").Value()
	case amd, vmd:
		data := fileData(record)
		note(hasFileData, data != nil)
		note(hasPhysicalData, record.Local == "physical_data" || record.Find("physical_data") != nil)
		s.codec = cmp.Or(s.codec, data.Find("compression/codec_name").Value(), data.Find("audio_data_encoding").Value())
	case videoMD:
		note(hasSound, record.Find("fileData/sound").Value() == "Yes")
	}
	if c.opts.Files {
		s.claims = append(s.claims, recordClaims(record, f)...)
	}
}

// fileData returns the file_data of AMD or VMD, which may stand alone.
func fileData(record *element) *element {
	if record.Local == "file_data" {
		return record
	}
	return record.Find("file_data")
}
