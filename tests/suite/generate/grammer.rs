use super::Dice;

#[rustfmt::skip]
const SIMPLE: &[&str] = &[
    "@e→@v", "@e→@v", "@e→@v:@o@e→@v", "@e→AB", "@o@e", "Text('0,0,@e", "Text('°θ'", "Text('0,0,@e,@k", "int(@t,@e", "iPart(@t,@e",
    "@f→.@v", "Text(0,0,.@f", "int(.@f→@v", "@f<.@f→@v", "prgmS", "If @e\n@e→@v", "!If @e\nText('°@v", "If @e\nGoto Lbl \"OUT", "If @e\nGoto T",
];
#[rustfmt::skip]
const BLOCKS: &[&str] = &[
    "If @e\nThen\n@bEnd", "!If @e\nThen\n@bElse\n@bEnd", "For(3\n@bEnd", "For(I,@k and 3,@v and 7\n@bEnd",
    "3→N\nWhile N\n@bN-1→N\nEnd", "0→M\n!While M≥3\n@bM+1→M\nEnd", "Repeat rand and 1\n@bEnd",
];
const OPERATORS: &[&str] = &["+", "-", "*", "/", "/ ", " and ", " or ", " xor ", "=", "≠", "<", "≤", ">", "≥", " nCr "];
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "@t@o@e", "@t@o@e", "@t@o@k", "@t²@o@e", "@t▶Frac", "!@e", "⁻@e", "not(@e", "abs(@e", "√(@e", "√('@e", "sin(@e", "e^(@e", "(@e", "{@e",
    "min(@t,@e", "max(@t,@e", "gcd(@t,@e", "lcm(@t,@e", "randInt(@t,@e",
];

pub fn program(dice: &mut Dice) -> String {
    let (main, subroutine) = (block(dice, 2) + &block(dice, 2), block(dice, 1).replace("prgmS", "A+1→A"));
    format!(
        "Lbl \"SUB→S:Lbl \"OUT→T\n{main}.OUT\nText('0,0,Ans\nText('0,0,AB\nText('0,0,Cθ'\nStop\n.SUB\n{subroutine}End\n"
    )
}

fn block(dice: &mut Dice, depth: usize) -> String {
    let statement = |dice: &mut Dice| {
        let forms = if depth > 0 && dice.below(3) == 0 { BLOCKS } else { SIMPLE };
        dice.expand(forms, &mut |dice, hole| if hole == 'b' { block(dice, depth - 1) } else { fill(dice, hole, 3) })
            + "\n"
    };
    (0..=dice.below(4)).map(|_| statement(dice)).collect()
}

fn fill(dice: &mut Dice, hole: char, depth: usize) -> String {
    let forms: &[&str] = match hole {
        'v' => &["A", "B", "C"],
        'k' => &["0", "1", "2", "3", "7", "8", "10", "256", "32768", "65535"],
        'o' => OPERATORS,
        'f' => &["1.5", "0./.0.", "@v", "2.*.@v", "√(.3.", "sin(.@v", "ln(.@v", "@v^.1.5", "rand.", "⁻.π"],
        'e' if depth > 0 && dice.below(3) > 0 => EXPRESSIONS,
        _ => &["@v", "@v", "@v", "@k", "@k", "θ'", "Ans", "rand"],
    };
    dice.expand(forms, &mut |dice, hole| fill(dice, hole, depth.saturating_sub(1)))
}
