package payload

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cbcodec/cbcodec/bitfield"
)

// The sizes of content.
const (
	PageSize = 82 // octets in a page: 93 septets, or 41 UCS-2 characters
	MaxPages = 15 // pages in a message
)

// cbDataPage is the size of a page in CB-Data: its octets, then its length.
const cbDataPage = PageSize + 1

// A Page is one page of content. It is the same type as the Page of package cbsp.
type Page = struct {
	Length  uint8    // how many octets of Content are in use, 0..82
	Content [82]byte // the user's octets, then padding
}

// Content is the body of a broadcast: its pages, and how they are coded.
type Content struct {
	DataCodingScheme bitfield.DCS // the alphabet, and perhaps the language
	Pages            []Page       // 1..15, in order
}

func checkPageCount(n int) error {
	if n < 1 || n > MaxPages {
		return fmt.Errorf("%d pages: want 1..%d", n, MaxPages)
	}
	return nil
}

func pageError(index int, err error) error { return fmt.Errorf("page %d: %w", index+1, err) }

func checkPage(p *Page) error {
	if p.Length > PageSize {
		return fmt.Errorf("length %d: want 0..%d", p.Length, PageSize)
	}
	return nil
}

func (c Content) check() error {
	for i := range c.Pages {
		if err := checkPage(&c.Pages[i]); err != nil {
			return pageError(i, err)
		}
	}
	return checkPageCount(len(c.Pages))
}

// AppendCBData appends the pages as CB-Data (TS 23.041 clause 9.4.2.2.5). The
// data coding scheme travels separately.
func (c Content) AppendCBData(dst []byte) ([]byte, error) {
	if err := c.check(); err != nil {
		return dst, err
	}
	dst = append(slices.Grow(dst, 1+len(c.Pages)*cbDataPage), byte(len(c.Pages)))
	for i := range c.Pages {
		dst = append(append(dst, c.Pages[i].Content[:]...), c.Pages[i].Length)
	}
	return dst, nil
}

// UnmarshalCBData sets c to the pages in data, which are coded as dcs says.
// After an error, c holds the pages before the fault.
func (c *Content) UnmarshalCBData(dcs bitfield.DCS, data []byte) (err error) {
	c.DataCodingScheme = dcs
	c.Pages, err = appendCBDataPages(c.Pages[:0], data)
	return err
}

func appendCBDataPages(pages []Page, data []byte) ([]Page, error) {
	if len(data) == 0 {
		return pages, errors.New("CB-Data is empty")
	}
	count, rest := int(data[0]), data[1:]
	if err := checkPageCount(count); err != nil {
		return pages, fmt.Errorf("CB-Data announces %w", err)
	}
	for i := 0; i < count && len(rest) >= cbDataPage; i++ {
		p := Page{Length: rest[PageSize], Content: [PageSize]byte(rest)}
		if err := checkPage(&p); err != nil {
			return pages, fmt.Errorf("CB-Data: %w", pageError(i, err))
		}
		pages, rest = append(pages, p), rest[cbDataPage:]
	}
	if want := 1 + count*cbDataPage; len(data) != want {
		return pages, fmt.Errorf("CB-Data has %d octets, but its page count of %d needs %d", len(data), count, want)
	}
	return pages, nil
}

// Header returns the user data header of c.Pages[i], without its length octet.
// It is empty unless [bitfield.DCS.HasHeader], and shares memory with the page.
func (c Content) Header(i int) ([]byte, error) {
	if i < 0 || i >= len(c.Pages) {
		return nil, fmt.Errorf("no page has the index %d: there are %d", i, len(c.Pages))
	}
	end, err := skipHeader(&c.Pages[i], c.DataCodingScheme)
	if err != nil {
		return nil, pageError(i, err)
	}
	return c.Pages[i].Content[min(1, end):end], nil
}

// maxHeader leaves room on each page for the widest character.
const maxHeader = PageSize - 1 - 4

// headerLead puts into page what starts each page for the header's sake, and
// returns its length.
func headerLead(page *[PageSize]byte, dcs bitfield.DCS, header []byte) (int, error) {
	switch {
	case !dcs.HasHeader() && len(header) > 0:
		return 0, fmt.Errorf("data coding scheme %v has no user data header", dcs)
	case !dcs.HasHeader():
		return 0, nil
	case len(header) > maxHeader:
		return 0, fmt.Errorf("the user data header has %d octets: want at most %d", len(header), maxHeader)
	}
	page[0] = byte(len(header))
	return 1 + copy(page[1:], header), nil
}

// SetData sets c to octets that are not text, or that are compressed already:
// dcs must say one of the two, as [bitfield.DCSData8] does. If dcs has a user
// data header, header starts each page; otherwise it must be empty. After an
// error, c has no pages.
func (c *Content) SetData(dcs bitfield.DCS, header, data []byte) error {
	c.DataCodingScheme, c.Pages = dcs, c.Pages[:0]
	var blank Page
	if dcs.IsCompressed() {
		fill(blank.Content[:], 0xff)
	} else if dcs.Alphabet() != bitfield.Data8 {
		return fmt.Errorf("data coding scheme %v is for text, not data", dcs)
	}
	lead, err := headerLead(&blank.Content, dcs, header)
	if err != nil {
		return err
	}
	if room := MaxPages * (PageSize - lead); len(data) > room {
		return fmt.Errorf("the data has %d octets, but only %d fit in %d pages", len(data), room, MaxPages)
	}
	for len(data) > 0 || len(c.Pages) == 0 {
		p := blank
		n := copy(p.Content[lead:], data)
		p.Length = uint8(lead + n)
		c.Pages, data = append(c.Pages, p), data[n:]
	}
	return nil
}

// AppendData appends the octets in use of every page, in any coding, without
// user data headers. GSM pages have no length, so their padding is included.
func (c Content) AppendData(dst []byte) ([]byte, error) {
	for i := range c.Pages {
		p := &c.Pages[i]
		start, err := skipHeader(p, c.DataCodingScheme)
		if err != nil {
			return dst, pageError(i, err)
		}
		dst = append(dst, p.Content[start:p.Length]...)
	}
	return dst, nil
}

// skipHeader checks p and returns the offset after its header, if it has one.
func skipHeader(p *Page, dcs bitfield.DCS) (int, error) {
	if err := checkPage(p); err != nil || p.Length == 0 || !dcs.HasHeader() {
		return 0, err
	}
	end := 1 + int(p.Content[0])
	if end > int(p.Length) {
		return 0, fmt.Errorf("the user data header takes %d octets, but the page has %d", end, p.Length)
	}
	return end, nil
}

func fill(b []byte, v byte) {
	for i := range b {
		b[i] = v
	}
}
