// Package receiver does what a handset does with a broadcast (TS 23.041 clauses
// 8 and 9.1.3), for testing networks and simulating UEs. It joins blocks and
// pages, filters, suppresses duplicates, and shows a warning only in its area.
//
// A [Receiver] has no clock and no goroutine. Each call takes the time, and
// returns the decisions that it led to: first those that had fallen due, then
// its own. Every [Decision] has a [Reason]. Memory is bounded by the limits in
// [Config].
//
// # Filters
//
// In this order, a message is dropped if it is not in the search list, is a
// test, is operator specific and from a foreign network, is not meant for the
// display, is in an unwanted language, or is a duplicate.
//
// A duplicate has the identifier and serial number of a message that was shown
// in the same network, on any radio technology, in the last 24 hours (one hour
// in Japan). If its scope is a cell or an area, that must be the same too. An
// ETWS primary notification and its text are checked apart.
//
// # Geo-fencing
//
// A warning with an area is shown if the handset is inside, or cannot tell. A
// handset that is looking for its position waits for as long as the area allows.
// One that is outside holds the warning for 24 hours, and checks again when the
// warning is repeated or a geo-fencing trigger lists it, but not when it moves.
package receiver
