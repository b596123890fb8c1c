package keys

import (
	"strings"

	"optreport/internal/lists"
)

// Schema is the part of JSON Schema that the study file needs.
type Schema struct {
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
	AnyOf            []*Schema          `json:"anyOf,omitempty"`
	AllOf            []*Schema          `json:"allOf,omitempty"`
	Items            *Schema            `json:"items,omitempty"`
	MinItems         int                `json:"minItems,omitempty"`
	MaxItems         int                `json:"maxItems,omitempty"`
	Properties       map[string]*Schema `json:"properties,omitempty"`
	Additional       any                `json:"additionalProperties,omitempty"` // a *Schema, or false
	Definitions      map[string]*Schema `json:"definitions,omitempty"`
}

// Ref refers to one of the definitions at the root.
func Ref(name string) *Schema { return &Schema{Ref: "#/definitions/" + name} }

// ScalarSchema allows text for a number, since 1/2 and 10^-4 are text to YAML.
func ScalarSchema() *Schema { return &Schema{Type: []string{"number", "string"}} }

func ListSchema(items *Schema) *Schema { return &Schema{Type: []string{"array"}, Items: items} }

func SeveralSchema(item *Schema) *Schema { return &Schema{AnyOf: []*Schema{item, ListSchema(item)}} }

func tupleSchema(items *Schema, size int) *Schema {
	list := ListSchema(items)
	list.MinItems, list.MaxItems = size, size
	return &Schema{AnyOf: []*Schema{list, {Type: []string{"string"}}}}
}

func MapSchema(values *Schema) *Schema { return &Schema{Type: []string{"object"}, Additional: values} }

// ObjectSchema describes a mapping that has these keys and no other.
func ObjectSchema[T any](keys []Key[T]) *Schema {
	object := &Schema{Type: []string{"object"}, Properties: map[string]*Schema{}, Additional: false}
	for _, k := range keys {
		property := *k.Schema
		if property.Ref != "" { // a reference hides what stands beside it
			property = Schema{AllOf: []*Schema{k.Schema}}
		}
		if property.Description = k.describe().Doc; k.Default != "" {
			property.Description += " Default: " + strings.TrimSuffix(k.Default, ".") + "."
		}
		object.Properties[k.Name] = &property
	}
	return object
}

// Section is one group of keys.
type Section struct {
	Name, Title string
	// Home says where they belong, as in "in a problem".
	Home string
	Keys []Description
}

func (k Key[T]) describe() Description {
	if k.types != nil {
		k.Doc += " For " + strings.Join(k.types, ", ") + "."
	}
	return k.Description
}

func NewSection[T any](name, title, home string, keys []Key[T]) Section {
	return Section{name, title, home, lists.Map(keys, Key[T].describe)}
}
