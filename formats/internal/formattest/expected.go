package formattest

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/media"
)

// tolerances are for values that independent tools round in their own ways.
// A value agrees when it is within either bound.
var tolerances = map[string]struct{ absolute, relative float64 }{
	"duration":           {0.06, 0.01},
	"video.frame_rate":   {0.01, 0},
	"video.aspect_ratio": {0, 0.01},
	"image.x_ppi":        {0, 0.005},
	"image.y_ppi":        {0, 0.005},
}

// notCompared are keys of an expected line that are not facts from a parser.
var notCompared = []string{"path", "note", "size", "md5", "sha256"}

// Agree fails the test unless info has every value in want, a JSON object in
// the vocabulary of `inspect --json`. A missing key asserts nothing; null
// asserts that the value is left out.
func Agree(t testing.TB, info media.Info, want string) {
	t.Helper()
	wanted, got := flatten(t, []byte(want)), flatten(t, []byte(Describe(info)))
	compared := 0
	for _, key := range slices.Sorted(maps.Keys(wanted)) {
		if slices.Contains(notCompared, key) {
			continue
		}
		if compared++; !agrees(key, wanted[key], got[key]) {
			t.Errorf("%s: want %s, got %s in %s", key, wanted[key], orNull(got[key]), Describe(info))
		}
	}
	if compared == 0 {
		t.Errorf("%s asserts nothing", want)
	}
}

// flatten gives every value of a JSON object, at every depth, under its dotted key.
func flatten(t testing.TB, object []byte) map[string]json.RawMessage {
	t.Helper()
	var members map[string]json.RawMessage
	if err := json.Unmarshal(object, &members); err != nil {
		t.Fatalf("%s: %v", object, err)
	}
	flat := maps.Clone(members)
	for key, value := range members {
		var items []json.RawMessage
		if bytes.HasPrefix(value, []byte("{")) {
			items = append(items, value)
		} else if !isListOfObjects(value) || json.Unmarshal(value, &items) != nil {
			continue
		}
		for i, item := range items {
			prefix := key + "."
			if value[0] == '[' {
				prefix += strconv.Itoa(i) + "."
			}
			for k, v := range flatten(t, item) {
				flat[prefix+k] = v
			}
		}
	}
	return flat
}

func isListOfObjects(value []byte) bool {
	rest, isList := bytes.CutPrefix(value, []byte("["))
	return isList && bytes.HasPrefix(bytes.TrimSpace(rest), []byte("{"))
}

func orNull(value json.RawMessage) json.RawMessage {
	if value == nil {
		return json.RawMessage("null")
	}
	return value
}

func agrees(key string, want, got json.RawMessage) bool {
	var w, g any
	if json.Unmarshal(want, &w) != nil || json.Unmarshal(orNull(got), &g) != nil {
		return false
	}
	switch w := w.(type) {
	case map[string]any: // its members are compared under their own keys
		return g != nil
	case []any:
		if list, ok := g.([]any); ok && isListOfObjects(want) {
			return len(list) == len(w)
		}
	case float64:
		number, ok := g.(float64)
		bound := tolerances[key]
		return ok && math.Abs(number-w) <= max(bound.absolute, max(bound.relative, 1e-14)*math.Abs(w))
	case string:
		// Tools leave out the fraction and the offset that may follow a time.
		if text, ok := g.(string); ok && key == "capture.created" {
			return strings.HasPrefix(text, w)
		}
	}
	return reflect.DeepEqual(w, g)
}
