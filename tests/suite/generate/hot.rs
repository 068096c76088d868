//! Loops that run long enough to be compiled, on whole numbers and near keys, and then meet something else.

use mvm::Dialect;

use super::Dice;

pub fn program(dialect: Dialect, dice: &mut Dice) -> String {
    match dialect {
        Dialect::MathPP => mathpp(dice),
        Dialect::Grammer => grammer(dice),
        Dialect::UScript => uscript(dice),
        other => panic!("{other} has no hot loops"),
    }
}

/// The outer loop's rounds, and the one in which the surprise comes.
const ROUNDS: usize = 9000;

fn late(dice: &mut Dice) -> usize {
    ROUNDS - 1 - dice.below(ROUNDS / 3)
}

/// `@0` to `@9` are the numbers of the lines that follow, counted from the statement's first.
#[rustfmt::skip]
const MATHPP_STATEMENTS: &[&str] = &[
    "@e>@v", "(@e+@v*@k)%@m>@v", "(@e+@v*@k)%@m>@v", "@e>{@x}", "(@e)%@m>{@x}", "{@x}>@v", "{@x}+{@x}*.5>{@x}", "s+@e>s", "@v+@k>@v",
    "@1+!(@c)>$ @e%@m>@v", "@1+2*!(@c)>$ @v+1>@v @4>$ _(@v/2)>@v", "@1+(@v%2)>$ @e>{@x}", "@2>r 2>$", "@1+i%3>$ a+1>a b-1>b",
];
#[rustfmt::skip]
const MATHPP_EXPRESSIONS: &[&str] = &[
    "(@t+@t)", "(@t-@t)", "(@t*@t)", "(@t*@k)", "(@t%@m)", "_(@t/@m)", "(@t/2)", "abs@t", "-@t", "{@x}", "@t", "!@t", "_sqrt abs@t", "_($rand*9)",
];
const MATHPP_KEYS: &[&str] =
    &["i", "i+1", "i+2", "p+i", "p+n-i", "i*n+j%5", "7", "p", "abs@v%50", "i-1", "@v", "2*i+p"];
const MATHPP_CONDITIONS: &[&str] = &["@t%2", "abs(a-b)+(a-b)", "_(@t/@m)", "@t-@t", "{@x}", "abs({i}-c)+({i}-c)"];
#[rustfmt::skip]
const MATHPP_SURPRISES: &[&str] = &[
    "-0>@v", "0/0>@v", ".5>@v", "-1/0>@v", "9007199254740991>@v", "-7>@v", "1e9>@v", "-0>{@x}", "0/0>{@x}", ".25>{@x}", "1e15>{@x}",
    "5e8>p", "-3>p", "4090>p", "2.5>p", "1>{-5}", "0>m", "-3>m", "1.5>m",
];

fn mathpp(dice: &mut Dice) -> String {
    fn fill(dice: &mut Dice, hole: char) -> String {
        let forms: &[&str] = match hole {
            'e' => MATHPP_EXPRESSIONS,
            'x' => MATHPP_KEYS,
            'c' => MATHPP_CONDITIONS,
            'v' => &["a", "b", "c"],
            'k' => &["1", "2", "3", "75", "48271", "(-5)"],
            'm' => &["2", "8", "10", "m", "m", "1000003", "(i+1)"],
            _ => &["@v", "@v", "i", "j", "@k", "{@x}"],
        };
        dice.expand(forms, &mut fill)
    }
    // Lines 2 and 3 are a subroutine.
    let mut text = format!(
        "4>$\n{}\nr>$\n1>a 2>b 3>c 20>p 97>m {}>n\n",
        dice.expand(&MATHPP_STATEMENTS[..9], &mut fill),
        3 * (1 + dice.below(5))
    );
    let next_line = |text: &str| 1 + text.matches('>').count();
    let statements = |dice: &mut Dice, text: &mut String, most: usize| {
        for _ in 0..=dice.below(most) {
            let line = next_line(text);
            let mut number = |dice: &mut Dice, hole: char| {
                hole.to_digit(10).map_or_else(|| fill(dice, hole), |ahead| (line + ahead as usize).to_string())
            };
            *text += &(dice.expand(MATHPP_STATEMENTS, &mut number) + "\n");
        }
    };
    let outer = next_line(&text);
    text += &format!("{}-!(j-{})>$\n{}\n", outer + 2, late(dice), dice.expand(MATHPP_SURPRISES, &mut fill));
    statements(dice, &mut text, 2);
    let [first, step, goes_on] =
        [["0", "i+1", "n-i"], ["n", "i-1", "i"], ["0", "i+3", "n-i"], ["1", "i+2", "!_(i/n)"]][dice.below(4)];
    text += &format!("{first}>i\n");
    let inner = next_line(&text);
    statements(dice, &mut text, 4);
    let end = next_line(&text);
    text += &format!(
        "{step}>i\n{inner}+{}*!({goes_on})>$\nj+1>j\n{outer}+{}*!(j-{ROUNDS})>$\n",
        end + 2 - inner,
        end + 4 - outer
    );
    text + "s\n{0}+{1}+{7}+{p}+{p+3}\n"
}

#[rustfmt::skip]
const GRAMMER_STATEMENTS: &[&str] = &[
    "@t@o@t→@v", "@t@o@t→@v", "@t@o@t:+θ'→@v", "int(@x,@t", "iPart(@x,@t", "(@x→@v", "{@x→@v", "S*3:+@t→S", "If @t@o@t\n@t@o@t→@v",
    "If @t and 1\nThen\n@t+3→@v\nElse\n@t/2→@v\nEnd", "P+.1.5→.Q", "Q*.0.5:-.P→.P", "int(.Q→@v", "If P<.Q\nB+1→B",
    "1.5*.2.5:→R:+.√(.Q:/.R→.P", "32838+.P:*.32842→.Q", "1.+.2.+.3.+.4.+.5.+.6.→.Q", "Q→.P", "2.→R:iPart(R,@t:R+.1.→.Q",
    "IS>(P→@v:P-1→P", "Q[@t,@t°", "tan⁻¹(@t,@t→@v", "inString(P,Q,9→@v", "ClrDrawQ+2", "mean(.P,Q→.P",
];
const GRAMMER_CALLS: &[&str] = &["prgmLbl \"LEAF", "prgmLbl \"NEST", "prgmU", "2→D:prgmLbl \"DEEP"];
const GRAMMER_SURPRISES: &[&str] =
    &["65530→P", "65535→Q", "0→M", "Lbl \"NEST→U", "3→P", "P+2→Q", "0./.0.→.P", "32834→P", "5→U"];

fn grammer(dice: &mut Dice) -> String {
    fn fill(dice: &mut Dice, hole: char) -> String {
        let forms: &[&str] = match hole {
            's' => GRAMMER_STATEMENTS,
            'c' => GRAMMER_CALLS,
            'b' => &["@s", "@s\n@s", "@s\n@c", "@c\n@s\n@s"],
            '!' => GRAMMER_SURPRISES,
            'v' => &["A", "B", "C"],
            'o' => &["+", "-", "*", "/", "/ ", " and ", " xor ", "<", "=", "≥"],
            'x' => &["P+I", "P+1", "P+2", "P-5", "Q", "P", "@v"],
            _ => &["@v", "@v", "I", "J", "M", "3", "10", "256"],
        };
        dice.expand(forms, &mut fill)
    }
    let form = format!(
        "50000→P:50100→Q:7→M:Lbl \"LEAF→U\nFor(J,1,{ROUNDS}\nIf J={}\n@!\n@b\nFor(I,1,9\n@b\nEnd\nEnd\n\
         Text('0,0,S\nText('0,0,{{P\nText('0,0,{{Q+2\nText('0,0,{{32838\nStop\n\
         .LEAF\n@s\nEnd\n.NEST\nFor(2\n@s\nprgmLbl \"LEAF\nEnd\nEnd\n.DEEP\nIf D\nThen\nD-1→D\nFor(2\nprgmLbl \"DEEP\nEnd\nD+1→D\nEnd\n@s\nEnd\n",
        late(dice)
    );
    dice.expand(&[&form], &mut fill)
}

#[rustfmt::skip]
const USCRIPT_EXPRESSIONS: &[&str] = &[
    "($@v * @k + @t) % @m", "($@v * @k + @t) % @m", "@t + @t", "@t - @t", "@t // @m", "@t & 1023", "(@t ^ @t) >> 1", "(@t & 255) << 3", "max(@t, @t)",
    "@t > @t ? @t : 0", "-@t", "@t / 2", "x = x + @t", "x = (x + @t) % @m", "fmod(@t, @m)", "floor(sqrt(abs(@t)))", "@t * 0.1 + 1", "$A.$i + @t",
    "$@v * 1.0001 + 0.3", "$@v * -0.37 + @t / 7", "1 / (1 + $@v * $@v)", "$A.2 * @t % $A.SIZE",
];
#[rustfmt::skip]
const USCRIPT_SURPRISES: &[&str] = &[
    "@v ?= MATH -0", "@v ?= MATH nan", "@v ?= 0.5", "@v ?= MATH 1e15 + 1", "@v ?= -7", "@v ?= 1 + 2", "m ?= 0", "m ?= -3", "m ?= 1.5",
    "r ?= MATH x = 0.25", "@v ?= MATH inf = 3", "@v ?= MATH 1e300 * 1e300", "PRINT $a $b", "t ?= a b", "@v ?= 1e-12",
];

fn uscript(dice: &mut Dice) -> String {
    fn fill(dice: &mut Dice, hole: char) -> String {
        let forms: &[&str] = match hole {
            's' => &["@v ?= MATH @e", "@v ?= MATH @e\n@v ?= MATH @e", "@v ?= MATH @e\n@w"],
            'w' => &["t ?= $W.$i", "t ?= red", "t ?= FORMAT $a $i | %1-%0", "t ?= EVAL @c", "t ?= k$j"],
            'e' => USCRIPT_EXPRESSIONS,
            '!' => USCRIPT_SURPRISES,
            'c' => &[
                "$@v == 0",
                "$@v < $@v",
                "$@v != $i",
                "$@v >= 5 :NUM",
                "$@v == 1",
                "$t == red",
                "$t != TRUE",
                "$@v < 0.75 :NUM",
            ],
            'v' => &["a", "b", "c"],
            'r' => &["9", "$A.SIZE", "0, 9", "8, -1, -1", "0, 9, 2"],
            'k' => &["3", "75", "1103515245"],
            'm' => &["2", "10", "$m", "$m", "65536", "1000003"],
            _ => &["$@v", "$@v", "$i", "$j", "@k"],
        };
        dice.expand(forms, &mut fill)
    }
    let form = format!(
        "A [= 3, 1, 4, 1, 5, 9, 2, 6, 5\nW [= red, 1, TRUE, red, x, y, z, red, 0.0\nt ?= 1\na ?= 1\nb ?= 2\nc ?= 3\nm ?= 97\nr ?= MATH x = 0\nj ?= REPEAT outer {ROUNDS}\n\
         IF EVAL $j != {} GOTO usual\n@!\nLABEL usual\ni ?= REPEAT inner @r\n@s\nIF EVAL @c GOTO skip\n@s\nLABEL skip\n\
         END_REPEAT inner\nEND_REPEAT outer\nPRINT $a $b $c $t\n",
        late(dice)
    );
    dice.expand(&[&form], &mut fill)
}
