package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// Workbook is an .ods file, or an .xlsx file, whose sheets are read on demand.
//
// It is not read with excelize, whose stream of rows tells neither text from numbers nor a
// damaged sheet from a short one, and whose other calls take memory for every empty cell.
type Workbook struct {
	file  string
	parts map[string]*zip.File
	Tabs  []Tab
	// texts are the strings that the sheets share, and formats are indexed by a cell's style.
	texts   []string
	formats []numberFormat
	// formatUnits has the units that formats show. Its first entry has none.
	formatUnits []Units
	// sheets has those that were read.
	sheets map[Tab]*Sheet
	// epoch is the day that has the number 0.
	epoch time.Time
	// stale is set by a library that leaves the formulas for a spreadsheet program to calculate.
	stale bool
	// unpacked counts the bytes of the parts that were opened.
	unpacked uint64
}

// Tab names a sheet.
type Tab struct {
	Title, part string
	Hidden      bool
}

const (
	zipMagic = "PK\x03\x04"
	// CompoundMagic starts Excel's old format, and also an encrypted .xlsx file.
	CompoundMagic = "\xd0\xcf\x11\xe0"
	saveAsXLSX    = "save it as .xlsx or CSV"
)

var errCompound = errors.New("this is an .xls workbook or one with a password, which cannot be read; " + saveAsXLSX + ", without a password")

func openWorkbook(file string, data []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	b := &Workbook{file: file, parts: map[string]*zip.File{}, formatUnits: []Units{{}}, sheets: map[Tab]*Sheet{}, epoch: usualEpoch}
	for _, part := range archive.File {
		b.parts[partKey(part.Name)] = part
	}
	switch main := b.mainPart(); {
	case b.parts["mimetype"] != nil && b.parts["content.xml"] != nil:
		return b, b.readOpenDocument()
	case b.parts["xl/workbook.bin"] != nil || path.Ext(main) == ".bin":
		return nil, errors.New("this is a binary workbook (.xlsb), which cannot be read; " + saveAsXLSX)
	case b.parts["index/document.iwa"] != nil:
		return nil, errors.New("this is a Numbers file, which cannot be read; " + saveAsXLSX)
	case b.parts[main] == nil:
		return nil, errors.New("this is a zip archive, but no .xlsx workbook; unpack it first")
	default:
		if err = b.readIndex(main); err == nil && b.Tabs == nil {
			err = errors.New("this is an Office file with no sheets, so it is no workbook")
		}
		return b, err
	}
}

// The days that spreadsheets count from.
var usualEpoch, macEpoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)

// mainPart is the one that the package's relationships name (ECMA-376, part 2), or else the usual one.
func (b *Workbook) mainPart() string {
	main := "xl/workbook.xml"
	_ = b.scan("_rels/.rels", func(_ *xml.Decoder, element xml.StartElement) error {
		if path.Base(attribute(element, "Type")) == "officeDocument" {
			main = partKey(attribute(element, "Target"))
		}
		return nil
	})
	return main
}

// formatOf returns the index of some units among formatUnits.
func (b *Workbook) formatOf(units Units) uint16 {
	at := slices.Index(b.formatUnits, units)
	if at < 0 && len(b.formatUnits) <= math.MaxUint8 { // no real workbook has as many
		at, b.formatUnits = len(b.formatUnits), append(b.formatUnits, units)
	}
	return uint16(max(at, 0))
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(path.Clean(strings.ReplaceAll(name, `\`, "/")), "/"))
}

// readIndex finds the sheets, and reads the strings and styles that they share.
func (b *Workbook) readIndex(main string) error {
	parts := map[string]string{} // by the id of a relationship, and by the last word of its type
	err := b.scan(path.Join(path.Dir(main), "_rels", path.Base(main)+".rels"), func(_ *xml.Decoder, element xml.StartElement) error {
		if target := attribute(element, "Target"); target != "" {
			if !path.IsAbs(target) {
				target = path.Join(path.Dir(main), target)
			}
			parts[attribute(element, "Id")], parts["/"+path.Base(attribute(element, "Type"))] = target, target
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = b.scan(main, func(_ *xml.Decoder, element xml.StartElement) error {
		if fromMac, _ := strconv.ParseBool(attribute(element, "date1904")); fromMac {
			b.epoch = macEpoch
		}
		if element.Name.Local == "calcPr" {
			b.stale, _ = strconv.ParseBool(attribute(element, "fullCalcOnLoad"))
		}
		if element.Name.Local != "sheet" {
			return nil
		}
		if len(b.Tabs) == maxWorkbookSheets {
			return fmt.Errorf("more than the limit of %d sheets", maxWorkbookSheets)
		}
		hidden := cmp.Or(attribute(element, "state"), "visible") != "visible"
		b.Tabs = append(b.Tabs, Tab{attribute(element, "name"), parts[attribute(element, "id")], hidden})
		return nil
	})
	if part := parts["/sharedStrings"]; err == nil && b.parts[partKey(part)] != nil {
		err = b.scan(part, b.readSharedText)
	}
	if part := parts["/styles"]; err == nil && part != "" {
		err = b.readFormats(part)
	}
	return err
}

// scan calls visit at the start of each element of a part that visit has not consumed.
func (b *Workbook) scan(name string, visit func(*xml.Decoder, xml.StartElement) error) error {
	part := b.parts[partKey(name)]
	if part == nil {
		return fmt.Errorf("the workbook is damaged: it lacks the part %s", source.Quote(name))
	}
	// archive/zip refuses a part that turns out longer than it was announced.
	size := part.UncompressedSize64
	if b.unpacked += size; size > source.MaxFileBytes || b.unpacked > source.MaxFileBytes {
		return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", source.MaxFileBytes>>20)
	}
	if size > HarmlessPartBytes && size/maxPackingRatio > part.CompressedSize64 {
		return fmt.Errorf("the part %s unpacks to more than %d times its size, as no real workbook does", source.Quote(name), maxPackingRatio)
	}
	content, err := part.Open()
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %s: %w", source.Quote(name), err)
	}
	defer func() { _ = content.Close() }() // nothing was written
	for decoder := xml.NewDecoder(content); err == nil; {
		var token xml.Token
		if token, err = decoder.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if element, ok := token.(xml.StartElement); ok {
			err = visit(decoder, element)
		}
	}
	return fmt.Errorf("cannot read the workbook's part %s: %w", source.Quote(name), err)
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (b *Workbook) readSharedText(decoder *xml.Decoder, element xml.StartElement) error {
	if element.Name.Local != "si" {
		return nil
	}
	if len(b.texts) == maxSheetCells {
		return fmt.Errorf("more than the limit of %d strings", maxSheetCells)
	}
	var text richText
	err := decoder.DecodeElement(&text, &element)
	b.texts = append(b.texts, text.String())
	return err
}
