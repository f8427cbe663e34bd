// Package repotest tests the repository as a whole: its layering, the examples
// in its docs, and installing it.
package repotest
