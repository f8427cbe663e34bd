// Package codectest holds the tests that every PER codec must pass.
package codectest

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cbcodec/cbcodec/internal/schema"
	"github.com/cbcodec/cbcodec/internal/vectors"
	"github.com/cbcodec/cbcodec/wire"
)

// A DecodeFunc is a codec's Decode, or that of one of its Decoders.
type DecodeFunc = func([]byte) (wire.Message, error)

// A Codec is the package under test.
type Codec struct {
	Schema     *schema.Protocol
	Decode     DecodeFunc
	DecodeJSON DecodeFunc
	NewDecoder func(maxSize int) DecodeFunc
	Reply      func(pdu []byte, err error) (wire.Message, bool)
}

// Run runs every test on c.
func Run(t *testing.T, c Codec) {
	on := func(name string, test func(*testing.T, []vectors.Vector), sets ...vectors.Set) {
		t.Run(name, func(t *testing.T) { vectors.Run(t, c.Schema.ID, sets, test) })
	}
	on("Values", each(c.testValue), vectors.Valid, vectors.Large)
	on("Unusual", each(c.testUnusual), vectors.Unusual)
	donors := vectors.Subset(t, c.Schema.ID, vectors.Valid)
	on("Edits", each(func(t *testing.T, v vectors.Vector) { c.testEdits(t, v, donors) }), vectors.Unusual)
	on("Invalid", each(c.testInvalid), vectors.Invalid)
	on("Reuse", c.testReuse, vectors.Valid, vectors.Unusual, vectors.Large, vectors.Invalid, vectors.Workloads)
	on("Allocations", c.testAllocations, vectors.Valid, vectors.Large, vectors.Workloads)
	on("Goroutines", c.testGoroutines, vectors.Workloads, vectors.Unusual)
	on("Damage", c.testDamage, vectors.Valid, vectors.Unusual)
	on("BadValues", c.testBadValues, vectors.Valid)
	on("Replies", each(c.testReply), vectors.Unusual, vectors.Invalid)
	t.Run("Real", c.testReal)
	t.Run("Opaque", c.testOpaque)
	t.Run("Limits", c.testLimits)
}

func each(test func(*testing.T, vectors.Vector)) func(*testing.T, []vectors.Vector) {
	return func(t *testing.T, all []vectors.Vector) {
		for _, v := range all {
			t.Run(v.Name, func(t *testing.T) { test(t, v) })
		}
	}
}

// Encode returns the PDU of m, and fails the test on an error.
func Encode(t *testing.T, m wire.Message) []byte {
	t.Helper()
	pdu, err := m.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return pdu
}

// WantPDU fails the test unless m encodes to want.
func WantPDU(t *testing.T, m wire.Message, want []byte) {
	t.Helper()
	if have := Encode(t, m); !bytes.Equal(have, want) {
		t.Fatalf("encoded\n%.300x\nwant\n%.300x", have, want)
	}
}

func (c Codec) mustDecode(t *testing.T, pdu []byte) wire.Message {
	t.Helper()
	m, err := c.Decode(pdu)
	if m == nil {
		t.Fatalf("%v\n%.300x", err, pdu)
	}
	if rejected := errors.As(err, new(*wire.RejectError)); rejected != (m.Check().Verdict >= wire.Reject) || !rejected && err != nil {
		t.Fatalf("error %v with verdict %v", err, m.Check().Verdict)
	}
	return m
}

// blank returns a zero message of the type of m.
func blank(m wire.Message) wire.Message {
	return reflect.New(reflect.TypeOf(m).Elem()).Interface().(wire.Message)
}

func field(m wire.Message, name string) reflect.Value {
	return reflect.ValueOf(m).Elem().FieldByName(name)
}

func wantEqual(t *testing.T, have, want wire.Message) {
	t.Helper()
	if !equalValues(reflect.ValueOf(have).Elem(), reflect.ValueOf(want).Elem()) {
		t.Fatal(cmp.Diff(want, have, cmpopts.EquateEmpty()))
	}
}

// equalValues is go-cmp with EquateEmpty, but quick on long lists.
func equalValues(a, b reflect.Value) bool {
	switch {
	case a.Type() != b.Type():
		return false
	case a.Type().Comparable():
		return a.Equal(b)
	case a.Kind() == reflect.Slice:
		same := a.Len() == b.Len()
		for i := 0; same && i < a.Len(); i++ {
			same = equalValues(a.Index(i), b.Index(i))
		}
		return same
	}
	for i := range a.NumField() {
		if !equalValues(a.Field(i), b.Field(i)) {
			return false
		}
	}
	return true
}

func wantJSON(t *testing.T, m wire.Message, want []byte) {
	t.Helper()
	have, err := m.MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(parseJSON(t, have), parseJSON(t, want)) {
		t.Fatalf("JSON\n%.1000s\nwant\n%.1000s", have, want)
	}
}

func parseJSON(t *testing.T, data []byte) (value any) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// wantSurvivesJSON fails the test unless the JSON of m gives pdu.
func (c Codec) wantSurvivesJSON(t *testing.T, m wire.Message, pdu []byte) {
	t.Helper()
	data, err := m.MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	back, err := c.DecodeJSON(data)
	if err != nil {
		t.Fatalf("%v\n%.1000s", err, data)
	}
	WantPDU(t, back, pdu)
}

func (c Codec) testValue(t *testing.T, v vectors.Vector) {
	m := c.mustDecode(t, v.PDU)
	if want := strings.ReplaceAll(v.Message, "-", ""); m.Name() != want || m.Protocol() != c.Schema.ID {
		t.Fatalf("decoded a %v.%s, want a %s", m.Protocol(), m.Name(), want)
	}
	if !field(m, "Extra").IsZero() {
		t.Error("Extra is not zero")
	}
	c.wantFields(t, m, parseJSON(t, v.JER))
	wantJSON(t, m, v.JER)

	fromJSON := blank(m)
	if err := fromJSON.UnmarshalJSON(v.JER); err != nil {
		t.Fatal(err)
	}
	wantEqual(t, fromJSON, m)

	// The buffer's old content, before and after its length, must not matter.
	dirty := bytes.Repeat([]byte{0xff}, 2*len(v.PDU)+500)
	have, err := fromJSON.AppendBinary(dirty[:3])
	if err != nil || !bytes.Equal(have, append([]byte{0xff, 0xff, 0xff}, v.PDU...)) {
		t.Fatalf("appended %.300x, %v", have, err)
	}
	WantPDU(t, m, v.PDU)
}

func (c Codec) testUnusual(t *testing.T, v vectors.Vector) {
	m := c.mustDecode(t, v.PDU)
	WantPDU(t, m, v.PDU)
	c.wantSurvivesJSON(t, m, v.PDU)
	if v.JER != nil {
		wantJSON(t, m, v.JER)
	}
	report := m.Check()
	if v.Expect != "" && report.Verdict.String() != v.Expect {
		t.Errorf("verdict %v, want %s: %v", report.Verdict, v.Expect, report.Findings)
	}
	if v.IE != nil && !slices.ContainsFunc(report.Findings, func(f wire.Finding) bool { return f.ID == *v.IE }) {
		t.Errorf("findings %v do not name IE %d", report.Findings, *v.IE)
	}
}

// testEdits gives each field in turn the value that it has in other messages,
// and expects a receiver to see that edit and no other change.
func (c Codec) testEdits(t *testing.T, v vectors.Vector, donors []vectors.Vector) {
	edits := 0
	for _, donor := range donors {
		if donor.Message != v.Message {
			continue
		}
		from := reflect.ValueOf(c.mustDecode(t, donor.PDU)).Elem()
		for i := range from.NumField() - 1 {
			m := c.mustDecode(t, v.PDU)
			reflect.ValueOf(m).Elem().Field(i).Set(from.Field(i))
			received := c.mustDecode(t, Encode(t, m))
			if have, want := received.Check().Verdict, m.Check().Verdict; have != want {
				t.Errorf("the receiver's verdict is %v, Check gave %v", have, want)
			}
			field(received, "Extra").Set(field(m, "Extra"))
			wantEqual(t, received, m)
			edits++
		}
	}
	if edits == 0 {
		t.Fatal("there was no message to take values from")
	}
}

func (c Codec) testInvalid(t *testing.T, v vectors.Vector) {
	m, err := c.Decode(v.PDU)
	syntax, ok := errors.AsType[*wire.SyntaxError](err)
	if m != nil || !ok || syntax.Offset > len(v.PDU) || strings.Contains(err.Error(), "internal") {
		t.Fatalf("Decode gave %v, %v", m, err)
	}
	if cut := strings.HasPrefix(v.Name, "cut after") || strings.HasSuffix(v.Name, "and absent"); errors.Is(err, io.ErrUnexpectedEOF) != cut {
		t.Errorf("the PDU is cut: %v; but the error is %v", cut, err)
	}
}

func (c Codec) testReply(t *testing.T, v vectors.Vector) {
	_, err := c.Decode(v.PDU)
	reply, proceed := c.Reply(v.PDU, err)
	if proceed != (err == nil) {
		t.Errorf("proceed is %v after error %v", proceed, err)
	}
	if v.Expect == "accept" && reply != nil {
		t.Errorf("an accepted message is answered with %s", reply.Name())
	}
	if reply != nil && !proceed {
		if report := c.mustDecode(t, Encode(t, reply)).Check(); len(report.Findings) > 0 {
			t.Errorf("the reply has faults: %v", report.Findings)
		}
	}
}

func (c Codec) testReal(t *testing.T) {
	type realPDU struct {
		vectors.Vector
		Protocol wire.Protocol
		Verdict  string
	}
	for _, v := range vectors.Lines[realPDU](t, vectors.Shared(t, "real", "pdus.jsonl")) {
		if v.Protocol != c.Schema.ID {
			continue
		}
		t.Run(v.Name, func(t *testing.T) {
			if v.Expect == "error" {
				c.testInvalid(t, v.Vector)
				return
			}
			m := c.mustDecode(t, v.PDU)
			if identical := bytes.Equal(Encode(t, m), v.PDU); identical != (v.Expect == "identical") {
				t.Errorf("identical is %v, want %s", identical, v.Expect)
			}
			if have := m.Check().Verdict.String(); v.Verdict != "" && have != v.Verdict {
				t.Errorf("verdict %s, want %s", have, v.Verdict)
			}
			if v.JER != nil {
				wantJSON(t, m, v.JER)
			}
		})
	}
}

func (c Codec) testOpaque(t *testing.T) {
	for _, size := range []int{0, 1, 127, 128, 16383, 16384, 100000} {
		body := bytes.Repeat([]byte{0xa5, 0x5a, 0xff}, size)[:size]
		pdu := append([]byte{0x20, 200, 0x80}, OpenType(body)...)
		m := c.mustDecode(t, pdu)
		if m.Name() != "Opaque" || m.Protocol() != c.Schema.ID || field(m, "Kind").Uint() != 1 || field(m, "ProcedureCode").Uint() != 200 ||
			field(m, "Criticality").Uint() != 2 || !bytes.Equal(field(m, "Value").Bytes(), body) {
			t.Fatalf("%d octets: decoded %.100v", size, m)
		}
		WantPDU(t, m, pdu)
		c.wantSurvivesJSON(t, m, pdu)
	}

	m := c.mustDecode(t, []byte{0x1f, 200, 0x3f, 0x80, 1, 7})
	WantPDU(t, m, []byte{0, 200, 0, 1, 7})
	named := m.(interface{ ProcedureName() string })
	if name := named.ProcedureName(); name != "" {
		t.Errorf("procedure 200 is called %q", name)
	}
	if err := m.UnmarshalJSON([]byte(`{"initiatingMessage":{"procedureCode":201,"criticality":"ignore","value":{"raw":"AB"}}}`)); err != nil {
		t.Fatal(err)
	}
	WantPDU(t, m, []byte{0, 201, 0x40, 1, 0xab})

	typed := vectors.Workload(t, c.Schema.ID, "stop").PDU
	for name, value := range map[string]uint64{"Kind": 3, "Criticality": 3, "ProcedureCode": uint64(typed[1])} {
		bad := blank(m)
		field(bad, "ProcedureCode").SetUint(200)
		field(bad, name).SetUint(value)
		wantEncodeError(t, bad, name)
	}
	if err := m.UnmarshalBinary(typed); !errors.Is(err, wire.ErrOtherMessage) {
		t.Errorf("an Opaque took a typed PDU: %v", err)
	}
	if err := blank(c.mustDecode(t, typed)).UnmarshalBinary([]byte{0, 200, 0, 1, 7}); !errors.Is(err, wire.ErrOtherMessage) {
		t.Errorf("a typed message took an opaque PDU: %v", err)
	}
}
