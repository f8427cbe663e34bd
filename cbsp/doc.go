// Package cbsp encodes and decodes the Cell Broadcast Service Protocol (3GPP TS
// 48.049), which runs over TCP between a CBC and a GSM BSC.
//
// Each of the 23 messages is a flat struct that implements [wire.Message]; a
// message of any other type is an [Opaque]. [Decode] returns a fresh message, and
// a [Decoder] reuses its own. A [Reader] cuts a stream into PDUs, and [Reply]
// gives the answer to a faulty one.
//
// # Unusual messages
//
// Whatever decodes also encodes to the same octets: the message's Extra keeps
// what its fields cannot hold, and an edit to a field wins over it. CBSP has no
// criticality, so the verdict follows these rules.
//
// Accepted are IEs in any order, spare bits, an IE that the message does not
// define, an optional list without entries, and an undefined cause, count state,
// load or keep-alive period. An unknown IE is accepted too, but hides the rest of
// the PDU, since nothing tells its size.
//
// A [*wire.RejectError] comes with a missing mandatory IE, a repeated IE, a
// mandatory list without entries, an unknown discriminator, a wrong number of
// pages, a [WriteReplace] of both forms, and any other undefined value.
//
// # JSON
//
// A message is an object with one key, its name:
//
//	{"Reset":{"cellList":{"discriminator":1,"cells":[{"lac":23,"ci":1001}]}}}
//
// Numbers are as on the wire, and octets are in hex. An unusual message also has
// the key "raw", with the whole PDU; the other keys win over it.
//
// # Periods
//
// No period is a number of seconds: see [Period] and [RepetitionPeriod]. Peers
// disagree on the second.
package cbsp
