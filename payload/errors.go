package payload

import (
	"errors"
	"fmt"

	"github.com/cbcodec/cbcodec/bitfield"
)

// Reasons for which content has no text. [Content.AppendData] gives its octets.
var (
	// ErrNotText is for 8-bit data. It is no fault of the message.
	ErrNotText = errors.New("the content is 8-bit data, not text")
	// ErrCompressed is for content that is compressed as in TS 23.042.
	ErrCompressed = errors.New("the content is compressed (TS 23.042), which is not supported")
)

// A CharacterError names a character that cannot be sent as it is.
type CharacterError struct {
	Rune     rune              // the character
	Offset   int               // where it starts, in bytes of the text
	Alphabet bitfield.Alphabet // the alphabet that was tried
	// Padding says that the alphabet has the character, but that it would end
	// a page, where handsets strip it.
	Padding bool
}

// Error names the character, its place and the cause.
func (e *CharacterError) Error() string {
	s := fmt.Sprintf("character %q (%U) at byte %d of the text ", e.Rune, e.Rune, e.Offset)
	switch {
	case e.Padding:
		return s + "would end a page, where handsets take it for padding: remove it"
	case e.Rune >= 0x300 && e.Rune <= 0x36f:
		return s + "is a combining accent, which " + e.Alphabet.String() + " lacks: compose the text (NFC) or use UCS-2"
	}
	return s + "is not in the " + e.Alphabet.String() + " alphabet"
}

// A TooLongError says that a text needs more than [MaxPages] pages.
type TooLongError struct {
	Alphabet   bitfield.Alphabet // the alphabet that was tried
	Characters int               // how many characters the text has
	Fit        int               // how many of them fit
	Offset     int               // the same in bytes: text[:Offset] fits
}

// Error says how much fits.
func (e *TooLongError) Error() string {
	return fmt.Sprintf("the text has %d characters, but only the first %d fit in %d pages of %v",
		e.Characters, e.Fit, MaxPages, e.Alphabet)
}
