package cell

// A Count tells how often a message went out in one cell.
type Count[C comparable] struct {
	Cell               C      // the cell
	NumberOfBroadcasts uint16 // 0 if the node does not know; 65535 if its counter overflowed
}

// A Group lists cells of one tracking area or emergency area.
type Group[A comparable, C any] struct {
	Area  A   // the area
	Cells []C // its cells, or their counts
}
