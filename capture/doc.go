// Package capture reads the PDUs of the five warning protocols from pcap and
// pcapng files, and writes such files.
//
// A [Reader] streams: it hands out each PDU as soon as its last packet has been
// read, so it works on a pipe, and its memory does not grow with the file. A
// packet that was retransmitted or captured twice counts once. What cannot be
// put together is reported as a [*FrameError], and reading goes on. Checksums
// are not verified, since offloading leaves them wrong.
//
// # What is read
//
//   - Files: pcap and pcapng in either byte order, plain or gzipped, also
//     several of one format after each other.
//   - Links: Ethernet, VLAN, Linux cooked v1 and v2, raw IP, BSD loopback,
//     Wireshark's exported PDUs, and srsRAN's link types 150 and 152.
//   - Tunnels: VXLAN, GRE, ERSPAN type II, IP in IP, and SCTP over UDP.
//   - IPv4 and IPv6, with fragments.
//   - SCTP, where the payload protocol identifier tells the protocol, or else
//     the port. PDUs come in the order in which they became whole.
//   - TCP, where the port tells the protocol. After a gap, or a start inside a
//     PDU, the reader looks for the next PDU that decodes.
//
// # Limits
//
// A frame may have 16 MiB and a PDU [wire.DefaultMaxSize]. The reader follows
// 16,384 directions of SCTP associations, as many of TCP connections, and 4,096
// fragmented IP datagrams, and holds 32 MiB of unfinished data for each of the
// three. Past that it gives up on what it has not seen for longest, and reports
// any loss. It knows a retransmission among an association's last 32,768
// chunks, or its last 256 when very many are busy. An IP fragment waits for the
// next for 30 seconds or 32,768 packets.
package capture
