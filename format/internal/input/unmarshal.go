package input

import (
	"context"
	"encoding"
	"encoding/json"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Unmarshal fills the struct that target points to, by the json tags of its
// fields. Unlike encoding/json it heeds a context, stops at the first fault, names
// its line, and gives each list just the memory that it needs. It knows structs,
// pointers, slices, arrays, strings, integers and booleans, and refuses a key that is unknown.
// It calls visit for each member of an object that it stores.
func (v Value) Unmarshal(ctx context.Context, target any, visit func(key string, value Value)) error {
	u := unmarshaller{ctx: ctx, visit: visit, shapes: map[reflect.Type]*shape{}}
	return u.fill(v, reflect.ValueOf(target).Elem())
}

type unmarshaller struct {
	ctx    context.Context
	visit  func(key string, value Value)
	shapes map[reflect.Type]*shape
	values int
}

// shape lists the keys of a struct, and the field of each.
type shape struct {
	keys   []string
	fields [][]int
}

func (u *unmarshaller) shapeOf(t reflect.Type) *shape {
	if u.shapes[t] == nil {
		s := &shape{}
		for _, field := range reflect.VisibleFields(t) {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
				s.keys = append(s.keys, key)
				s.fields = append(s.fields, field.Index)
			}
		}
		u.shapes[t] = s
	}
	return u.shapes[t]
}

func (u *unmarshaller) fill(v Value, target reflect.Value) error {
	u.values++
	if u.values%CheckEvery == 0 && u.ctx.Err() != nil {
		return u.ctx.Err()
	}
	word, isWord := target.Addr().Interface().(encoding.TextUnmarshaler)
	kind := target.Kind()
	switch {
	case v.IsNull() && (kind == reflect.Slice || kind == reflect.Pointer):
		return nil
	case isWord:
		if err := word.UnmarshalText([]byte(v.Text())); err == nil {
			return nil
		}
	case kind == reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return u.fill(v, target.Elem())
	case kind == reflect.Struct:
		return u.fillStruct(v, target)
	case (kind == reflect.Slice || kind == reflect.Array) && v.IsArray():
		return u.fillList(v, target)
	case kind == reflect.String && v.IsString():
		target.SetString(strings.Clone(v.Text()))
		return nil
	case kind == reflect.Bool && (v.Raw == "true" || v.Raw == "false"):
		target.SetBool(v.Raw == "true")
		return nil
	case target.CanInt():
		if n, err := strconv.ParseInt(v.Raw, 10, target.Type().Bits()); err == nil {
			target.SetInt(n)
			return nil
		}
	}
	return v.misplaced()
}

func (v Value) misplaced() error {
	return v.Errorf("%s is not a value that the schema allows there", Quote(v.Raw))
}

func (u *unmarshaller) fillStruct(object Value, target reflect.Value) error {
	if own, ok := target.Addr().Interface().(json.Unmarshaler); ok {
		if object.IsNull() || own.UnmarshalJSON([]byte(object.Raw)) != nil {
			return object.misplaced()
		}
		return nil
	}
	if !object.IsObject() {
		return object.misplaced()
	}
	s := u.shapeOf(target.Type())
	for key, value := range object.Members() {
		i := slices.Index(s.keys, key)
		if i < 0 {
			return value.Errorf("the key %s is unknown; use one of %s",
				Quote(key), strings.Join(s.keys, ", "))
		}
		u.visit(key, value)
		if err := u.fill(value, target.FieldByIndex(s.fields[i])); err != nil {
			return err
		}
	}
	return nil
}

func (u *unmarshaller) fillList(array Value, target reflect.Value) error {
	length := 0
	kind := target.Type().Elem().Kind()
	for item := range array.Items() {
		if item.IsObject() != (kind == reflect.Struct) || item.IsString() != (kind == reflect.String) {
			return item.misplaced()
		}
		length++
	}
	if target.Kind() == reflect.Slice {
		target.Set(reflect.MakeSlice(target.Type(), length, length))
	} else if target.Len() != length {
		return array.misplaced()
	}
	i := 0
	for item := range array.Items() {
		if err := u.fill(item, target.Index(i)); err != nil {
			return err
		}
		i++
	}
	return nil
}
