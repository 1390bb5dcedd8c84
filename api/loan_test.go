package api_test

import (
	"bytes"
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"testing"
	"unsafe"
)

// block is the memory of a slice, up to its capacity, or of what a pointer points to.
type block struct {
	path   string
	memory []byte
}

func (b block) start() uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(b.memory))) }

// walk visits a value, and then all that a user can reach from it.
func walk(path string, v reflect.Value, visit func(path string, v reflect.Value)) {
	visit(path, v)
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if !v.IsNil() {
			walk(path, v.Elem(), visit)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			walk(fmt.Sprintf("%s[%d]", path, i), v.Index(i), visit)
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				walk(path+"."+field.Name, value, visit)
			}
		}
	default:
	}
}

func blocksOf(name string, value any) (blocks []block) {
	walk(name, reflect.ValueOf(value), func(path string, v reflect.Value) {
		count := 1
		switch {
		case v.Kind() == reflect.Slice:
			count = v.Cap()
		case v.Kind() != reflect.Pointer || v.IsNil():
			return
		}
		if size := count * int(v.Type().Elem().Size()); size > 0 {
			blocks = append(blocks, block{path, unsafe.Slice((*byte)(v.UnsafePointer()), size)})
		}
	})
	return blocks
}

// spoil overwrites each number and string with a sentinel.
func spoil(v reflect.Value) {
	walk("", v, func(_ string, v reflect.Value) {
		switch {
		case !v.CanSet():
		case v.CanInt():
			v.SetInt(-77)
		case v.CanFloat():
			v.SetFloat(-77)
		case v.Kind() == reflect.String:
			v.SetString("sentinel")
		}
	})
}

// loan records the memory that a test has passed to the library.
type loan struct {
	values []reflect.Value
	blocks []block
	before [][]byte
}

// lend returns a deep copy in which each slice is followed by spare capacity full of sentinels.
func lend[T any](l *loan, value T) T {
	lent := reflect.ValueOf(&value)
	walk("", lent.Elem(), func(_ string, v reflect.Value) {
		switch {
		case v.Kind() == reflect.Pointer && !v.IsNil():
			target := reflect.New(v.Type().Elem())
			target.Elem().Set(v.Elem())
			v.Set(target)
		case v.Kind() == reflect.Slice && !v.IsNil():
			// An append writes here only if all of it fits.
			capacity := 4*v.Len() + 64
			roomy := reflect.MakeSlice(v.Type(), capacity, capacity)
			spoil(roomy)
			reflect.Copy(roomy, v)
			v.Set(roomy.Slice(0, v.Len()))
		}
	})
	l.values = append(l.values, lent)
	for _, b := range blocksOf(fmt.Sprintf("the lent %T", value), value) {
		l.blocks = append(l.blocks, b)
		l.before = append(l.before, bytes.Clone(b.memory))
	}
	return value
}

// faults lists what has been written to, and the blocks that overlap among the loan and
// the results.
func (l *loan) faults(results ...any) (faults []string) {
	for i, b := range l.blocks {
		if !bytes.Equal(b.memory, l.before[i]) {
			faults = append(faults, b.path+" was changed")
		}
	}
	blocks := slices.Concat(l.blocks, blocksOf("result", results))
	slices.SortStableFunc(blocks, func(a, b block) int { return cmp.Compare(a.start(), b.start()) })
	for i := 1; i < len(blocks); i++ {
		if previous := blocks[i-1]; blocks[i].start() < previous.start()+uintptr(len(previous.memory)) {
			faults = append(faults, previous.path+" shares memory with "+blocks[i].path)
		}
	}
	return faults
}

// reuse overwrites all that was lent, as a caller may once a call has returned.
func (l *loan) reuse() {
	for _, v := range l.values {
		spoil(v)
	}
}

func TestALoanShowsEachKindOfFault(t *testing.T) {
	for name, misuse := range map[string]func([]int) any{
		"sort":   func(s []int) any { slices.Sort(s); return nil },
		"append": func(s []int) any { return len(append(s, 0)) },
		"delete": func(s []int) any { return len(slices.Delete(s, 0, 1)) },
		"return": func(s []int) any { return s[1:] },
		"halves": func(s []int) any { s = slices.Clone(s); return [][]int{s[:1], s[1:]} },
	} {
		var l loan
		result := misuse(lend(&l, []int{3, 1, 2}))
		if len(l.faults(result)) == 0 {
			t.Errorf("%s went unnoticed", name)
		}
	}
}
