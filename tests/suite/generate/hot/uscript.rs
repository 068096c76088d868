//! `w` holds text, and `v` and the flag are variables of the calculator.

use super::super::Dice;
use super::shape::{Counted, Language, Names, Parts, SPECIAL_FLOATS};

pub struct UScript {
    /// It may divide by zero, shift too far, or turn a macro into text.
    pub is_risky: bool,
}

impl Language for UScript {
    fn names(&self) -> Names {
        let (working, parameters) = (&["a", "b", "c", "d"], &["p", "q", "u"]);
        Names { working, parameters, counters: &["i", "j", "k", "l"], phase: "t", flag: "g" }
    }

    #[rustfmt::skip]
    fn forms(&self, hole: char) -> &'static [&'static str] {
        match hole {
            'o' => &["1", "1", "2", "3", "4", "5", "7", "10", "16", "100", "1000", "65521"],
            's' if self.is_risky => &["@f", "@f", "@f", "@x", "inf", "nan", "-inf"],
            's' => &["@f", "@f", "@f", "@f", "@f", "@x"],
            'f' => SPECIAL_FLOATS,
            'x' => &["1/3", "0.1+0.2", "1e14+0.5", "0.99999999999999994", "1e-8/3", "1e-30/7", "1e25/3", "1234567890123455", "63", "64"],
            'a' => &["$@v", "$@v", "$@v", "$@v", "$@v", "$@v", "v", "(@n)", "(@n)", "(@n)"],
            'd' if self.is_risky => &["@a", "@D", "@D"],
            'd' | 'D' => &["2", "3", "4", "7", "10", "256", "65521", "4294967296", "-3", "(abs(@a) + 1)"],
            'm' => &["7", "256", "1000", "65521", "1000000007"],
            'b' if self.is_risky => &["@e"],
            'b' => &["min(4e18, max(-4e18, @e))", "(@e % 65521)"],
            '>' => &["0", "1", "3", "13", "31", "40", "62", "63"],
            '<' => &["<", "<=", ">", ">=", "==", "!="],
            'E' => &[
                "(@e + @e)", "(@e + @e)", "(@e - @e)", "(@e - @e)", "(@e * @e)", "(@e * 1.0001 + 0.3)", "(@e * 1.7e-11)",
                "(@e % @d)", "(@e % @d)",
                "(@e // @d)", "(@e / @d)", "fmod(@e, @d)", "@B", "@B", "@F(@e)", "@F(@e)", "min(@e, @e)", "max(@e, @e)",
                "(@e @< @e)", "(@e @< @e ? @e : @e)", "(@e && @e)", "(@e || @e)",
            ],
            'B' => &["(@b & @b)", "(@b | @b)", "(@b ^ @b)", "(@b << @>)", "(@b >> @>)", "(~@b)"],
            'F' => &["abs", "sign", "floor", "ceil", "round", "trunc", "-", "!"],
            'M' => &["min($e, $@i / 3)", "min($@i / 3, $e)", "max($e, $@i / 3)", "max($@i / 3, $e)", "abs($e)", "-$e", "-($e / 3)"],
            'r' => &["$@v", "@o", "0", "2.5", "-1", "@l"],
            'C' => &["$@v @< @r", "$@v @< @r :NUM", "$@v @< @r :NUM", "$w == red", "$w != $a", "$w == $o", "$o != n1"],
            'c' => &["EVAL @C", "EVAL @C", "EVAL @C && @C", "EVAL @C || @C"],
            'W' => &["red", "green", "$@=", "@c", "n$@=", "FORMAT $a $i | %1-%0", "$words.$n", "$o", "$n $n"],
            'S' => &[
                "@= ?= MATH @e", "@= ?= MATH @e", "@= ?= MATH @e", "@= ?= MATH @e % @m", "@= ?= MATH @e % @m",
                "@= ?= MATH @e % @m", "@= ?= MATH v = @e", "@= ?= $@v", "w ?= @W", "o ?= $w",
                "e ?= MATH $@v / 3 + 1\n@= ?= MATH $e - $f\nf ?= $e",
                "e ?= MATH $@v / 7 + 0.01\nr ?= MATH $e - $f\nf ?= MATH $@i % 9 ? $f : $e * 1.02",
                "e ?= MATH 10 ** ($@i % 5 - 2) * (@a % 3 - 1) / 3\n@= ?= MATH $e + @a",
                "e ?= MATH 0.3 + ($@i % 200 - 100) * 2 ** -54\n@= ?= MATH @a + ($e @< 0.3)",
                "e ?= MATH max(0, ($@i % 90 - 45) / 7) * (@l - $i)\n@= ?= MATH atan2($e, -1) + @a",
                "e ?= MATH $@v / 7 + 0.01\n@= ?= MATH $f + @a\nf ?= MATH max(-9.5, min($f, $e))",
                "e ?= MATH $@v / 7 + 0.01\nz ?= MATH $z + ($f * 2 ** 50 % 64)\nf ?= MATH @M",
                "n ?= MATH $@i % 8 // 1\n@= ?= MATH $tab.$n + @a",
            ],
            // A product turns to -0, or a sum turns fractional.
            'T' => &["x ?= MATH $x + (@l - $i) * 0 % 7", "x ?= MATH ($x + ($i == @l) / 2) % 1000"],
            'O' => &[
                "z ?= MATH $z + $@=", "y ?= MATH ($y * 3 + $@=) % 65521", "z ?= MATH $z + $@= % 0.125",
                "x ?= MATH $x + ($@= == 0 ? atan2($@=, -1) < 0 : 2)",
            ],
            'R' => &["r ?= MATH v | HEX_DOUBLE_BE\nPRINT $a $b $c $d $r $w $x $y $z\ny ?= 0\nz ?= 0"],
            _ => unreachable!("@{hole}"),
        }
    }

    fn assign(&self, name: &str, value: &str) -> String {
        if name == "g" { format!("r ?= MATH g = {value}\n") } else { format!("{name} ?= MATH {value}\n") }
    }

    fn equals(&self, name: &str, value: usize) -> String {
        if name == "g" { format!("g == {value}") } else { format!("EVAL ${name} == {value}") }
    }

    fn branch(&self, label: usize, test: &str, [then, otherwise]: [String; 2]) -> String {
        let (setup, test) = match test.starts_with("EVAL") {
            true => (String::new(), test),
            false => (format!("r ?= MATH {test} ? $a + 1 : $a\n"), "EVAL $r != $a"),
        };
        format!(
            "{setup}IF {test} GOTO yes{label}\n{otherwise}GOTO end{label}\nLABEL yes{label}\n{then}LABEL end{label}\n"
        )
    }

    fn counted(&self, dice: &mut Dice, Counted { label, counter, count, early_exit, body, .. }: Counted<'_>) -> String {
        let count = count as i64;
        let first = dice.pick(&[1, -5, -count / 2, 67_108_864 - count / 2]);
        let bounds = match dice.below(6) {
            0 => format!("{first}, {}", first + count),
            1 => format!("{}, {first}, -2", first + 2 * count),
            2 => format!("0, {}, 0.25", count as f64 / 4.0),
            _ => count.to_string(),
        };
        let leave = early_exit.map_or(String::new(), |test| {
            format!("IF {test} GOTO on{label}\n{} loop{label}\nLABEL on{label}\n", dice.pick(&["BREAK", "CONTINUE"]))
        });
        format!("{counter} ?= REPEAT loop{label} {bounds}\n{leave}{body}END_REPEAT loop{label}\n")
    }

    fn call(&self, _: &mut Dice, _: usize, _: usize, _: usize) -> Option<String> {
        None
    }

    fn assemble(&self, _: &mut Dice, Parts { start, phases, phase, .. }: Parts) -> String {
        format!(
            "tab [= 3, 0, -4, 2.5, 1000000, 7, 1, 12\nwords [= red, 1, TRUE, red, x, y, z, 0.0\nw ?= red\no ?= n1\nf ?= 0\nn ?= 0\nc ?= 0\n\
             d ?= 0\nx ?= 0\ny ?= 0\nz ?= 0\nr ?= MATH v = 1\n{start}t ?= REPEAT phases {phases}\n{phase}END_REPEAT phases\n"
        )
    }
}
