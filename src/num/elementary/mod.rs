//! The elementary functions, correctly rounded. The host's C library is not, so its last bits vary from host to host.
//!
//! Most come from `pxfm`. Its `sin`, `cos`, `atan` and `cbrt` misround some hard arguments, so those do not.

mod arctangent;
mod cube_root;
mod exact;
mod fused;
mod general_power;
mod hypotenuse;
mod pair;
mod power;
mod rough;
mod sine;
pub mod single;
mod tables;
#[cfg(test)]
mod tests;

pub use arctangent::atan;
pub use cube_root::cbrt;
pub use hypotenuse::hypot;
pub use power::pow;
pub use pxfm::{
    f_acos as acos, f_acosh as acosh, f_asin as asin, f_asinh as asinh, f_atan2 as atan2, f_atanh as atanh,
    f_cosh as cosh, f_exp as exp, f_exp2 as exp2, f_log as ln, f_log2 as log2, f_log10 as log10, f_sinh as sinh,
    f_tan as tan, f_tanh as tanh,
};
#[cfg(any(test, feature = "native"))]
pub use sine::sin_cos;
pub use sine::{cos, sin};
