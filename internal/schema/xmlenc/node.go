package xmlenc

import (
	"encoding/xml"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"sync"
)

// Node is an element of attributes and children, with no text. It stores a
// struct under its JSON names, so that the model needs no XML tags: a scalar
// or a list of numbers is an attribute, anything else a child.
type Node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Children []Node     `xml:",any"`
}

// EncodeXML writes the node.
func (n Node) EncodeXML(e *Encoder) {
	e.Start(n.XMLName)
	for _, a := range n.Attrs {
		e.Attr(a.Name, a.Value)
	}
	for _, child := range n.Children {
		child.EncodeXML(e)
	}
	e.End()
}

type namedField struct {
	name  string
	index []int
}

// namedFields caches the JSON names of struct types.
var namedFields sync.Map

func namedFieldsOf(t reflect.Type) []namedField {
	if fields, ok := namedFields.Load(t); ok {
		return fields.([]namedField)
	}
	var fields []namedField
	for _, sf := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(sf.Tag.Get("json"), ","); name != "" && name != "-" {
			fields = append(fields, namedField{name, sf.Index})
		}
	}
	namedFields.Store(t, fields)
	return fields
}

// NodeOf stores the struct v.
func NodeOf(name xml.Name, v any) Node {
	return nodeOf(name, reflect.Indirect(reflect.ValueOf(v)))
}

func nodeOf(name xml.Name, v reflect.Value) Node {
	n := Node{XMLName: name}
	if v.Kind() == reflect.String {
		n.Attrs = []xml.Attr{{Name: xml.Name{Local: "value"}, Value: v.String()}}
		return n
	}
	var room [24]xml.Attr // so that the attributes are allocated once
	attrs := room[:0]
	for _, f := range namedFieldsOf(v.Type()) {
		value, local := v.FieldByIndex(f.index), xml.Name{Local: f.name}
		if value.IsZero() {
			continue
		}
		switch value = reflect.Indirect(value); {
		case value.Kind() == reflect.Struct:
			n.Children = append(n.Children, nodeOf(local, value))
		case value.Kind() != reflect.Slice:
			attrs = append(attrs, xml.Attr{Name: local, Value: scalar(value)})
		case isChild(value.Type().Elem()):
			for i := range value.Len() {
				n.Children = append(n.Children, nodeOf(local, value.Index(i)))
			}
		default:
			numbers := make([]string, value.Len())
			for i := range numbers {
				numbers[i] = scalar(value.Index(i))
			}
			attrs = append(attrs, xml.Attr{Name: local, Value: strings.Join(numbers, " ")})
		}
	}
	n.Attrs = append(n.Attrs, attrs...)
	return n
}

func isChild(t reflect.Type) bool { return t.Kind() == reflect.Struct || t.Kind() == reflect.String }

// Decode fills the struct that v points at. Names that it lacks are passed
// over, so that a later release can store more.
func (n Node) Decode(v any) error {
	return n.decode(reflect.ValueOf(v).Elem())
}

func (n Node) decode(v reflect.Value) error {
	if v.Kind() == reflect.String && len(n.Attrs) > 0 {
		v.SetString(n.Attrs[len(n.Attrs)-1].Value)
		return nil
	}
	if v.Kind() != reflect.Struct {
		return fmt.Errorf("the element %s is out of place", n.XMLName.Local)
	}
	for _, f := range namedFieldsOf(v.Type()) {
		for _, a := range n.Attrs {
			if a.Name.Local != f.name || a.Name.Space != "" {
				continue
			}
			if err := setScalar(v.FieldByIndex(f.index), a.Value); err != nil {
				return fmt.Errorf("%s/@%s: %w", n.XMLName.Local, f.name, err)
			}
		}
		for _, child := range n.Children {
			if child.XMLName.Local != f.name {
				continue
			}
			if err := child.decode(slot(v.FieldByIndex(f.index))); err != nil {
				return err
			}
		}
	}
	return nil
}

// slot returns where the next value of a field goes.
func slot(v reflect.Value) reflect.Value {
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return v.Elem()
	case reflect.Slice:
		v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
		return v.Index(v.Len() - 1)
	}
	return v
}

func setScalar(v reflect.Value, text string) error {
	if v.Kind() == reflect.Slice {
		for word := range strings.FieldsSeq(text) {
			if err := setScalar(slot(v), word); err != nil {
				return err
			}
		}
		return nil
	}
	switch v = slot(v); {
	case v.Kind() == reflect.String:
		v.SetString(text)
		return nil
	case v.Kind() == reflect.Bool:
		b, err := strconv.ParseBool(text)
		v.SetBool(b)
		return err
	case v.CanInt():
		i, err := strconv.ParseInt(text, 10, v.Type().Bits())
		v.SetInt(i)
		return err
	case v.CanUint():
		u, err := strconv.ParseUint(text, 10, v.Type().Bits())
		v.SetUint(u)
		return err
	case v.CanFloat() && !strings.ContainsAny(text, "nN"): // NaN and Inf are no facts
		f, err := strconv.ParseFloat(text, v.Type().Bits())
		v.SetFloat(f)
		return err
	}
	return fmt.Errorf("%q is not a %s", text, v.Type())
}
