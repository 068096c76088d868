//! Random formulas over `x`, `y` and `z`.

use super::generate::Dice;
use crate::Dialect;

/// Those of the first list have vector forms. A formula keeps to it, or draws on both.
#[rustfmt::skip]
const MATH: [&[&str]; 2] = [
    &[
        "(@e + @e)", "(@e - @e)", "@e * @e", "@e / @e", "(@e // @e)", "(@e % 4)", "-@e", "!@e", "2(@e)", "(@e) ** 2", "abs(@e)",
        "(@e < @e)", "(@e <= @e)", "(@e > @e)", "(@e >= @e)", "(@e == @e)", "(@e != @e)", "(@e && @e)", "(@e || @e)",
        "(@e ? @e : @e)", "(@e < @e ? @e : @e)", "(y != 0 ? @e / y : @e)", "(x < 0 || sqrt(x) > @e)", "sqrt(@e)", "sqrt(abs(@e))",
        "min(@e, @e)", "max(@e, @e)", "floor(@e)", "ceil(@e)", "trunc(@e)", "sign(@e)",
    ],
    &[
        "(@e % @e)", "@e ** @e", "(@e & @e)", "(@e | @e)", "(@e ^ @e)", "~@e", "(@e << @e)", "(@e >> 1)", "round(@e)", "cbrt(@e)",
        "exp(@e)", "exp2(@e)", "log(@e)", "log2(@e)", "log10(@e)", "log_b(@e, @e)", "sin(@e)", "cos(@e)", "tan(@e)", "asin(@e)",
        "acos(@e)", "atan(@e)", "sinh(@e)", "cosh(@e)", "tanh(@e)", "atan2(@e, @e)", "hypot(@e, @e)", "fmod(@e, @e)", "pow(@e, 3)",
    ],
];
#[rustfmt::skip]
const MATHPP: [&[&str]; 2] = [
    &[
        "(@e+@e)", "(@e-@e)", "@e*@e", "@e/@e", "(@e%@e)", "(@e%2)", "(@e&@e)", "(@e|@e)", "(!@e|!@e)", "!@e", "!(@e-@e)", "-@e",
        "_@e", "sqrt@e", "abs@e", "!_(abs@e/4)", "!(abs(x-y)+(x-y))",
    ],
    &["sin@e", "cos@e", "tan@e", "sec@e", "csc@e", "cot@e", "ln@e", "log@e", "cbrt@e"],
];
const NUMBERS: &[&str] = &["0", "1", "2", "3", "0.5", "1e308", "(-0)", "(-1)", "(1e308*9)"];

pub fn formula(dialect: Dialect, dice: &mut Dice) -> String {
    let (lists, constants): (_, &[&str]) =
        if dialect == Dialect::UScript { (MATH, &["pi", "inf", "nan"]) } else { (MATHPP, &["($pi)", "(0/0)"]) };
    let (forms, depth) = (lists[..=dice.below(2)].concat(), 1 + dice.below(4));
    expression(dice, &forms, &[NUMBERS, constants].concat(), depth)
}

fn expression(dice: &mut Dice, forms: &[&str], constants: &[&str], depth: usize) -> String {
    dice.expand(forms, &mut |dice, _| match dice.below(12) {
        3.. if depth > 1 => expression(dice, forms, constants, depth - 1),
        2 | 3 => dice.pick(constants).to_owned(),
        _ => dice.pick(&["x", "y", "z"]).to_owned(),
    })
}
