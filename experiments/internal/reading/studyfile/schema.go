package studyfile

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	"optreport/experiments/solver"
)

// schema is the part of JSON Schema that the study file needs.
type schema struct {
	Dialect          string             `json:"$schema,omitempty"`
	Ref              string             `json:"$ref,omitempty"`
	Title            string             `json:"title,omitempty"`
	Description      string             `json:"description,omitempty"`
	Type             []string           `json:"type,omitempty"`
	Enum             []string           `json:"enum,omitempty"`
	Minimum          *float64           `json:"minimum,omitempty"`
	ExclusiveMinimum *float64           `json:"exclusiveMinimum,omitempty"`
	Maximum          *float64           `json:"maximum,omitempty"`
	ExclusiveMaximum *float64           `json:"exclusiveMaximum,omitempty"`
	AnyOf            []*schema          `json:"anyOf,omitempty"`
	AllOf            []*schema          `json:"allOf,omitempty"`
	Items            *schema            `json:"items,omitempty"`
	MinItems         int                `json:"minItems,omitempty"`
	MaxItems         int                `json:"maxItems,omitempty"`
	Properties       map[string]*schema `json:"properties,omitempty"`
	Additional       any                `json:"additionalProperties,omitempty"` // a *schema, or false
	Definitions      map[string]*schema `json:"definitions,omitempty"`
}

func reference(name string) *schema { return &schema{Ref: "#/definitions/" + name} }

// scalarSchema allows text for a number, since 1/2 and 10^-4 are text to YAML.
func scalarSchema() *schema { return &schema{Type: []string{"number", "string"}} }

func numberSchema(r solver.Range) *schema {
	s := scalarSchema()
	end := func(v float64, open bool, closedField, openField **float64) {
		switch {
		case r == (solver.Range{}) || math.IsInf(v, 0):
		case open:
			*openField = &v
		default:
			*closedField = &v
		}
	}
	end(r.Min, r.OpenMin, &s.Minimum, &s.ExclusiveMinimum)
	end(r.Max, r.OpenMax, &s.Maximum, &s.ExclusiveMaximum)
	return s
}

func listSchema(items *schema) *schema { return &schema{Type: []string{"array"}, Items: items} }

func severalSchema(item *schema) *schema { return &schema{AnyOf: []*schema{item, listSchema(item)}} }

func tupleSchema(items *schema, size int) *schema {
	list := listSchema(items)
	list.MinItems, list.MaxItems = size, size
	return &schema{AnyOf: []*schema{list, {Type: []string{"string"}}}}
}

func mapSchema(values *schema) *schema { return &schema{Type: []string{"object"}, Additional: values} }

func objectSchema[T any](keys []key[T]) *schema {
	object := &schema{Type: []string{"object"}, Properties: map[string]*schema{}, Additional: false}
	for _, k := range keys {
		property := *k.schema
		if property.Ref != "" { // a reference hides what stands beside it
			property = schema{AllOf: []*schema{k.schema}}
		}
		if property.Description = k.describe().Doc; k.Default != "" {
			property.Description += " Default: " + strings.TrimSuffix(k.Default, ".") + "."
		}
		object.Properties[k.Name] = &property
	}
	return object
}

// Schema returns the JSON Schema of a study file, in which `problem` suggests the given names.
func Schema(namedProblems []string) []byte {
	orEmpty := func(s *schema) *schema {
		s.Type = append(s.Type, "null")
		return s
	}
	root := objectSchema(topKeys())
	root.Dialect, root.Title = "http://json-schema.org/draft-07/schema#", "An optreport study"
	root.Definitions = map[string]*schema{
		"problem":      objectSchema(problemKeys()),
		"problem-name": {AnyOf: []*schema{{Enum: namedProblems}, scalarSchema()}},
		"point":        severalSchema(scalarSchema()),
		"start":        {AnyOf: []*schema{severalSchema(reference("point")), mapSchema(reference("point"))}},
		"data":         {AnyOf: []*schema{{Type: []string{"string"}}, listSchema(reference("point")), objectSchema(dataKeys())}},
		"defaults":     objectSchema(layerKeys(true)),
		"experiment":   orEmpty(objectSchema(experimentKeys())),
		"variant":      orEmpty(objectSchema(layerKeys(false))),
		"figure":       objectSchema(figureKeys()),
		"table":        objectSchema(tableKeys()),
		"expectation":  objectSchema(expectationKeys()),
	}
	text, _ := json.MarshalIndent(root, "", "  ") // these types always encode
	return append(text, '\n')
}

// Section is one group of keys.
type Section struct {
	Name, Title string
	Keys        []Key
}

func (k key[T]) describe() Key {
	if k.types != nil {
		k.Doc += " For " + strings.Join(k.types, ", ") + "."
	}
	return k.Key
}

func section[T any](name, title string, keys []key[T]) Section {
	s := Section{Name: name, Title: title}
	for _, k := range keys {
		s.Keys = append(s.Keys, k.describe())
	}
	return s
}

// Reference describes every key.
func Reference() []Section {
	settings := namesOf(settingKeys())
	own := slices.DeleteFunc(experimentKeys(), func(k key[Experiment]) bool { return slices.Contains(settings, k.Name) })
	return []Section{
		section("study", "The top level", documentKeys()),
		section("problems", "A problem", problemKeys()),
		section("experiments", "An experiment", own),
		section("settings", "Solver settings", settingKeys()),
		section("data", "Data", dataKeys()),
		section("figures", "A figure", figureKeys()),
		section("tables", "A table", tableKeys()),
		section("expect", "A condition of expect", expectationKeys()),
	}
}

// homes says where the keys of each section belong.
func homes() map[string]string {
	return map[string]string{
		"study": "at the top level", "problems": "in a problem", "experiments": "in an experiment or in `defaults`",
		"settings": "in an experiment or in `defaults`", "data": "in an entry of `data`", "figures": "in a figure",
		"tables": "in a table", "expect": "in a condition of `expect`",
	}
}
