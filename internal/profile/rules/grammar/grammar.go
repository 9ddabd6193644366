// Package grammar checks the structure of a document without its XML Schema:
// which elements and attributes stand where, in what order, and with what values.
//
// Each vocabulary is a table in this folder, in a notation of one definition a
// line, continued on indented lines:
//
//	namespace PREFIX URI   "-" is the prefix of names that have none
//	roots NAME...          the elements that a document may start with
//	tolerated NAME...      attributes that are let pass on any element
//	name : BASE a|b c|d    a closed list of values of a built-in type
//	name : pattern REGEXP
//	name = ITEM...         an element's content
//
// An item is one of these:
//
//	prefix/child:type?     a child, in order; ? * + as usual, ++ for two or more.
//	                       The type defaults to the definition of the same name, else to any text
//	^child:type?           a child that may also alternate with the one before
//	@prefix/name:type!     an attribute; ! makes it required
//	@other                 any attribute from another namespace
//	.type                  text of that type
//	&name                  the items of another definition
//	|                      starts another possible list of children
//	~                      the children may come in any order
//
// The type "any" leaves an element unchecked.
package grammar

import (
	"embed"
	"fmt"
	"regexp"
	"strings"
	"sync"
)

//go:embed *.txt
var tables embed.FS

// Grammar is the structure of one vocabulary.
type Grammar struct {
	Namespace string
	roots     []particle
	tolerated []string
}

// All returns every grammar by its namespace. The map is shared: never change it.
var All = sync.OnceValue(func() map[string]*Grammar {
	all := map[string]*Grammar{}
	files, _ := tables.ReadDir(".") // embedded, so neither call can fail
	for _, f := range files {
		text, _ := tables.ReadFile(f.Name())
		g := compile(string(text))
		all[g.Namespace] = g
	}
	return all
})

// model is what an element may hold.
type model struct {
	unchecked  bool
	text       *simple // nil where only children or nothing may stand
	choices    [][]particle
	anyOrder   bool
	attributes []particle
	otherAttrs bool
}

// particle is a child or an attribute.
type particle struct {
	space, local      string
	required, repeats bool
	twice             bool // it is required at least twice
	alternates        bool // with the one before
	model             *model
}

type compiler struct {
	spaces      map[string]string
	definitions map[string][]string
	models      map[string]*model
}

// compile panics on a fault in a table, which every test of this package would show.
func compile(table string) *Grammar {
	c := compiler{spaces: map[string]string{}, definitions: map[string][]string{}, models: map[string]*model{"any": {unchecked: true}}}
	for name, t := range builtins {
		c.models[name] = &model{text: t}
	}
	var roots, tolerated []string
	for line := range strings.Lines(strings.ReplaceAll(table, "\n ", " ")) {
		switch words := strings.Fields(line); {
		case len(words) == 0 || words[0] == "#":
		case words[0] == "namespace":
			c.spaces[words[1]] = words[2]
		case words[0] == "roots":
			roots = words[1:]
		case words[0] == "tolerated":
			tolerated = words[1:]
		case words[1] == "=":
			c.definitions[words[0]], c.models[words[0]] = words[2:], &model{choices: [][]particle{nil}}
		case words[2] == "pattern":
			form := regexp.MustCompile("^(?:" + words[3] + ")$")
			c.models[words[0]] = &model{text: &simple{want: strings.Join(words[4:], " "), valid: form.MatchString, exact: true}}
		default:
			values := strings.ReplaceAll(strings.Join(words[3:], " "), "| ", "|")
			c.models[words[0]] = &model{text: closedList(builtins[words[2]], strings.Split(values, "|"))}
		}
	}
	for name, items := range c.definitions {
		c.fill(c.models[name], items)
	}
	g := &Grammar{Namespace: c.spaces["-"], tolerated: tolerated}
	for _, root := range roots {
		g.roots = append(g.roots, c.particle(root, g.Namespace))
	}
	return g
}

func (c *compiler) fill(m *model, items []string) {
	for _, item := range items {
		switch {
		case item == "|":
			m.choices = append(m.choices, nil)
		case item == "~":
			m.anyOrder = true
		case item == "@other":
			m.otherAttrs = true
		case item[0] == '@':
			p := c.particle(strings.TrimSuffix(item[1:], "!"), "")
			if p.required = strings.HasSuffix(item, "!"); p.model.text == nil {
				p.model = c.models["string"] // it only shares its name with an element
			}
			m.attributes = append(m.attributes, p)
		case item[0] == '.':
			m.text = c.model(item[1:]).text
		case item[0] == '&':
			c.model(item[1:])
			c.fill(m, c.definitions[item[1:]])
		default:
			last := &m.choices[len(m.choices)-1]
			*last = append(*last, c.particle(item, c.spaces["-"]))
		}
	}
}

func (c *compiler) particle(item, space string) particle {
	bare := strings.TrimRight(item, "?*+")
	count := item[len(bare):]
	name, kind, typed := strings.Cut(strings.TrimPrefix(bare, "^"), ":")
	if prefix, local, ok := strings.Cut(name, "/"); ok {
		space, name = c.spaces[prefix], local
	}
	p := particle{space: space, local: name, required: count != "?" && count != "*", repeats: count != "" && count != "?", twice: count == "++"}
	p.alternates = item[0] == '^'
	switch {
	case typed:
		p.model = c.model(kind)
	case c.models[name] != nil:
		p.model = c.models[name]
	default:
		p.model = c.models["string"]
	}
	return p
}

func (c *compiler) model(name string) *model {
	if c.models[name] == nil {
		panic(fmt.Sprintf("the grammar of %s does not define %s", c.spaces["-"], name))
	}
	return c.models[name]
}
