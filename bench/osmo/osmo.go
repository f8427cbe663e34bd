//go:build osmocom

package osmo

/*
#cgo pkg-config: libosmogsm libosmocore talloc
#include <string.h>
#include <osmocom/core/msgb.h>
#include <osmocom/core/talloc.h>
#include <osmocom/gsm/cbsp.h>

// The decoder wants the header at l1h and the body at l2h.
static struct msgb *wrap(void *ctx, const uint8_t *pdu, int size) {
	struct msgb *msg = msgb_alloc_c(ctx, size, "pdu");
	msg->l1h = memcpy(msgb_put(msg, size), pdu, size);
	msg->l2h = msg->l1h + sizeof(struct cbsp_header);
	return msg;
}

static const char *decode_error(void) {
	return osmo_cbsp_errstr ? osmo_cbsp_errstr : "cannot decode";
}

static const char *decode_loop(const uint8_t *pdu, int size, long n) {
	void *ctx = talloc_new(NULL);
	struct msgb *in = wrap(ctx, pdu, size);
	const char *err = NULL;
	for (long i = 0; i < n && !err; i++) {
		struct osmo_cbsp_decoded *decoded = osmo_cbsp_decode(ctx, in);
		if (!decoded)
			err = decode_error();
		talloc_free(decoded);
	}
	talloc_free(ctx);
	return err;
}

static const char *encode_loop(const uint8_t *pdu, int size, long n) {
	void *ctx = talloc_new(NULL);
	struct osmo_cbsp_decoded *decoded = osmo_cbsp_decode(ctx, wrap(ctx, pdu, size));
	const char *err = decoded ? NULL : decode_error();
	for (long i = 0; i < n && !err; i++) {
		struct msgb *out = osmo_cbsp_encode(ctx, decoded);
		if (!out) {
			err = "cannot encode";
			break;
		}
		if (i == 0 && (msgb_length(out) != size || memcmp(msgb_data(out), pdu, size)))
			err = "encodes to other octets";
		msgb_free(out);
	}
	talloc_free(ctx);
	return err;
}
*/
import "C"

import (
	"errors"
	"fmt"
)

// Decode decodes pdu n times.
func Decode(pdu []byte, n int) error {
	if err := checkSize(pdu); err != nil {
		return err
	}
	return errorOf(C.decode_loop((*C.uint8_t)(&pdu[0]), C.int(len(pdu)), C.long(n)))
}

// Encode decodes pdu once and encodes it n times. It is an error if the first
// result is not pdu, since the peer would then have done other work.
func Encode(pdu []byte, n int) error {
	if err := checkSize(pdu); err != nil {
		return err
	}
	return errorOf(C.encode_loop((*C.uint8_t)(&pdu[0]), C.int(len(pdu)), C.long(n)))
}

// checkSize refuses what libosmocore's 16-bit buffers cannot hold: it would abort.
func checkSize(pdu []byte) error {
	const least, most = 4, 65500
	if len(pdu) < least || len(pdu) > most {
		return fmt.Errorf("libosmocore: the PDU has %d octets: want %d..%d", len(pdu), least, most)
	}
	return nil
}

func errorOf(message *C.char) error {
	if message == nil {
		return nil
	}
	return errors.New("libosmocore: " + C.GoString(message))
}
