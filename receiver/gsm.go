package receiver

import (
	"slices"
	"time"

	"github.com/cbcodec/cbcodec/payload"
)

// partial is a message that lacks pages.
type partial struct {
	key
	until time.Time
	pages payload.PageSet
}

// ReceivePage takes a GSM page. The pages of a message may come in any order,
// from any cell within its scope, for as long as the duplicate window lasts.
func (r *Receiver) ReceivePage(now time.Time, page payload.GSMPage) []Decision {
	r.advance(now)
	r.receivePage(now, page)
	return r.takeDecisions()
}

func (r *Receiver) receivePage(now time.Time, page payload.GSMPage) {
	b := broadcast{key: r.keyOf(page.MessageIdentifier, page.SerialNumber, false)}
	if reason, refused := r.refuses(b); refused {
		r.decide(b, reason, nil)
		return
	}
	p := &partial{key: b.key, until: now.Add(r.config.duplicateWindow(r.cell.Network))}
	if err := p.pages.Add(page); err != nil {
		r.decide(b, Malformed, err)
		return
	}
	if i := slices.IndexFunc(r.partial, func(p *partial) bool { return p.key == b.key }); i >= 0 {
		earlier := r.partial[i]
		r.partial = slices.Delete(r.partial, i, i+1)
		if err := earlier.pages.Add(page); err != nil {
			r.decide(b, Malformed, err) // start again: never mix two texts
		} else {
			p = earlier
		}
	}
	if p.pages.Complete() {
		r.receive(now, p.pages.Message(), nil)
		return
	}
	if len(r.partial) >= positiveOr(r.config.MaxPartial, DefaultMaxPartial) {
		i := victim(r.partial)
		r.decide(broadcast{key: r.partial[i].key}, NoRoom, nil)
		r.partial = slices.Delete(r.partial, i, i+1)
	}
	r.partial = append(r.partial, p)
	r.decide(b, PagesMissing, nil)
}

func (r *Receiver) expirePartial(now time.Time) {
	r.partial = slices.DeleteFunc(r.partial, func(p *partial) bool {
		expired := !now.Before(p.until)
		if expired {
			r.decide(broadcast{key: p.key}, Expired, nil)
		}
		return expired
	})
}

// pagePeriod is the time from one page to the next on a CBCH. After so long a
// gap, a block belongs to another page even if its number fits.
const pagePeriod = 1883 * time.Millisecond

// cbch is the page that is coming in on the cell broadcast channel.
type cbch struct {
	blocks     [payload.BlocksPerPage]payload.Block
	next       int  // the index of the block that must follow; 0 between pages
	collecting bool // false within a schedule, and after a page's last block
	lastAt     time.Time
}

// ReceiveBlock takes the next block of one CBCH. A page whose blocks are not
// consecutive, or lie 1.883 s or more apart, is dropped.
func (r *Receiver) ReceiveBlock(now time.Time, block payload.Block) []Decision {
	r.advance(now)
	c := &r.cbch
	index, ofPage := block.Index()
	follows := ofPage && index > 0 && index == c.next && now.Sub(c.lastAt) < pagePeriod
	if !follows {
		if stray := ofPage && index > 0; c.collecting || stray {
			r.decide(broadcast{}, BlockLost, nil)
			if *c = (cbch{}); stray {
				return r.takeDecisions()
			}
		}
		c.collecting = ofPage
	}
	c.next, c.lastAt = 0, now
	if ofPage || block.IsSchedule() {
		c.blocks[index], c.next = block, index+1
	}
	switch {
	case !c.collecting:
		r.decide(broadcast{}, NoPage, nil)
	case !block.IsLast():
		r.decide(broadcast{}, BlocksMissing, nil)
	default:
		c.collecting = false
		r.receiveBlocks(now, c.blocks[:c.next])
	}
	return r.takeDecisions()
}

func (r *Receiver) receiveBlocks(now time.Time, blocks []payload.Block) {
	var page payload.GSMPage
	if err := page.UnmarshalBlocks(blocks); err != nil {
		r.decide(broadcast{}, Malformed, err)
		return
	}
	r.receivePage(now, page)
}
