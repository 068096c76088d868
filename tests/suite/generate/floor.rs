use super::Dice;

const LIBRARY: &str = "\
nonzero: x -> -floor(-x²/(x²+1))
below: x y -> -floor((x-y)/((x-y)^2+1))
choose: c a b -> (nonzero c)*a + (1 - nonzero c)*b
mix: a b -> (a+b) + 3a
spin: x -> floor x + 1
g0: x y -> x+y
";
/// `@s` is one expression, the same wherever it stands in the form.
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "(@e+@e)", "(@e-@e)", "(@e*@e)", "(@e/@e)", "(-@e)", "(floor@e)", "(@e^@k)", "(@e²)", "(@k*x+@e)", "(x/y+@k)", "(x/@e)", "(x*y)",
    "(nonzero@e)", "(below@e@e)", "(choose@e@e@e)", "(@g@e@e)", "(@g^@e@e@e)", "(@g^7@e@e)", "(@g^y(x)@e)", "(floor^@e@e)",
    "(floor(@s/(@s*@s+@k)))", "(floor(-@s/(@k+@s^2)))", "(floor(-(@s*@s/(@s²+@k))))", "(floor(-@s*@s/(@s*@s+1)))", "(floor(floor@s-@s))",
    "(@s-y*floor(@s/y))", "(@s-floor(@s/@k)*2)", "(@s*@e+(1-@s)*@e)", "(@e*@s+@e*(1-@s))", "((1-@s)*@e+@s)",
    "(floor(-(@e/@e)))", "(x/@e+1/@e)", "(@s*(-@s))", "(@s*(1-@s))",
    // Quotients of quadratics, with and without roots, and other spellings of tests and remainders.
    "(floor((@k*@s+@k)/(@k*@s²+@k)))", "(floor(@k+@k*(@s²+@k*@s)/((@s+@k)*(@s-@k)+3)))", "(floor(2@s/(@s²+1)))", "(floor(@k/((@s-@k)²+@k)))",
    "(floor(1-@s*@s/(-1-@s*@s)))", "(0/@e)", "(@s/@s)", "(0^@e)", "(1^@e)", "((-1)^@e)", "(@s*(1/@s))", "(floor(@e*2^-y))", "(@e*@k)",
    "(y*(@s/y-floor(@s/y)))", "((@s/y-floor(@s/y))*y)", "(3(@s/3-floor(@s/3)))", "(y*(@e/y))", "(floor(floor(@s/y)-@s/y))",
    "((below@e@e)*(below@e@e))", "(1-(1-below@e@e)*(1-nonzero@e))", "((y-y)*(@h/(y-y)))",
    // Sides that must not be computed unless they are taken.
    "((below@s(-2))*@h+(1-below@s(-2))*@e)", "(mix((below@s(-1))*@h)(1-below@s(-1)))", "(mix((1-nonzero@s)*@h)((nonzero@s)*@e))", "((@s-@s)*@h)",
];

pub fn program(dice: &mut Dice) -> String {
    let count = 1 + dice.below(4);
    let definitions: String =
        (1..=count).map(|index| format!("g{index}: x y -> {}\n", expression(dice, index, 2))).collect();
    format!("{LIBRARY}{definitions}f: x y -> {}\n", expression(dice, count + 1, 3))
}

fn expression(dice: &mut Dice, functions: usize, depth: usize) -> String {
    let constant = |dice: &mut Dice| {
        dice.pick(&["(0)", "(1)", "(1)", "(2)", "(3)", "(-1)", "(1/2)", "(1/5)", "(-7/3)"]).to_owned()
    };
    if depth == 0 || dice.below(5) == 0 {
        return if dice.below(3) == 0 {
            constant(dice)
        } else {
            dice.pick(&["(x)", "(x)", "(y)", "(x/4)", "(below x y)"]).to_owned()
        };
    }
    let shared = expression(dice, functions, depth - 1);
    dice.expand(EXPRESSIONS, &mut |dice, hole| match hole {
        's' => shared.clone(),
        'k' => constant(dice),
        'h' => dice.pick(&["7^7^7^7", "(spin^(10^30) x)", "(x+7^7^7^7)"]).to_owned(),
        'g' => format!("g{}", dice.below(functions)),
        _ => expression(dice, functions, depth - 1),
    })
}
