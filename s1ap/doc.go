// Package s1ap encodes and decodes the warning procedures of S1AP (3GPP TS 36.413
// V19.1.0), between an MME and an eNB: Write-Replace Warning, Kill, PWS Restart
// Indication, PWS Failure Indication and Error Indication. Any other procedure
// passes through as an [Opaque].
//
// Each message is a flat struct that implements [wire.Message], with one field
// for each IE. A list or a string is absent when empty, and a CHOICE when none
// of its alternatives is set. [Decode] returns a message that the caller owns; a
// [Decoder] reuses its own and allocates nothing once warm. [Reply] gives the
// answer to a faulty PDU.
//
// An IE whose value uses an alternative or an enumeration value of a later
// release is not understood as a whole. Its field stays empty, Check lists it,
// and the message still encodes to the octets that it came from.
package s1ap
