use super::Dice;

#[rustfmt::skip]
const LINES: &[&str] = &[
    "@e>@v", "@e>@v", "@e>@v", "@e", "@e>{@e}", "", "@v-1>@v", "!@e>@v", "3>n", "@v>@v",
    "n-1>n @l+@d*!n>$", "@l+@d*!@e>$", "@l+@d*(@e&@e)>$", "@l+@d*(!@v|!@e)>$", "@l+@d*@v>$", "@l+{@v}>$", "@l>$", "@v%2>a @l+a>$",
];
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "(@e+@e)", "(@e-@e)", "(@e*@e)", "(@e/@e)", "(@e%@e)", "(@e&@e)", "(@e|@e)", "!@e", "!(@e-@k)", "_@e", "-@e", "sqrt@e", "abs@e",
    "sin@e", "cot@e", "ln@e", "{@e}", "!_((a*a+b*b)/4)", "!_(abs@e*@k)", "(@e/4)", "(@e%2)", "_(@e/3)",
];
const CONSTANTS: &[&str] =
    &["0", "1", "2", "3", "0.5", "4", "1e308", "5e-324", "(-0)", "(1/0)", "(0/0)", "$pi", "70000", "999999999999999"];

pub fn program(dice: &mut Dice) -> String {
    let count = 4 + dice.below(12);
    let mut line = |index: usize| {
        dice.expand(LINES, &mut |dice, hole| match hole {
            'l' => (index + dice.below(6)).saturating_sub(1).min(count).to_string(),
            'd' => dice.pick(&["1", "2", "3", "-1", "0.5"]).to_owned(),
            _ => fill(dice, hole, 3),
        })
    };
    (1..=count).map(|index| line(index) + "\n").collect::<String>() + "a\nb\nc\nn\n"
}

fn fill(dice: &mut Dice, hole: char, depth: usize) -> String {
    match hole {
        'v' => dice.pick(&["a", "b", "c", "n"]).to_owned(),
        'k' => dice.pick(CONSTANTS).to_owned(),
        _ if depth == 0 || dice.below(3) == 0 => dice.expand(
            &["@v", "@v", "@v", "@v", "@v", "@v", "@k", "@k", "@k", "@k", "?", "($rand)"],
            &mut |dice, hole| fill(dice, hole, 0),
        ),
        _ => dice.expand(EXPRESSIONS, &mut |dice, hole| fill(dice, hole, depth - 1)),
    }
}
