package main

import (
	"bufio"
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cbcodec/cbcodec/capture"
	"github.com/cbcodec/cbcodec/internal/jsonval"
	"github.com/cbcodec/cbcodec/wire"
)

func addOutputFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVarP(path, "output", "o", "", "write to `FILE`: a capture if it ends in .pcap or .pcapng, else hex lines")
}

// A sink takes the PDUs that a command produces.
type sink struct {
	lines   *bufio.Writer
	capture *capture.Writer // in place of lines
	count   int
	pdu     []byte
	err     error // the first in writing
}

// put encodes a message, and fails only if that does. at may be zero.
func (s *sink) put(msg wire.Message, at time.Time) (err error) {
	if s.pdu, err = msg.AppendBinary(s.pdu[:0]); err != nil || s.err != nil {
		return err
	}
	if s.count++; s.capture != nil {
		s.err = s.capture.Write(capture.PDU{Protocol: msg.Protocol(), Data: s.pdu, Time: at})
	} else {
		_, s.err = s.lines.Write(append(jsonval.AppendHex(s.lines.AvailableBuffer(), s.pdu), '\n'))
	}
	return nil
}

func (s *sink) putAll(messages []wire.Message, at time.Time) error {
	for _, msg := range messages {
		if err := s.put(msg, at); err != nil {
			return err
		}
	}
	return nil
}

// produce gives fill a sink for path, or for standard output if there is none.
// A file is replaced only after a run without a failure.
func (a *app) produce(path string, fill func(*sink)) {
	if path == "" || path == "-" {
		fill(&sink{lines: a.out})
		return
	}
	target, err := openTarget(path)
	if err != nil {
		a.fail(path, withoutPath(err))
		return
	}
	defer target.discard()
	var w io.WriteCloser = target.file
	name, zipped := strings.CutSuffix(strings.ToLower(path), ".gz")
	if zipped {
		w = gzip.NewWriter(w)
	}
	s := &sink{lines: bufio.NewWriter(w)}
	flush := s.lines.Flush
	if format, ok := map[string]capture.Format{".pcap": capture.PCAP, ".pcapng": capture.PCAPNG}[filepath.Ext(name)]; ok {
		s.capture = capture.NewWriter(w, format)
		flush = s.capture.Flush
	}
	if fill(s); s.err == nil {
		s.err = flush()
	}
	if zipped && s.err == nil {
		s.err = w.Close()
	}
	switch {
	case s.err != nil:
		a.fail(path, withoutPath(s.err))
	case a.failed && target.replaces:
		a.note("%s is left as it was", path)
	case !a.failed || s.count > 0:
		if err := target.commit(); err != nil {
			a.fail(path, err)
		}
	}
}
