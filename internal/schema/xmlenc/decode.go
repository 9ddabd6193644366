package xmlenc

import (
	"encoding/xml"
	"fmt"
	"reflect"

	"github.com/techmd/techmd/internal/xmltree"
)

var nodesType = reflect.TypeFor[[]Node]()

// Decode fills the struct that v points at from a tree, by the tags that Encode
// writes it by. Elements and attributes that it has no field for are passed
// over, and so are fields of an interface type; a []Node takes every child.
func Decode(root *xmltree.Element, v any) error {
	value := reflect.ValueOf(v).Elem()
	if name := planOf(value.Type()).name; !root.Is(name.Space, name.Local) {
		return fmt.Errorf("its root is %s in %q, not %s in %q", root.Local, root.Space, name.Local, name.Space)
	}
	return decodeStruct(root, value)
}

func decodeStruct(e *xmltree.Element, v reflect.Value) error {
	p := planOf(v.Type())
	for i := range p.fields {
		f := &p.fields[i]
		var err error
		switch f.role {
		case asAttr:
			if text, ok := e.Lookup(f.name.Space, f.name.Local); ok {
				err = setText(slot(v.FieldByIndex(f.index)), text, e)
			}
		case asText:
			err = setText(slot(v.FieldByIndex(f.index)), e.Text, e)
		case asElement:
			err = decodeField(e, f.parents, f.name, v.FieldByIndex(f.index))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func decodeField(parent *xmltree.Element, path []string, name xml.Name, v reflect.Value) error {
	for _, e := range parent.Children {
		var err error
		switch {
		case len(path) > 0:
			if e.Local == path[0] {
				err = decodeField(e, path[1:], name, v)
			}
		case v.Type() == nodesType:
			v.Set(reflect.Append(v, reflect.ValueOf(treeNode(e))))
		case e.Local == name.Local && (name.Space == "" || name.Space == e.Space) && v.Kind() != reflect.Interface:
			if to := slot(v); to.Kind() == reflect.Struct {
				err = decodeStruct(e, to)
			} else {
				err = setText(to, e.Text, e)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func setText(v reflect.Value, text string, at *xmltree.Element) error {
	if v.Kind() != reflect.String {
		text = xmltree.Trim(text)
	}
	if err := setScalar(v, text); err != nil {
		return fmt.Errorf("line %d: %s: %w", at.Line, at.Local, err)
	}
	return nil
}

func treeNode(e *xmltree.Element) Node {
	n := Node{XMLName: xml.Name{Space: e.Space, Local: e.Local}, Attrs: make([]xml.Attr, 0, len(e.Attrs))}
	for _, a := range e.Attrs {
		if a.Space != xmltree.XMLNS {
			n.Attrs = append(n.Attrs, xml.Attr{Name: xml.Name{Space: a.Space, Local: a.Local}, Value: a.Value})
		}
	}
	for _, child := range e.Children {
		n.Children = append(n.Children, treeNode(child))
	}
	return n
}
