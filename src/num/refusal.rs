//! The errors of operations on floats.

use super::float_text::Significant;

/// Why an operation refused its operands.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("division by zero")]
    DivisionByZero,
    #[error("modulo by zero")]
    ModuloByZero,
    #[error("`sqrt` needs a number that is not negative, but got {}", Significant::<15>(*.0))]
    NegativeRoot(f64),
    #[error("a logarithm needs a number above 0, but got {}", Significant::<15>(*.0))]
    Logarithm(f64),
    #[error("the base of `log_b` must be above 0 and not 1, but is {}", Significant::<15>(*.0))]
    LogarithmBase(f64),
    #[error("`asin` and `acos` need a number from -1 to 1, but got {}", Significant::<15>(*.0))]
    NotASine(f64),
    #[error("{} does not fit a 64-bit integer, which bit operators and `| HEX` need", Significant::<15>(*.0))]
    NotAnInteger(f64),
    #[error("a shift count must be 0 to 63, but is {}", Significant::<15>(*.0))]
    ShiftCount(f64),
    #[error("a REPEAT count must be 1 to 2147483647, but is `{}`", Significant::<15>(*.0))]
    RepeatCount(f64),
    #[error("the number `{}` is too large or too small for MATH to read", Significant::<15>(*.0))]
    Unreadable(f64),
}

pub type Checked = Result<f64, Refusal>;
