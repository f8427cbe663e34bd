package payload

import (
	"fmt"
	"strconv"
)

// AppendGeoJSON appends the shapes as a FeatureCollection (RFC 7946) on one
// line: the polygons, closed, and then each circle as a Point with the property
// radiusMeters. The wait time is left out. The points keep their order and their
// exact values, so a ring that crosses the antimeridian is not cut in two.
func (a Area) AppendGeoJSON(dst []byte) ([]byte, error) {
	if err := a.check(); err != nil {
		return dst, fmt.Errorf("warning area: %w", err)
	}
	dst = append(dst, `{"type":"FeatureCollection","features":[`...)
	for _, p := range a.Polygons {
		dst = append(dst, `{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[`...)
		if len(p) > minPolygonPoints && p[0] == p[len(p)-1] {
			p = p[:len(p)-1]
		}
		start := len(dst)
		dst = appendPosition(dst, p[0])
		first := dst[start:]
		for _, point := range p[1:] {
			dst = appendPosition(append(dst, ','), point)
		}
		dst = append(append(append(dst, ','), first...), `]]},"properties":{}},`...)
	}
	for _, c := range a.Circles {
		dst = appendPosition(append(dst, `{"type":"Feature","geometry":{"type":"Point","coordinates":`...), c.Center)
		dst = append(appendNumber(append(dst, `},"properties":{"radiusMeters":`...), c.RadiusMeters), "}},"...)
	}
	if a.HasShapes() {
		dst = dst[:len(dst)-1] // the last comma
	}
	return append(dst, "]}"...), nil
}

func appendPosition(dst []byte, p Point) []byte {
	dst = appendNumber(append(dst, '['), p.Lon)
	return append(appendNumber(append(dst, ','), p.Lat), ']')
}

func appendNumber(dst []byte, v float64) []byte { return strconv.AppendFloat(dst, v, 'f', -1, 64) }
