use super::Dice;

/// `@n` marks the place for a macro that expands to nothing.
#[rustfmt::skip]
const SIMPLE: &[&str] = &[
    "@v ?= MATH @n @e", "@v ?= MATH @n @e", "@v ?= MATH @n(x = @e)", "@v ?= @m@n", "@v ?= @k", "PRINT @m @m.@m@n", "t ?= MATH @n @e | HEX", "t ?= EVAL @n @c",
    "t ?= FORMAT @m 2 @n | %1*%0", "t ?= @k", "@v ?= MATH @n 2 + $t", "@v ?= MATH @n $L.$i", "t ?= MATH @n(inf = 4)", "PRINT $t@n",
    "@u ?= @w@n", "@u ?= @w@n", "@u ?= @x@n", "@u ?= @x@x@n", "@u ?= @w @x-@n", "@u ?= FORMAT @x k@x @n | %1:%0", "@u ?= EVAL @n @c", "PRINT @x/@x@n",
    "@v ?= @s@n", "@v ?= @s@n", "@v ?= @g@n", "h ?= MATH @n fmod(@e, 1e15) | @h", "v ?= EVAL @n @c", "v ?= $u@n", "@u ?= $h@n",
    "@u ?= a-long-@x-word@n", "@v ?= $maybe@n", "maybe ?= MATH @n @e", "maybe ?= $L.$a@n",
];
#[rustfmt::skip]
const BLOCKS: &[&str] = &[
    "u ?= EVAL @n @c\nIF @f@n GOTO l@l\n@bLABEL l@l",
    "k ?= @r@n\nREPEAT l@l $k\n@bEND_REPEAT l@l", "k ?= @r@n\ni ?= REPEAT l@l 1, $k\n@bEND_REPEAT l@l", "k ?= @r@n\nPRINT $S.$k@n",
    "IF EVAL @n @c GOTO l@l\n@bLABEL l@l", "IF EVAL @n @c GOTO l@l\n@bGOTO m@l\nLABEL l@l\n@bLABEL m@l", "i ?= REPEAT l@l 3\n@bEND_REPEAT l@l",
    "i ?= REPEAT l@l @R\nu ?= $W.$i@n\nPRINT $u@n\n@bEND_REPEAT l@l",
    "j ?= REPEAT l@l UNTIL EVAL @n $j >= 2 || @c\n@bEND_REPEAT l@l", "k ?= MATH @n 2 + !@m\nREPEAT l@l $k\n@bEND_REPEAT l@l",
    "REPEAT l@l 2\nIF EVAL @n @c GOTO m@l\nBREAK l@l\nLABEL m@l\n@bCONTINUE l@l\n@bEND_REPEAT l@l",
];
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "@e + @e", "@e - @e", "@e * @e", "(@e) / @k", "@e / (@e + 0.25)", "@m % 2", "@e % 7", "@e // 3", "-@e", "!@e", "(@e && @e)", "(@e || (x = @e))", "(@e ? @e : @e)",
    "(@e < @e)", "(@e == @e)", "(@m & 255)", "(3 << !@e)", "sqrt(abs(@e))", "min(@e, @e)", "floor(@e)", "@m ** 2", "@m ** 3", "log(@e)",
];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "red", "red", "blue", "TRUE", "FALSE", "true", "yes", "1.2.3", "0.0", "007", "7", "a b", "&&", ":STR", "EVAL", "EVAL 1 == 1", "$late", "",
];
/// Numbers that are not written as a macro prints them.
#[rustfmt::skip]
const SPELLINGS: &[&str] = &[
    "1.0", "2.50", "0x7E", "0b11", "010", "08", "+5", "-0x10", "1e-7", ".5", "-0.0", "3.141592653589793", "0xFFFFFFFFFFFFFFFF", "1e-310", "INF",
];
const NUMBERS: &[&str] = &["0", "1", "2", "3", "-1", "0.5", "1.5", "-0", "1e+15", "999999999999999", "1e-05"];
/// As expressions, since a literal cannot spell them all.
const ODD_VALUES: &[&str] = &[
    "-0",
    "1e15",
    "1 / 3",
    "nan",
    "inf",
    "-inf",
    "1e-300 / 1e20",
    "1.7976931348623157e308",
    "1 + 2e-16",
    "1 - 2e-16",
    "0.1 + 0.2",
    "-7",
    "2",
    "1",
    "0",
    "1e15 - 0.125",
];

pub fn program(dice: &mut Dice) -> String {
    script(dice, "")
}

/// With `nothing` as `$none`, which is empty only on a second pass, every statement takes the general path.
pub fn script(dice: &mut Dice, nothing: &str) -> String {
    let start: String = ["a", "b", "c"].map(|name| format!("{name} ?= MATH {}\n", dice.pick(ODD_VALUES))).concat();
    let mut labels = 0;
    let body = block(dice, 2, &mut labels) + &block(dice, 2, &mut labels);
    format!(
        "L [= 1, 2.50, $a\nN [= -0, 0.1, -7\nW [= red, TRUE, 007\nS [= 0x10, 2.50, 1234567890123456789, a b\nv ?= TRUE\nh ?= MATH 18 | HEX\nnone ?= $void\nvoid ?=\nt ?= 1\nu ?= $late\nlate ?= 5\nu ?= blue\ni ?= MATH x = 1\n{start}{}PRINT $a $b $c $t $u $v $h\n",
        body.replace('\0', nothing)
    )
}

fn block(dice: &mut Dice, depth: usize, labels: &mut usize) -> String {
    let mut statement = |dice: &mut Dice| {
        *labels += 1;
        let (label, forms) = (*labels, if depth > 0 && dice.below(3) == 0 { BLOCKS } else { SIMPLE });
        let mut fill = |dice: &mut Dice, hole| match hole {
            'b' => block(dice, depth - 1, labels),
            'l' => label.to_string(),
            _ => fill(dice, hole, 2),
        };
        dice.expand(forms, &mut fill) + "\n"
    };
    (0..=dice.below(3)).map(|_| statement(dice)).collect()
}

fn fill(dice: &mut Dice, hole: char, depth: usize) -> String {
    let forms: &[&str] = match hole {
        'n' => &["\0"],
        'v' => &["a", "b", "c"],
        'm' => &["$a", "$b", "$c", "$i", "$a", "$b", "$c", "$i", "$N.$i", "$N.$a", "$S.$i", "$S.0"],
        'k' => NUMBERS,
        'u' => &["t", "u"],
        's' => SPELLINGS,
        'r' => &["2", "0x2", "02", "+3", "2.0", "0b11"],
        // Each just fits an array of three, or just does not.
        'R' => &["$W.SIZE", "4", "1, 3", "1, 3.5", "2, -1, -1", "3, -1, -1", "2, -2, -1", "-1, 2", "0, 2, 0.5"],
        'g' => &["0x$h", "1e-$i", "$i.$i", "2$a"],
        'h' => &["HEX", "HEX_8", "HEX_16_LE", "HEX_32_BE", "HEX_64_LE", "HEX_FLOAT_BE"],
        'f' => &["$u", "!$u", "$t", "$u || $v", "!($v && $u) || FALSE"],
        'w' => WORDS,
        'x' => &["$t", "$u", "$t", "$u", "$a", "$W.$i", "$L.$i", "$unset", "$h", "$S.$i"],
        'y' => &["@x", "@x", "red", "TRUE", "yes", "0.0", "7", "007", ":7", "k$t", "1.5"],
        'o' => &["==", "==", "!=", "<", "<=", ">", ">="],
        'c' => &[
            "@m @o @k",
            "@m @o @m",
            "@k @o @m",
            "@m @o @k :NUM",
            "@m @o @m :NUM",
            "@m @o 1 && @m @o 0",
            "@m == 2 || @m != 1",
            "@x @o @y",
            "@y @o @x",
            "@m @o @s :NUM",
            "@g @o @m :NUM",
            "@x @o @y :VER",
            "@x == @y :BOOL",
            "$v && @m @o @s || !$v",
            "@x NE @y",
            "@x == @y :STR",
            "@x != @y && @x == @y || @y EQ @x",
        ],
        _ if depth > 0 && dice.below(3) > 0 => EXPRESSIONS,
        _ => &["@m", "@m", "@k", "x", "inf", "@m", "@g"],
    };
    dice.expand(forms, &mut |dice, hole| fill(dice, hole, depth.saturating_sub(1)))
}
