package workbook

import (
	"path"
	"strings"
)

// relationship leads from one part of the package to another.
type relationship struct{ id, kind, part string }

// relationships reads those of a part, or of the package if part is empty.
func (w *workbook) relationships(part string) (found []relationship, err error) {
	folder, name := path.Split(part)
	err = w.walk(folder+"_rels/"+name+".rels", func(e *element) error {
		target := strings.ReplaceAll(e.attribute("Target"), `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join("/", folder, target)
		}
		// Strict and transitional workbooks differ only before the last word of a type.
		kind := path.Base(e.attribute("Type"))
		found = append(found, relationship{e.attribute("Id"), kind, path.Clean(target)[1:]})
		return nil
	})
	return found, err
}

// mainPart finds the part that lists the sheets.
func (w *workbook) mainPart() (string, error) {
	main := "xl/workbook.xml"
	if w.find("_rels/.rels") != nil {
		related, err := w.relationships("")
		if err != nil {
			return "", err
		}
		for _, r := range related {
			if r.kind == "officeDocument" && w.find(r.part) != nil {
				main = r.part
			}
		}
	}
	for _, other := range [][2]string{
		{"content.xml", "an OpenDocument file, such as .ods"},
		{"xl/workbook.bin", "a binary .xlsb workbook"},
		{"word/document.xml", "a Word document"},
		{"ppt/presentation.xml", "a PowerPoint file"},
		{"Index/Document.iwa", "an Apple Numbers file"},
		{"format.npy", "a SciPy .npz file"},
		{"arr_0.npy", "a NumPy .npz file"},
	} {
		if w.find(other[0]) != nil {
			return "", w.errorf("this is %s, which rmaopt does not read; save it as .xlsx or CSV",
				other[1])
		}
	}
	if w.find(main) == nil {
		return "", w.errorf("this archive is not an .xlsx workbook; save it as .xlsx or CSV")
	}
	return main, nil
}

// readIndex finds the sheets, and reads the strings and styles that they share.
func (w *workbook) readIndex() error {
	main, err := w.mainPart()
	if err != nil {
		return err
	}
	related, err := w.relationships(main)
	if err != nil {
		return err
	}
	worksheets, shared := map[string]string{}, map[string]string{}
	for _, r := range related {
		if r.kind == "worksheet" {
			worksheets[r.id] = r.part
		} else {
			shared[r.kind] = r.part
		}
	}
	err = w.walk(main, func(e *element) error {
		switch part := worksheets[e.attribute("id")]; {
		case e.name == "sheet" && part != "":
			hidden := strings.HasSuffix(e.attribute("state"), "idden") // or veryHidden
			w.sheets = append(w.sheets, sheetEntry{e.attribute("name"), part, hidden})
		case e.name == "workbookPr" && isTrue(e.attribute("date1904")):
			w.from1904 = true
		case e.name == "calcPr":
			onSave := e.attribute("calcOnSave")
			w.calculated = !isTrue(e.attribute("fullCalcOnLoad")) && (onSave == "" || isTrue(onSave))
		}
		return nil
	})
	if part := shared["sharedStrings"]; err == nil && w.find(part) != nil {
		err = w.readStrings(part)
	}
	if part := shared["styles"]; err == nil && w.find(part) != nil {
		err = w.readStyles(part)
	}
	return err
}

func isTrue(value string) bool { return value == "1" || value == "true" }
