// Package cell holds the identities of networks, cells, areas and radio nodes
// (TS 23.003) that all five codecs share.
//
// They are small, comparable values with no pointers, so they serve as map
// keys, and a list of them passes from one protocol to another as it is.
//
// The text form of an identity is its PLMN and then its numbers in decimal,
// joined by hyphens: 262-01-23-1001. Parsers also take a number in hex after
// "0x", and ignore space around the text. Formatting never fails; a field that
// is out of range is shown as it is, and parsers and encoders refuse it.
package cell
