//! An iteration over a counter that is packed with a sum, so that any round's wrong result shows in the end.

use super::super::Dice;

const LIBRARY: &str = "\
mod: a m -> a - m*floor(a/m)
positive: x -> -floor(-x/(x²+1))
less: a b -> positive (b-a)
if: c a b -> c*a + (1-c)*b
spin: x -> floor x + 1
sink: x -> floor x - 3
";
/// `@s` is one expression, the same wherever it stands in the form.
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "(@e+@e)", "(@e-@e)", "(@e*@e)", "(@e/@e)", "(@e/@d)", "(floor(@e/@e))", "(floor @e)", "(mod @e @e)", "(mod @e @m)", "(-@e)",
    "(less @e @e)", "(if (less @e @e) @e @e)", "(@e^@d)", "(@e^(mod i 4))", "(floor(0/@e))", "@r",
    "((-1)^@e)", "(0^@e)", "(@e^(mod i 5 - 2))", "(floor(@e*2^-(mod i 66)))", "(mod @e (4^(mod i 33)))", "((less @e @e)*(less @e @e))",
    "(i*(@s/i-floor(@s/i)))", "(floor(@s/(2*@s*@s+2)))",
    "(floor(@e/@w+1/2))", "(@w*(@s/@w-floor(@s/@w)))", "(mod (@e/@w) (@e/7))", "(less (@e/@w) @e)", "(floor(@e/(@e/@w)))",
    // Zero, but not in lowest terms.
    "(floor((@e-@e)/(@e/@d-@e/@d)))", "(floor(@z/(@s/3-(floor @s)/3)))", "(floor((@s/2-(floor @s)/2)*@e))",
];
#[rustfmt::skip]
const ITERATIONS: &[&str] = &[
    "(step^(mod i @m) @e @e)", "(step^(mod i 3) @e @e)", "(shift^(mod i 7 - 1) @e @e)",
    // A counter that leaves the machine's integers in the middle of a counted loop, late in the run.
    "(spin^20 (9223372036854775800 - k))", "(sink^12 (k - 9223372036854775800))",
    // It must not be called at all.
    "(late^(floor(i/(10^9))) @e @e)",
];

pub fn program(dice: &mut Dice, rounds: usize) -> String {
    let rounds = rounds + dice.below(rounds);
    let late = rounds - dice.below(rounds / 2);
    let own = expression(dice, &["x", "i"], 1);
    let step = dice.pick(&["x+i", "x/2+i", "2x-i", "floor(x/2)+i", "mod (x*x+i) (2^89-1)", &own]);
    let depth = 2 + dice.below(3);
    let body = expression(dice, &["i", "k", "k", "s", "(mod i 3)", "(mod s 3)", "(mod s 2)"], depth);
    let scale = dice.pick(&[1, 1, 6, 210]);
    // The sum is a word, or wider, or on the edge of what machine code takes.
    let size = dice.pick(&["1048576", "1048576", "(2^55)", "(2^64)", "(10^30)", "(2^127-1)", "(2^320)", "(3^2580)"]);
    format!(
        "{LIBRARY}step: x i -> {step}\nshift: x i -> x + i\nlate: x i -> x + spin^(10^18) i\nbody: i k s -> {body}\n\
         round: i s -> (i+1)*{size} + mod (3s + floor({scale}*body i ({late}-i) s)) {size}\n\
         next: x -> round (floor(x/{size})) (mod x {size})\nf: -> next^{rounds} 0\n"
    )
}

fn expression(dice: &mut Dice, names: &[&str], depth: usize) -> String {
    const LARGE: &[&str] =
        &["4294967296", "3037000500", "9223372036854775807", "(-9223372036854775808)", "(10^14)", "(2^64)", "(-7^50)"];
    if depth == 0 || dice.one_in(10) {
        let constants = ["0", "1", "2", "3", "7", "(1/2)", "(2/3)", "(-1)", "1000", dice.pick(LARGE)];
        return if dice.one_in(3) { dice.pick(&constants) } else { dice.pick(names) }.to_owned();
    }
    let shared = expression(dice, names, depth - 1);
    let fill = |dice: &mut Dice, hole: char| match hole {
        's' => shared.clone(),
        'z' => dice.pick(&["0", "0", "1"]).to_owned(),
        'w' => dice.pick(&["(2^70)", "(10^20)", "(-3^41)", "(2^600+1)"]).to_owned(),
        'd' => dice.pick(&["2", "3"]).to_owned(),
        'm' => dice.pick(&["2", "3", "5", "7"]).to_owned(),
        _ => expression(dice, names, depth - 1),
    };
    dice.expand(EXPRESSIONS, &mut |dice, hole| match hole {
        'r' if names.contains(&"k") => dice.expand(ITERATIONS, &mut { fill }),
        _ => fill(dice, hole),
    })
}
