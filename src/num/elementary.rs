//! The elementary functions, correctly rounded. The host's C library is not, so its last bits vary from host to host.

pub use pxfm::{
    f_acos as acos, f_acosh as acosh, f_asin as asin, f_asinh as asinh, f_atan as atan, f_atan2 as atan2,
    f_atanh as atanh, f_cbrt as cbrt, f_cos as cos, f_cosh as cosh, f_exp as exp, f_exp2 as exp2, f_hypot as hypot,
    f_log as ln, f_log2 as log2, f_log10 as log10, f_pow as pow, f_sin as sin, f_sinh as sinh, f_tan as tan,
    f_tanh as tanh,
};

#[cfg(test)]
mod tests {
    use super::*;

    /// Where C specifies the result exactly, or a range ends.
    #[rustfmt::skip]
    fn edges() -> Vec<f64> {
        let sizes = [
            0.0, 5e-324, 1e-310, f64::MIN_POSITIVE, 1e-200, 1e-17, 1e-8, 0.5, 1.0 - f64::EPSILON / 2.0, 1.0, 1.0 + f64::EPSILON,
            2.0, 2.5, 3.0, 10.0, 709.0, 710.0, 711.0, 745.0, 746.0, 1023.0, 1024.0, 1074.0, 1075.0, 9007199254740991.0,
            9007199254740992.0, 1e22, 1e200, f64::MAX, f64::INFINITY, f64::NAN,
        ];
        sizes.into_iter().flat_map(|size| [size, -size]).collect()
    }

    /// The host may be a few units off, but has the right zeros, infinities and NaNs.
    fn agree(ours: f64, host: f64) -> bool {
        match host {
            _ if host.is_nan() => ours.is_nan(),
            _ if host.is_infinite() => ours == host,
            _ => ours.to_bits().abs_diff(host.to_bits()) <= 4 * u64::from(host != 0.0),
        }
    }

    #[test]
    #[rustfmt::skip]
    fn functions_of_one_agree_with_the_host_at_the_edges() {
        type Function = fn(f64) -> f64;
        let pairs: [(&str, Function, Function); 15] = [
            ("sin", sin, f64::sin), ("cos", cos, f64::cos), ("tan", tan, f64::tan), ("asin", asin, f64::asin),
            ("acos", acos, f64::acos), ("atan", atan, f64::atan), ("sinh", sinh, f64::sinh), ("cosh", cosh, f64::cosh),
            ("tanh", tanh, f64::tanh), ("exp", exp, f64::exp), ("exp2", exp2, f64::exp2), ("ln", ln, f64::ln),
            ("log2", log2, f64::log2), ("log10", log10, f64::log10), ("cbrt", cbrt, f64::cbrt),
        ];
        for (name, ours, host) in pairs {
            let wrong: Vec<f64> = edges().into_iter().filter(|&x| !agree(ours(x), host(x))).collect();
            assert!(wrong.is_empty(), "{name} of {wrong:?}");
        }
    }

    #[test]
    #[rustfmt::skip]
    fn inverse_hyperbolic_functions_have_their_special_values() {
        let infinity = f64::INFINITY;
        let pairs = [
            (asinh(-0.0), -0.0), (asinh(-infinity), -infinity), (asinh(f64::MAX), 710.475860073944), (asinh(5e-324), 5e-324),
            (acosh(1.0), 0.0), (acosh(0.5), f64::NAN), (acosh(-2.0), f64::NAN), (acosh(infinity), infinity),
            (acosh(-infinity), f64::NAN), (atanh(-0.0), -0.0), (atanh(1.0), infinity), (atanh(-1.0), -infinity),
            (atanh(2.0), f64::NAN), (atanh(f64::NAN), f64::NAN), (atanh(infinity), f64::NAN),
        ];
        for (index, (ours, wanted)) in pairs.into_iter().enumerate() {
            assert!(agree(ours, wanted), "row {index} gives {ours}");
        }
    }

    #[test]
    #[rustfmt::skip]
    fn functions_of_two_agree_with_the_host_at_the_edges() {
        type Function = fn(f64, f64) -> f64;
        let pairs: [(&str, Function, Function); 3] = [("pow", pow, f64::powf), ("atan2", atan2, f64::atan2), ("hypot", hypot, f64::hypot)];
        for (name, ours, host) in pairs {
            let operands = edges().into_iter().flat_map(|x| edges().into_iter().map(move |y| (x, y)));
            let wrong: Vec<(f64, f64)> = operands.filter(|&(x, y)| !agree(ours(x, y), host(x, y))).collect();
            assert!(wrong.is_empty(), "{name} of {wrong:?}");
        }
    }
}
