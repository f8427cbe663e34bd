package payload

import "math"

// Contains reports whether a place, in degrees, is in one of the shapes.
func (a Area) Contains(lat, lon float64) bool {
	for _, p := range a.Polygons {
		if p.Contains(lat, lon) {
			return true
		}
	}
	for _, c := range a.Circles {
		if c.Contains(lat, lon) {
			return true
		}
	}
	return false
}

// Contains reports whether a place, in degrees, is in or on the circle. It
// measures on a sphere, which is within 0.6 % of the distance on the ground.
func (c Circle) Contains(lat, lon float64) bool {
	const earthRadiusMeters, radians = 6371008.8, math.Pi / 180
	north, east := math.Sin((lat-c.Center.Lat)*radians/2), math.Sin((lon-c.Center.Lon)*radians/2)
	haversine := north*north + math.Cos(lat*radians)*math.Cos(c.Center.Lat*radians)*east*east
	return 2*earthRadiusMeters*math.Asin(math.Sqrt(min(haversine, 1))) <= c.RadiusMeters
}

// Contains reports whether a place, in degrees, is in the polygon or on its
// edge. A ring that goes round the globe encloses the nearer pole; one that
// crosses itself follows the even-odd rule.
func (p Polygon) Contains(lat, lon float64) bool {
	if len(p) == 0 || math.IsNaN(lat) || math.IsNaN(lon) || math.IsInf(lon, 0) {
		return false
	}
	// Walk from the place to the north pole and count the edges crossed. Each x
	// is degrees east of the place and each y degrees north of it.
	var odd, roundTheGlobe bool
	var northness float64
	from := p[len(p)-1]
	x0 := wrapDegrees(from.Lon - lon)
	for _, to := range p {
		x1 := wrapDegrees(to.Lon - lon)
		y0, y1 := from.Lat-lat, to.Lat-lat
		if math.Abs(x1-x0) <= 180 { // else the edge is on the far side
			if touchesOrigin(x0, y0, x1, y1) {
				return true
			}
			if (x0 > 0) != (x1 > 0) {
				roundTheGlobe = !roundTheGlobe
				odd = odd != (y0-x0*(y1-y0)/(x1-x0) > 0)
			}
		}
		northness += math.Abs(wrapDegrees(x1-x0)) * (from.Lat + to.Lat)
		from, x0 = to, x1
	}
	return odd != (roundTheGlobe && northness > 0)
}

// wrapDegrees brings a difference of longitudes into -180..180.
func wrapDegrees(d float64) float64 {
	if math.Abs(d) <= 180 {
		return d
	}
	return math.Remainder(d, 360)
}

func touchesOrigin(x0, y0, x1, y1 float64) bool {
	const slack = 1e-9 // degrees; a tenth of a millimetre, for rounding
	return min(x0, x1) <= slack && max(x0, x1) >= -slack && min(y0, y1) <= slack && max(y0, y1) >= -slack &&
		math.Abs(x0*y1-x1*y0) <= slack*(math.Abs(x1-x0)+math.Abs(y1-y0))
}
