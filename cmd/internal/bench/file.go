package bench

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

const byteOrderMark = "\ufeff"

// ReadFile reads a campaign file. The campaign is still to be resolved.
func ReadFile(path string) (*Campaign, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte(byteOrderMark))
	c := New()
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(c)
	if c.FormatVersion != fileFormatVersion {
		return nil, fmt.Errorf("%s: format_version is %d; only %d can be read", path, c.FormatVersion, fileFormatVersion)
	}
	offset := decoder.InputOffset()
	if err != nil {
		offset, err = explain(err, text)
	} else if _, more := decoder.Token(); !errors.Is(more, io.EOF) {
		err = errors.New("there is more after the campaign")
	}
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", path, 1+bytes.Count(text[:offset], []byte("\n")), err)
	}
	if !filepath.IsAbs(c.Base) {
		c.Base, err = filepath.Abs(filepath.Join(filepath.Dir(path), c.Base))
	}
	return c, err
}

// explain puts the decoder's error in the file's terms, and finds its place.
func explain(err error, text []byte) (offset int64, explained error) {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return syntax.Offset, err
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		wanted := cmp.Or(map[reflect.Kind]string{
			reflect.Slice: "a list", reflect.Struct: "an object", reflect.String: "a string", reflect.Bool: "true or false", reflect.Float64: "a number",
		}[wrong.Type.Kind()], "a whole number from 0")
		return wrong.Offset, errors.New(strings.TrimPrefix(wrong.Field+": give "+wanted, ": "))
	}
	if quoted, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
		name, _ := strconv.Unquote(quoted)
		offset = int64(max(bytes.Index(text, []byte(quoted)), 0))
		if nearest := nearestField(name); nearest != name {
			return offset, fmt.Errorf("unknown field %s; the nearest is %q", quoted, nearest)
		}
		return offset, fmt.Errorf("the field %s does not belong here", quoted)
	}
	return int64(len(text)), errors.New("the file ends before the campaign does")
}

func nearestField(name string) string {
	var known []string
	for _, kind := range []reflect.Type{reflect.TypeFor[Campaign](), reflect.TypeFor[Method](), reflect.TypeFor[Instance]()} {
		for field := range kind.Fields() {
			known = append(known, field.Tag.Get("json"))
		}
	}
	return slices.MinFunc(known, func(a, b string) int {
		return levenshtein.ComputeDistance(name, a) - levenshtein.ComputeDistance(name, b)
	})
}
