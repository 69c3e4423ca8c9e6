//! Points on the unit sphere, and the great circles through them.

use std::ops::Neg;

/// `[longitude, latitude]` in degrees.
pub type Degrees = [f64; 2];

/// The nautical miles in a radian of the Earth's mean sphere.
pub const RADIUS: f64 = 3440.07;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Vector([f64; 3]);

impl Vector {
    pub fn at(point: Degrees) -> Self {
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
            point.map(|it| libm::sincos(it.to_radians()));
        Self([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat])
    }

    pub fn degrees(self) -> Degrees {
        let [x, y, z] = self.0;
        [libm::atan2(y, x), libm::atan2(z, libm::hypot(x, y))].map(f64::to_degrees)
    }

    /// Its place in the north polar stereographic plane, which has no date line and keeps circles.
    pub fn projected(self) -> [f64; 2] {
        let [x, y, z] = self.0;
        [x, y].map(|it| it / (1.0 + z).max(1e-9))
    }

    pub fn unprojected([x, y]: [f64; 2]) -> Self {
        let square = x * x + y * y;
        Self([2.0 * x, 2.0 * y, 1.0 - square].map(|it| it / (1.0 + square)))
    }

    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    /// The pole of the great circle from here to `other`. Its dot product with a point is positive
    /// on the left of that course.
    pub fn cross(self, other: Self) -> Self {
        let [a, b, c] = self.0;
        let [x, y, z] = other.0;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    pub fn miles_to(self, other: Self) -> f64 {
        let pole = self.cross(other);
        RADIUS * libm::atan2(pole.dot(pole).sqrt(), self.dot(other))
    }

    /// The points from here up to `other`, without that last one, at most `step` miles apart.
    pub fn steps_to(self, other: Self, step: f64) -> impl Iterator<Item = Self> {
        let miles = self.miles_to(other);
        let count = (miles / step).ceil().max(1.0);
        let ahead = self.cross(other).cross(self);
        let size = ahead.dot(ahead).sqrt().max(f64::MIN_POSITIVE);
        (0..count as usize).map(move |at| {
            let (sin, cos) = libm::sincos(miles / RADIUS * at as f64 / count);
            Self([0, 1, 2].map(|axis| cos * self.0[axis] + sin * ahead.0[axis] / size))
        })
    }
}

impl Neg for Vector {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.map(|it| -it))
    }
}

/// Whether two arcs of great circles cross.
pub fn arcs_cross([a, b]: [Vector; 2], [c, d]: [Vector; 2]) -> bool {
    let first = a.cross(b);
    let side = first.dot(d);
    side * first.dot(c) < 0.0 && {
        let second = c.cross(d);
        side * second.dot(a) > 0.0 && side * second.dot(b) < 0.0
    }
}
