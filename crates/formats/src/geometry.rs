//! Points, and lengths and directions between them.

/// The Earth's mean radius in metres.
const EARTH_RADIUS: f64 = 6_371_008.8;
/// A street's direction at a junction is taken over about this many metres, to pass over kinks.
const SIGHT: f64 = 12.0;

/// A place on a map or a drawing. `y` grows upward.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The x coordinate or the longitude.
    pub x: f64,
    /// The y coordinate or the latitude.
    pub y: f64,
}

impl Point {
    pub(crate) fn is_on_globe(self) -> bool {
        self.x.abs() <= 180.0 && self.y.abs() <= 90.0
    }

    /// Whether squares and sums of such coordinates are safe from overflow.
    pub(crate) fn is_sane(self) -> bool {
        self.x.abs() <= 1e12 && self.y.abs() <= 1e12
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    pub(crate) fn bearing(self, to: Self) -> f64 {
        (to.y - self.y).atan2(to.x - self.x)
    }

    pub(crate) fn moved(self, bearing: f64, length: f64) -> Self {
        Self { x: self.x + length * bearing.cos(), y: self.y + length * bearing.sin() }
    }

    pub(crate) fn toward(self, other: Self, share: f64) -> Self {
        Self { x: self.x + share * (other.x - self.x), y: self.y + share * (other.y - self.y) }
    }
}

/// The corners of the box around some points: the lower left, and the upper right.
pub(crate) fn extent(mut points: impl Iterator<Item = Point>) -> [Point; 2] {
    let first = points.next().unwrap_or_default();
    points.fold([first; 2], |[low, high], Point { x, y }| {
        [Point { x: low.x.min(x), y: low.y.min(y) }, Point { x: high.x.max(x), y: high.y.max(y) }]
    })
}

/// What coordinates are measured on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Surface {
    #[default]
    Plane,
    /// They are degrees, and lengths are metres along great circles.
    Globe,
}

impl Surface {
    pub(crate) fn distance(self, a: Point, b: Point) -> f64 {
        if self == Self::Plane {
            return a.distance(b);
        }
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let cosines = a.y.to_radians().cos() * b.y.to_radians().cos();
        let sum = haversine(b.y - a.y) + cosines * haversine(b.x - a.x);
        2.0 * EARTH_RADIUS * sum.clamp(0.0, 1.0).sqrt().asin()
    }

    pub(crate) fn length(self, points: &[Point]) -> f64 {
        points.windows(2).map(|pair| self.distance(pair[0], pair[1])).sum()
    }

    /// A point on the flat map that is true to scale at `origin`.
    pub(crate) fn flatten(self, origin: Point, point: Point) -> Point {
        let (x, y) = (point.x - origin.x, point.y - origin.y);
        if self == Self::Plane {
            return Point { x, y };
        }
        let east = (x + 180.0).rem_euclid(360.0) - 180.0;
        Point {
            x: EARTH_RADIUS * east.to_radians() * origin.y.to_radians().cos(),
            y: EARTH_RADIUS * y.to_radians(),
        }
    }

    /// The direction in which a line leaves its first point, if it ever does.
    pub(crate) fn departure(self, mut points: impl Iterator<Item = Point>) -> Option<f64> {
        let (origin, zero) = (points.next()?, Point::default());
        let mut bearing = None;
        for point in
            points.filter(|&point| point != origin).map(|point| self.flatten(origin, point))
        {
            bearing = Some(zero.bearing(point));
            if self == Self::Plane || zero.distance(point) >= SIGHT {
                break;
            }
        }
        bearing
    }

    /// The point halfway along a line.
    pub(crate) fn middle(self, points: &[Point]) -> Option<Point> {
        let mut left = self.length(points) / 2.0;
        for pair in points.windows(2) {
            let length = self.distance(pair[0], pair[1]);
            if left < length {
                return Some(pair[0].toward(pair[1], left / length));
            }
            left -= length;
        }
        points.last().copied()
    }
}
