// Package osmo runs libosmocore's CBSP codec, as a peer for the benchmarks. It
// needs the build tag osmocom, cgo and Debian's libosmocore-dev.
//
// Each function loops in C, so that the cost of a cgo call is not charged to the
// peer. The loops free each result, as any user must, and copy no input.
package osmo
