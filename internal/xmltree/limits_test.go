package xmltree

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestLimitsAreMetExactly(t *testing.T) {
	numbered := func(format string, from, to int) string {
		var b strings.Builder
		for i := from; i < to; i++ {
			fmt.Fprintf(&b, format, i)
		}
		return b.String()
	}
	for _, c := range []struct {
		says     string
		limit    int
		document func(n int) string
	}{
		{"nested more than 256", 256, func(n int) string { return strings.Repeat("<a>", n) + strings.Repeat("</a>", n) }},
		{"more than 1024 attributes", 1024, func(n int) string { return "<a" + numbered(" b%d=''", 0, n) + "/>" }},
		{"or namespaces", 1024, func(n int) string {
			return "<a" + numbered(" xmlns:p%d='u'", 0, 600) + "><b" + numbered(" xmlns:p%d='u'", 600, n) + "/></a>"
		}},
		{"at most 1024 bytes", 1024, func(n int) string {
			return `<!DOCTYPE a [<!ENTITY e "` + strings.Repeat("x", n) + `">]><a>&e;</a>`
		}},
	} {
		if _, err := Parse(strings.NewReader(c.document(c.limit))); err != nil {
			t.Errorf("%s, at the limit: %v", c.says, err)
		}
		_, err := Parse(strings.NewReader(c.document(c.limit + 1)))
		if e, ok := errors.AsType[*Error](err); !ok || !e.Unsupported || !strings.Contains(e.Message, c.says) {
			t.Errorf("%s, past the limit: %v", c.says, err)
		}
	}
}

func TestLimitOnSizeCountsWhatEntitiesAdd(t *testing.T) {
	s := newScanner(strings.NewReader(`<!DOCTYPE a [<!ENTITY e "` + strings.Repeat("x", 1024) + `">]><a>` + strings.Repeat("&e;", 100) + "</a>"))
	s.size = MaxBytes - 50<<10
	var err error
	for err == nil {
		_, err = s.next()
	}
	if e, ok := errors.AsType[*Error](err); !ok || !e.Unsupported {
		t.Errorf("100 KiB of entities, with room for 50: %v", err)
	}
}
