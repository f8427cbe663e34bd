// Package bitfield gives meaning to the small numbers that label a broadcast:
// the serial number, message identifier, data coding scheme, ETWS warning type
// and page parameter (TS 23.041 clause 9.4, TS 23.038 clause 5).
//
// Each type is the integer on the wire, so a conversion makes one from any
// value and loses nothing. The New functions build one from its fields and
// refuse what does not fit. The text form is that integer in decimal; String
// also tells what it means.
package bitfield
