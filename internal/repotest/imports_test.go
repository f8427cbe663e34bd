package repotest

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/cbcodec/cbcodec/internal/vectors"
)

const module = "github.com/cbcodec/cbcodec"

// rows are those of docs/architecture.md, from the bottom.
var rows = [][]string{
	{"wire", "cell", "bitfield"},
	{"internal/per", "internal/schema", "internal/jsonval", "internal/stream"},
	{"internal/percodec", "internal/tables"},
	{"cbsp", "sabp", "sbcap", "s1ap", "ngap", "payload"},
	{"cbs"},
	{"capture", "relay", "receiver", "fuzz", "internal/codec", "internal/warning", "internal/oracle"},
	{"internal/input", "internal/render"},
	{"cmd", "examples", "gen"},
	{"internal/vectors"},
	{"internal/codectest", "internal/repotest"},
}

// place returns the row of a package, and the entry that it belongs to.
func place(path string) (row int, entry string) {
	for row, entries := range rows {
		for _, entry := range entries {
			if strings.HasPrefix(path+"/", module+"/"+entry+"/") {
				return row, entry
			}
		}
	}
	return -1, ""
}

// run returns the output of a command that must succeed.
func run(t *testing.T, dir string, env []string, command ...string) string {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	var diagnostics strings.Builder
	cmd.Stderr = &diagnostics
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%q: %v\n%s%s", command, err, output, &diagnostics)
	}
	return string(output)
}

func TestImportRule(t *testing.T) {
	coreRow, _ := place(module + "/cbs")
	listing := run(t, vectors.Root(t), nil, "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	for line := range strings.Lines(listing) {
		paths := strings.Fields(line)
		row, entry := place(paths[0])
		if row < 0 {
			t.Errorf("%s is in no row", paths[0])
		}
		isCore := row <= coreRow || entry == "relay" || entry == "receiver"
		for _, imported := range paths[1:] {
			importedRow, importedEntry := place(imported)
			host, _, _ := strings.Cut(imported, "/")
			switch {
			case importedEntry == entry:
			case importedRow >= row || importedEntry == "internal/oracle":
				t.Errorf("%s must not import %s", paths[0], imported)
			case isCore && importedRow < 0 && (strings.Contains(host, ".") || slices.Contains([]string{"C", "unsafe", "reflect"}, imported)):
				t.Errorf("%s must not import %s", paths[0], imported)
			}
		}
	}
}
