//! Labels are lines such as `:top`, which `finish` takes out. `&top` is the number of one, and `jump yes no test` a branch.

use std::collections::HashMap;

use super::super::Dice;
use super::shape::{Counted, Language, Names, Parts, SPECIAL_FLOATS};

pub struct MathPP;

/// The variables that hold the subroutines' return lines.
const LINKS: [&str; 3] = ["r", "s", "v"];

impl Language for MathPP {
    fn names(&self) -> Names {
        let (working, parameters) = (&["a", "b", "c", "d", "e", "f"], &["p", "q", "u"]);
        Names { working, parameters, counters: &["i", "j", "k", "l"], phase: "t", flag: "g" }
    }

    #[rustfmt::skip]
    fn forms(&self, hole: char) -> &'static [&'static str] {
        match hole {
            'o' => &["0", "1", "1", "2", "3", "4", "5", "7", "10", "16", "100", "1000", "65521"],
            's' => &["(@f)", "(@f)", "(@f)", "(@f)", "(@f)", "(@f)", "(@f)", "(@x)"],
            'f' => SPECIAL_FLOATS,
            'x' => &["1/0", "-1/0", "0/0", "1e300", "-1e300", "1e-300"],
            'a' => &["@v", "@v", "@n"],
            'd' => &["2", "3", "4", "7", "10", "256", "1000", "65521", "1000000007", "4294967296", "@v", "@v"],
            'm' => &["7", "256", "1000", "65521", "1000000007", "q"],
            '+' => &["0", "1", "1", "2", "3", "100"],
            'k' => &[
                "@i+@+", "@i-@+", "@i", "@i", "@+", "@i+@v", "@v-@i", "@v", "@v+@+", "@i*2+@+", "@i*p+@+", "(@e)%64", "@i%4",
                "_(@i/2)", "{@i%8}", "@i+p", "@i+3500", "@i*3+7000", "@l-i",
            ],
            'E' => &[
                "(@e+@e)", "(@e+@e)", "(@e-@e)", "(@e-@e)", "(@e*@e)", "(@e*@e)", "(@e%@d)", "(@e%@d)", "_(@e/@d)", "(@e/@d)",
                "{@k}", "{@k}", "(-@e)", "((@i-@l)*(@v-@l))", "(abs @e)", "(_@e)", "(!@e)", "(_sqrt @e)", "(@c)", "(@e&@e)", "(@e|@e)", "_($rand*@d)",
            ],
            'b' => &["@a", "@a", "@a", "@e", "@e", "2.5", "(-0.5)", "(1/0)", "@l"],
            'c' => &[
                "!(@e-@b)", "!!(@e-@b)", "!(abs(@=-p)+(@=-p))", "!!(abs(q-@=)+(q-@=))", "!(abs({i}-@=)+({i}-@=))",
                "!(abs(i-u)+(i-u))", "!_(@e/@b)", "!_((@l-i)/@d)", "!(@e%2)", "!(@e%3)", "!@e", "!-@a",
            ],
            'S' => &[
                "@e>@=", "@e>@=", "@e%@m>@=", "@e%@m>@=", "@e>{@k}", "@e%@m>{@k}", "@=+@+>@=", "@=-p>@=", "@=+4096>@=",
                "{@k}+{@k}*.5>{@k}", "@e>{@i+3500}\n@=>{@i+3502}", "(@l-i)*(i%3)>@=\n{@=}>@w",
                "cos(@=)*3+sin(@=)>@=", "@e>h\n(@=+h-abs(@=-h))/2>@=",
            ],
            'B' => &["0", "1", "2", "3", "10", "11", "400", "401", "800", "p", "p+1", "q"],
            'Z' => &["(p+97)%1100>p", "i%5>q", "p*2+1>p\np%9001>p"],
            'Y' => &["0>l\n:again\n{l}>out\n(l*l+t)%7-2>{l}\nl+1>l\njump again on !!(l-1200)\n:on"],
            'K' => &["@j+@B", "@j+@B", "@j+@B", "@j+@B", "@j+@B", "@j+@B", "@j+@B", "500-@j", "@B"],
            'h' => &["{@K}", "{@K}", "{@K}", "{@K}", "0", "0.25", "u", "@j"],
            'G' => &["(@g+@g)", "(@g-@g)", "(@g*.5)", "(@g*@h)", "(@g/3)", "(abs @g)", "(-@g)", "(_@g)", "(sqrt @g)", "(@I)"],
            'I' => &["!(abs({@j}-u)+({@j}-u))", "!(@h-@h)", "!!{@K}", "!_(@h/3)"],
            'A' => &[
                "@g>{@j+@B}", "@g>{@j+@B}", "@g>{@j+@B}", "@g>{@j+@B}", "@g>{@K}", "@g>@=\n@=*@=>{@j+@B}", "@=+@g>@=", "@g>@=", "@W",
                "@=+{@K}*{@K}>@=",
            ],
            // Each round waits for the one before.
            'W' => &[
                "{@j+9}*.5+@h>{@j+10}", "{@j+11}*.5+@h>{@j+10}", "{p}+@h>{p}", "@g>h\n(@=+h-abs(@=-h))/2>@=",
                "@g>h\n(abs(h-@=)+@=+h)/2>@=", "{@j+9}+1>h\n(h+{@j+10}-abs(h-{@j+10}))/2>{@j+10}",
            ],
            'D' => &["4096"],
            'X' => &[
                "{@j+p}+1>{@j+p}", "{@j+p+2}+1>{@j+p+2}", "{@j+p-1}+1>{@j+p-1}", "{p+20-@j}+1>{p+20-@j}", "{@j+p-1}%7+1>{@j+p}",
                "(@j*7)%20+p>h\n{h}+1>{h}\n{h+2}+1>{h+2}\n{h-1}+1>{h-1}", "(@j*7)%20+p>h\n{h+1}+1>{h+1}\n{h}+1>{h}",
            ],
            // The array outgrows its room.
            'T' => &["(o+37)%900000>o\n@v>{o+200}", "(@l-i)*0+@=>@="],
            'O' => &["z+@=>z", "y+@=%1009>y", "x+!(abs(1/@=)+1/@=)>x", "(w*3+@=)%65521>w", "z+{@=}+{(@=+1)%64}>z"],
            'R' => &["a>out\nb>out\nc>out\nd>out\ne>out\nf>out\nw>out\nx>out\ny>out\nz>out\n0>x\n0>y\n0>z\n0>w"],
            _ => unreachable!("@{hole}"),
        }
    }

    fn assign(&self, name: &str, value: &str) -> String {
        format!("{value}>{name}\n")
    }

    fn equals(&self, name: &str, value: usize) -> String {
        format!("!({name}-{value})")
    }

    fn branch(&self, label: usize, test: &str, [then, otherwise]: [String; 2]) -> String {
        let skip = if otherwise.is_empty() { String::new() } else { format!("&end{label} $\n") };
        format!("jump yes{label} no{label} {test}\n:yes{label}\n{then}{skip}:no{label}\n{otherwise}:end{label}\n")
    }

    fn counted(
        &self,
        dice: &mut Dice,
        Counted { label, counter, count, is_dense, early_exit, body }: Counted<'_>,
    ) -> String {
        let step: i64 = dice.pick(if is_dense { &[1, 1, -1] } else { &[1, 1, 1, 1, 2, 3, -1, -1, -2] });
        let first = dice.pick(&[0, 0, 0, 1, 1, -3, 5]) - step.min(0) * count as i64;
        let last = first + step * count as i64;
        let (setup, bound) = match counter {
            "i" if dice.one_in(3) => (format!("{last}+t*({step})>m\n"), "m".to_owned()),
            "j" if dice.one_in(3) => (format!("{last}+t*({step})>n\n"), "n".to_owned()),
            _ => (String::new(), format!("({last})")),
        };
        let gap = if step > 0 { format!("({bound}-{counter})") } else { format!("({counter}-{bound})") };
        let test = if dice.one_in(2) { format!("!!{gap}") } else { format!("!!(abs{gap}+{gap})") };
        let leave = early_exit.map_or(String::new(), |test| format!("jump end{label} on{label} {test}\n:on{label}\n"));
        format!(
            "{setup}{first}>{counter}\n:top{label}\n{body}{leave}{counter}+({step})>{counter}\n\
             jump top{label} end{label} {test}\n:end{label}\n"
        )
    }

    fn call(&self, _: &mut Dice, label: usize, subroutine: usize, _: usize) -> Option<String> {
        Some(format!("&back{label} {}\n&sub{subroutine} $\n:back{label}\n", LINKS[subroutine]))
    }

    fn assemble(&self, dice: &mut Dice, Parts { start, phases, phase, subroutines }: Parts) -> String {
        let mut text = format!(
            ":fill\n(i*7)%{}>{{i}}\ni+1>i\njump fill filled !!(i-{})\n:filled\n{start}\
             :phase\n{phase}t+1>t\njump phase over !!(t-{phases})\n:over\n$rand>out\n-2>i\n\
             :sum\n(z*3+{{i}})%1000003>z\ny+{{i}}>y\ni+1>i\njump sum summed !!(i-9000)\n:summed\nz>out\ny>out\n0>$\n",
            dice.pick(&[5, 13, 1000]),
            dice.pick(&[100, 3000, 3000, 9000]),
        );
        for (index, body) in subroutines.iter().enumerate() {
            text += &format!(":sub{index}\n{body}{}>$\n", LINKS[index]);
        }
        text
    }

    fn finish(&self, text: String) -> String {
        let (mut places, mut lines) = (HashMap::new(), Vec::new());
        for line in text.lines() {
            match line.strip_prefix(':') {
                Some(label) => _ = places.insert(label, lines.len() as i64 + 1),
                None => lines.push(line),
            }
        }
        let spell = |line: &str| match line.splitn(4, ' ').collect::<Vec<_>>()[..] {
            ["jump", yes, no, test] => format!("{}{:+}*{test}>$\n", places[no], places[yes] - places[no]),
            [label, variable] if label.starts_with('&') => format!("{}>{variable}\n", places[&label[1..]]),
            _ => format!("{line}\n"),
        };
        lines.into_iter().map(spell).collect()
    }
}
