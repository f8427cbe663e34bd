package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/cbcodec/cbcodec/wire"
)

const (
	// maxPayload keeps a packet within Ethernet's MTU of 1500, with IPv6 too.
	maxPayload = 1400
	// maxCBSPPayload is nearly all that IP can carry in fragments. Wireshark
	// joins those, and does not join the TCP segments of CBSP.
	maxCBSPPayload = 65480
)

// A Writer writes PDUs as Ethernet frames that Wireshark dissects with no
// settings, except a CBSP PDU of more than 65,480 octets, which it cannot. Make
// one with [NewWriter], and call [Writer.Flush] at the end.
type Writer struct {
	file interface {
		WritePacket(gopacket.CaptureInfo, []byte) error
	}
	flush   func() error
	err     error // the first of file's
	senders map[route]*sender
	time    time.Time

	datagrams      uint32 // written so far
	segment, frame gopacket.SerializeBuffer
	chunk          []byte
}

// A sender is one direction of an association or a connection.
type sender struct {
	route
	tag      uint32
	sequence uint32 // the next TSN, or TCP sequence number
	message  uint16 // the next SCTP stream sequence number
	unacked  int    // octets
	peer     *sender
}

// NewWriter returns a Writer of a capture file in the given format. An error in
// writing to w comes from a later Write or Flush.
func NewWriter(w io.Writer, format Format) *Writer {
	const snapLength = 65535
	cw := &Writer{senders: map[route]*sender{}, time: time.Unix(0, 0)}
	cw.segment, cw.frame = gopacket.NewSerializeBuffer(), gopacket.NewSerializeBuffer()
	switch format {
	case PCAP:
		buffered := bufio.NewWriterSize(w, bufferSize)
		file := pcapgo.NewWriter(buffered)
		cw.file, cw.flush, cw.err = file, buffered.Flush, file.WriteFileHeader(snapLength, layers.LinkTypeEthernet)
	case PCAPNG:
		file, err := pcapgo.NewNgWriterInterface(w,
			pcapgo.NgInterface{LinkType: layers.LinkTypeEthernet, SnapLength: snapLength, TimestampResolution: 9},
			pcapgo.NgWriterOptions{SectionInfo: pcapgo.NgSectionInfo{Application: "cbcodec"}})
		cw.file, cw.flush, cw.err = file, file.Flush, err
	default:
		cw.err = fmt.Errorf("unknown capture format %d", format)
	}
	return cw
}

// Write adds the packets of one PDU, and a handshake before the first on a TCP
// connection. pdu.Frame is not used.
//
// With a zero Src and Dst, the PDU goes from 192.0.2.1 to the protocol's port
// on 192.0.2.2. A zero Time is a millisecond after that of the previous PDU,
// starting in 1970, so that equal PDUs give equal files. [PCAP] keeps
// microseconds.
func (w *Writer) Write(pdu PDU) error {
	if pdu.Protocol < wire.CBSP || pdu.Protocol > wire.NGAP {
		return errors.New("the PDU has no protocol")
	}
	if len(pdu.Data) == 0 {
		return errors.New("the PDU is empty")
	}
	r := route{pdu.Src, pdu.Dst}
	if r == (route{}) {
		const firstClientPort = 50000
		r.src = netip.AddrPortFrom(netip.AddrFrom4([4]byte{192, 0, 2, 1}), firstClientPort+uint16(pdu.Protocol))
		r.dst = netip.AddrPortFrom(netip.AddrFrom4([4]byte{192, 0, 2, 2}), transports[pdu.Protocol].port)
	}
	if !r.src.IsValid() || r.src.Addr().BitLen() != r.dst.Addr().BitLen() || r.src == r.dst {
		return fmt.Errorf("no packet can go from %v to %v", r.src, r.dst)
	}
	if w.time = w.time.Add(time.Millisecond); !pdu.Time.IsZero() {
		w.time = pdu.Time
	}
	from := w.senders[r]
	if from == nil {
		from = w.connect(r, overTCP(pdu.Protocol))
	}
	step := maxPayload
	if pdu.Protocol == wire.CBSP {
		step = maxCBSPPayload
	}
	for sent := 0; sent < len(pdu.Data); sent += step {
		end := min(sent+step, len(pdu.Data))
		if overTCP(pdu.Protocol) {
			w.tcpData(from, pdu.Data[sent:end], end == len(pdu.Data))
		} else {
			w.sctpData(from, pdu, sent, end)
		}
	}
	return w.err
}

// Flush writes what is buffered. The file is then complete, and may be added to.
func (w *Writer) Flush() error {
	if w.err == nil {
		w.err = w.flush()
	}
	return w.err
}

func (w *Writer) connect(r route, handshake bool) *sender {
	tag := uint32(len(w.senders)) + 1
	client, server := &sender{route: r, tag: tag}, &sender{route: r.reverse(), tag: tag + 1}
	client.peer, server.peer = server, client
	w.senders[client.route], w.senders[server.route] = client, server
	if handshake {
		w.tcp(client, layers.TCP{SYN: true}, nil)
		w.tcp(server, layers.TCP{SYN: true, ACK: true}, nil)
		w.tcp(client, layers.TCP{ACK: true}, nil)
	}
	return client
}

func (w *Writer) tcpData(from *sender, data []byte, last bool) {
	const maxUnacked = 32 << 10 // well within the window
	if from.unacked > 0 && from.unacked+len(data) > maxUnacked {
		w.tcp(from.peer, layers.TCP{ACK: true}, nil)
	}
	w.tcp(from, layers.TCP{ACK: true, PSH: last}, data)
	from.unacked += len(data)
}

func (w *Writer) tcp(from *sender, h layers.TCP, data []byte) {
	h.SrcPort, h.DstPort = layers.TCPPort(from.src.Port()), layers.TCPPort(from.dst.Port())
	h.Seq, h.Window = from.sequence, 0xffff
	if h.ACK {
		h.Ack, from.peer.unacked = from.peer.sequence, 0
	}
	if from.sequence += uint32(len(data)); h.SYN {
		from.sequence++
	}
	if w.err == nil {
		w.err = h.SetNetworkLayerForChecksum(ipHeader(from.route, layers.IPProtocolTCP))
	}
	w.datagram(from.route, layers.IPProtocolTCP, w.serialize(w.segment, &h, gopacket.Payload(data)))
}

// sctpData writes pdu.Data[start:end] as one chunk. gopacket's SCTP layer would
// include in the checksum what its reused buffer last held in that field.
func (w *Writer) sctpData(from *sender, pdu PDU, start, end int) {
	be := binary.BigEndian
	var flags byte
	if start == 0 {
		flags |= flagBegin
	}
	if end == len(pdu.Data) {
		flags |= flagEnd
	}
	b := be.AppendUint16(be.AppendUint16(w.chunk[:0], from.src.Port()), from.dst.Port())
	b = be.AppendUint32(be.AppendUint32(b, from.tag), 0)
	b = be.AppendUint16(append(b, chunkData, flags), uint16(dataHeaderSize+end-start))
	b = be.AppendUint32(b, from.sequence)
	b = be.AppendUint16(be.AppendUint16(b, 0), from.message)
	b = append(be.AppendUint32(b, transports[pdu.Protocol].ppid), pdu.Data[start:end]...)
	b = append(b, make([]byte, padded(len(b))-len(b))...)
	binary.LittleEndian.PutUint32(b[8:], crc32.Checksum(b, castagnoli))
	if from.sequence++; flags&flagEnd != 0 {
		from.message++
	}
	w.chunk = b
	w.datagram(from.route, layers.IPProtocolSCTP, b)
}
