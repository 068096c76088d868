//! The length of a vector in the plane.

/// An infinity outweighs any NaN. `pxfm` excepts a signalling one, but no result may depend on the bits of a NaN.
pub fn hypot(a: f64, b: f64) -> f64 {
    if a.is_infinite() || b.is_infinite() { f64::INFINITY } else { pxfm::f_hypot(a, b) }
}
