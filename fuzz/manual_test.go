package fuzz

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func goTool(t *testing.T, args ...string) string {
	t.Helper()
	out, err := exec.Command("go", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", args[0], err, out)
	}
	return string(out)
}

// The example is in testdata, where make fuzz does not spend time on it.
func TestManualExample(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../docs/fuzzing.md")
	must(t, err)
	source, err := os.ReadFile("testdata/handler/handler_test.go")
	must(t, err)
	target := regexp.MustCompile(`(?s)func FuzzHandler.*?\n}\n`)
	if shown, tested := target.Find(manual), target.Find(source); string(shown) != string(tested) || strings.Count(string(shown), "\n") != 10 {
		t.Errorf("the manual shows\n%s\nwant these ten lines\n%s", shown, tested)
	}
	goTool(t, "test", "./testdata/handler")
}

func TestPeerIsNotLinked(t *testing.T) {
	t.Parallel()
	if deps := goTool(t, "list", "-deps", "."); strings.Contains(deps, "free5gc") || !strings.Contains(deps, "gofuzz") {
		t.Errorf("want gofuzz and no free5gc among:\n%s", deps)
	}
}
