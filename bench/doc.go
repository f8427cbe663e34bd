// Package bench measures the codecs against their peers. It is a module of its
// own, so that users of the codecs do not depend on those. Run it by make bench.
package bench
