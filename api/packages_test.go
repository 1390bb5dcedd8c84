// Package api_test guards the shape of the module: what it exports, and what imports what.
package api_test

import (
	"errors"
	"go/build"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/rmaopt/rmaopt"

// source is a package of the module.
type source struct {
	// folder is relative to the module's root, which is ".".
	folder string
	// files and imports leave out tests, and take in every platform.
	files, imports []string
	isMain         bool
}

func (s source) path() string { return path.Join(module, s.folder) }

func (s source) isPublic() bool {
	return !s.isMain && !slices.Contains(strings.Split(s.folder, "/"), "internal")
}

// sources lists the packages of the module.
func sources(t *testing.T) (all []source) {
	t.Helper()
	everyFile := build.Default
	everyFile.UseAllFiles = true
	everyFile.CgoEnabled = true
	err := filepath.WalkDir("..", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		name := entry.Name()
		hidden := name != ".." && (name[0] == '.' || name[0] == '_')
		if hidden || name == "testdata" || name == "vendor" {
			return fs.SkipDir
		}
		p, err := everyFile.ImportDir(dir, 0)
		if _, noGo := errors.AsType[*build.NoGoError](err); noGo {
			return nil
		}
		s := source{
			folder:  path.Join(".", filepath.ToSlash(dir[len(".."):])),
			imports: p.Imports,
			isMain:  p.IsCommand(),
		}
		for _, name := range slices.Concat(p.GoFiles, p.CgoFiles) {
			s.files = append(s.files, filepath.Join(dir, name))
		}
		if s.files != nil {
			all = append(all, s)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}
