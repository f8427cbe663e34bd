package fuzz

import (
	"bytes"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/cbcodec/cbcodec/fuzz/internal/pertree"
	"github.com/cbcodec/cbcodec/wire"
)

// CheckPDU decodes any octets as protocol p, and returns an error if one of
// these fails to hold. That the octets are no PDU is not an error.
//
//   - Nothing panics, and the input is neither written to nor kept.
//   - The error is of a documented type, and agrees with the message's Check.
//   - In a PER protocol, a second implementation takes the same octets for a PDU,
//     and reads the same values from them.
//   - The message encodes to the same octets, or to their canonical form, and
//     they decode to an equal message. Encoding twice gives the same octets.
//   - A Decoder and a message that were used before give what fresh ones give.
//   - An edit to a field wins over what the message has kept in Extra.
//   - The message survives JSON.
//   - Reply lets no refused PDU proceed, and what it returns is a valid message.
func CheckPDU(p wire.Protocol, pdu []byte) error {
	return check(p, pdu, (*codec).checkPDU)
}

var errWritten = errors.New("the input was written to")

// check runs a property on a copy of input.
func check(p wire.Protocol, input []byte, property func(*codec, []byte) error) error {
	c, err := codecOf(p)
	if err != nil {
		return err
	}
	// Spare capacity shows a write past the end, and feeds a read past it.
	const guard = "\xa5\xa5\xa5\xa5\xa5\xa5\xa5\xa5"
	buf := append(append(make([]byte, 0, len(input)+len(guard)), input...), guard...)
	err = unlessPanic(func() error { return property(c, buf[:len(input)]) })
	if err == nil && (!bytes.HasPrefix(buf, input) || string(buf[len(input):]) != guard) {
		err = errWritten
	}
	if err != nil {
		return fmt.Errorf("fuzz: %v: input %.400x (%d octets): %w", p, input, len(input), err)
	}
	return nil
}

func unlessPanic(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return f()
}

func (c *codec) checkPDU(pdu []byte) error {
	input := bytes.Clone(pdu)
	m, decodeErr := c.decode(input)
	if !bytes.Equal(input, pdu) {
		return errWritten
	}
	for i := range input {
		input[i] ^= 0xff // a message that kept its input fails all that follows
	}
	if err := checkResult(pdu, m, decodeErr); err != nil {
		return err
	}
	canonical, err := c.checkReading(pdu, m, decodeErr)
	if err != nil {
		return err
	}
	if m != nil {
		err = errors.Join(c.checkRoundTrip(m, canonical), c.checkJSONRoundTrip(m), c.checkEdit(pdu, m))
	}
	return errors.Join(err, c.checkReuse(pdu, m, decodeErr), c.checkReply(pdu, decodeErr))
}

// checkResult checks that a message and its error fit together.
func checkResult(pdu []byte, m wire.Message, err error) error {
	if syntax, ok := errors.AsType[*wire.SyntaxError](err); ok {
		if m != nil || syntax.Offset < 0 || syntax.Offset > len(pdu) {
			return fmt.Errorf("a message (%T) or an offset outside the input comes with: %w", m, err)
		}
		return nil
	}
	rejection, rejected := errors.AsType[*wire.RejectError](err)
	if m == nil || err != nil && !rejected {
		return fmt.Errorf("decoding gives %T with an error of type %T: %w", m, err, err)
	}
	report := m.Check()
	if rejected != (report.Verdict >= wire.Reject) || rejected && !sameReport(report, rejection.Report) {
		return fmt.Errorf("the message's Check gives %v, but decoding gave: %w", report, err)
	}
	return nil
}

// sameReport passes over the findings' values, which Check has in canonical form.
func sameReport(a, b wire.Report) bool {
	return a.Verdict == b.Verdict && slices.EqualFunc(a.Findings, b.Findings, func(f, g wire.Finding) bool {
		return f.ID == g.ID && f.Problem == g.Problem && f.Criticality == g.Criticality && slices.Equal(f.Within, g.Within)
	})
}

// checkReading holds a decoder's result against the second implementation's. It
// returns the octets that the message must encode to.
func (c *codec) checkReading(pdu []byte, m wire.Message, decodeErr error) ([]byte, error) {
	if c.schema == nil || len(pdu) > wire.DefaultMaxSize {
		return pdu, nil
	}
	tree, err := pertree.Read(c.schema, pdu)
	switch {
	case err != nil && m != nil:
		return nil, fmt.Errorf("it decodes, but %w", err)
	case err != nil:
		return nil, nil
	case m == nil:
		return nil, fmt.Errorf("it is well formed, but decoding gives: %w", decodeErr)
	}
	return tree.Encode(), wantEqual("the decoded message", m, withExtraOf(m, c.message(tree)))
}

func (c *codec) checkRoundTrip(m wire.Message, want []byte) error {
	pdu, err := encodeTwice(m)
	if err != nil {
		return err
	}
	again, _ := c.decode(pdu)
	return errors.Join(wantOctets("the encoding", pdu, want), wantEqual("the message from its own encoding", again, m))
}

// encodeTwice encodes into a fresh buffer, and into one that is in use.
func encodeTwice(m wire.Message) ([]byte, error) {
	pdu, err := m.MarshalBinary()
	if err != nil {
		return nil, fmt.Errorf("the message does not encode: %w", err)
	}
	const prefix = 3
	used := bytes.Repeat([]byte{0xff}, prefix+len(pdu)+len(pdu)%32)
	want := slices.Concat(used[:prefix], pdu)
	second, err := m.AppendBinary(used[:prefix])
	return pdu, errors.Join(err, wantOctets("the second encoding", second, want))
}

func (c *codec) checkReply(pdu []byte, decodeErr error) error {
	errs := []error{decodeErr}
	if decodeErr == nil {
		errs = append(errs, errors.ErrUnsupported, wire.ErrSemantic)
	}
	for _, cause := range errs {
		reply, proceed := c.reply(pdu, cause)
		if proceed && cause != nil {
			return fmt.Errorf("its Reply proceeds after: %w", cause)
		}
		// A response that proceeds still lacks the receiver's results.
		if reply == nil || proceed {
			continue
		}
		if err := c.checkMessage(reply); err != nil {
			return fmt.Errorf("its Reply to %q is a faulty %s: %w", fmt.Sprint(cause), reply.Name(), err)
		}
	}
	return nil
}

// CheckMessage returns an error unless m is fit to send: it encodes, twice to the
// same octets, and its receiver gets the same fields and need not reject them.
// A nil m passes, as it is what a handler returns for no answer.
func CheckMessage(m wire.Message) error {
	if m == nil {
		return nil
	}
	err := unlessPanic(func() error {
		c, err := codecOf(m.Protocol())
		if err != nil {
			return err
		}
		return c.checkMessage(m)
	})
	if err != nil {
		return fmt.Errorf("fuzz: %T: %w", m, err)
	}
	return nil
}

func (c *codec) checkMessage(m wire.Message) error {
	pdu, err := encodeTwice(m)
	if err != nil {
		return err
	}
	received, err := c.decode(pdu)
	if err != nil {
		return fmt.Errorf("its receiver gets an error: %w", err)
	}
	return wantEqual("the received message", withExtraOf(m, received), m, ignoreAbsent)
}
