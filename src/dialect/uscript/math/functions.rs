//! MATH's functions and constants.

use std::f64::consts::{E, PI, TAU};

use crate::num::float::PHI;
use crate::op::Op;
use crate::source::{Problem, Span, nearest, quote};

/// Each function is these ops in turn. The first takes its arguments.
const FUNCTIONS: &[(&str, &[Op])] = &[
    ("abs", &[Op::FloatAbs]),
    ("acos", &[Op::CheckedWithinOne, Op::FloatAcos]),
    ("asin", &[Op::CheckedWithinOne, Op::FloatAsin]),
    ("atan", &[Op::FloatAtan]),
    ("atan2", &[Op::FloatAtan2]),
    ("cbrt", &[Op::FloatCbrt]),
    ("ceil", &[Op::FloatCeil]),
    ("cos", &[Op::FloatCos]),
    ("cosh", &[Op::FloatCosh]),
    ("exp", &[Op::FloatExp]),
    ("exp2", &[Op::FloatExp2]),
    ("floor", &[Op::FloatFloor]),
    ("fmod", &[Op::CheckedRemainder]),
    ("hypot", &[Op::FloatHypot]),
    ("log", &[Op::CheckedPositive, Op::FloatLn]),
    ("log10", &[Op::CheckedPositive, Op::FloatLog10]),
    ("log2", &[Op::CheckedPositive, Op::FloatLog2]),
    ("log_b", &[Op::CheckedLogarithm]),
    ("max", &[Op::FloatMax]),
    ("min", &[Op::FloatMin]),
    ("pow", &[Op::FloatPower]),
    ("round", &[Op::FloatRound]),
    ("sign", &[Op::FloatSign]),
    ("sin", &[Op::FloatSin]),
    ("sinh", &[Op::FloatSinh]),
    ("sqrt", &[Op::CheckedSqrt]),
    ("tan", &[Op::FloatTan]),
    ("tanh", &[Op::FloatTanh]),
    ("trunc", &[Op::FloatTrunc]),
];

pub const PRESETS: [(&str, f64); 6] =
    [("pi", PI), ("e", E), ("tau", TAU), ("phi", PHI), ("inf", f64::INFINITY), ("nan", f64::NAN)];

pub fn ops(name: &str) -> Option<&'static [Op]> {
    FUNCTIONS.iter().find(|(known, _)| *known == name).map(|&(_, ops)| ops)
}

/// The value that a Calculator variable starts with, if it has one.
pub fn preset(name: &str) -> Option<f64> {
    PRESETS.into_iter().find(|(known, _)| *known == name).map(|(_, value)| value)
}

pub fn check(name: &str, count: u32, span: Span) -> Result<(), Problem> {
    let Some(ops) = ops(name) else {
        let help = match nearest(name, FUNCTIONS.iter().map(|&(known, _)| known)).filter(|_| preset(name).is_none()) {
            _ if name == "ln" => "the natural logarithm is `log`".to_owned(),
            Some(known) => format!("did you mean `{known}`?"),
            None => "a name before `(` is always a call; to multiply, write `*`".to_owned(),
        };
        return Err(Problem::new(span, format!("{} is not a function", quote(name))).help(help));
    };
    match ops[0].inputs().len() {
        arity if arity == count as usize => Ok(()),
        1 => Err(Problem::new(span, format!("`{name}` takes 1 argument, but has {count}"))),
        arity => Err(Problem::new(span, format!("`{name}` takes {arity} arguments, but has {count}"))),
    }
}
