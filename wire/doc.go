// Package wire holds what the five codecs have in common: the [Message]
// interface, [Optional] fields, the verdict on a received message, and the
// error types.
//
// Decoding fails in one of two ways. A [*SyntaxError] says that the octets are
// no PDU, and there is no message. A [*RejectError] says that the PDU is well
// formed but must not be acted on; the message is returned with it. A caller
// that stops at any error is therefore safe.
package wire
