// Package fuzz supplies fuzzers and tests with messages of all five protocols,
// and checks what must hold for any input.
//
// A [Generator] makes valid messages from a seed, and [Seeds] is a ready corpus
// of them. [Mutate] and each [Mutation] make the faults of a real peer: missing,
// repeated and unknown IEs, the parts of a later release, and lengths that lie.
// Both work without the codecs, on a second implementation of the encodings.
//
// [CheckPDU], [CheckMemory], [CheckJSON] and [CheckStream] take any octets, and
// return an error only if a codec breaks a promise on them. [CheckMessage] is
// for a message that the caller has built, such as a handler's answer.
package fuzz
