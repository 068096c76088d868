//! `X`, `Y` and `Z` mostly point to singles, and so may `V` and `W`.

use super::super::Dice;
use super::shape::{Counted, Language, Names, Parts};

pub struct Grammer {
    pub has_singles: bool,
}

impl Language for Grammer {
    fn names(&self) -> Names {
        let (working, parameters) = (&["A", "B", "C", "D", "E", "F"], &["P", "Q", "U", "P", "Q", "U", "X", "Y"]);
        Names { working, parameters, counters: &["I", "J", "K", "L"], phase: "T", flag: "G" }
    }

    #[rustfmt::skip]
    fn forms(&self, hole: char) -> &'static [&'static str] {
        match hole {
            'o' => &["0", "1", "2", "3", "4", "5", "7", "8", "10", "16", "100", "255", "1000", "1004"],
            's' => &[
                "00", "256", "998", "1001", "1002", "1007", "32767", "32768", "32831", "32834", "32836", "32838", "32862",
                "32865", "40000", "65000", "65532", "65533", "65534", "65535", "65535",
            ],
            'a' => &["@v", "@v", "@v", "@v", "@v", "@v", "@v", "@n", "@n", "@n", "@s", "θ'", "Ans", "rand"],
            '+' => &["1", "1", "2", "3", "4"],
            'k' => &["@v", "@v+@+", "@v-@+", "@v+@v", "P+@i", "1000+@+", "@s", "P+@v and 7", "X+@+"],
            '<' => &["=", "≠", "<", "≤", ">", "≥"],
            '*' => &["+", "+", "+", "*", "*", "*", "/", "/", "/ ", " and ", " or ", " xor ", "@<", "@<"],
            'E' => &[
                "@a@*@e", "@a@*@e", "@a@*@e", "@a@*@e", "@a-@e", "@a-@e", "(@k", "{@k", "@F@a,@e", "@f@e",
            ],
            'F' => &["min(", "max(", "min(", "max(", "gcd(", "randInt(", "tan⁻¹("],
            'f' => &["√(", "√('", "abs(", "not(", "⁻", "e^(", "sin("],
            'c' if self.has_singles => &["@C", "@C", "@x@<.@x"],
            'c' | 'C' => &["@a@<@e", "@v and @+", "@e"],
            'x' => &["X", "Y", "Z", "X", "Y", "Z", "X", "Y", "Z", "V", "W", "0.5", "1.0", "0.999", "2.0", "0.0", "1000.0"],
            'y' => &["@x", "@x", "@x+.@y", "@x-.@x", "@x*.@y", "@x/.@x", "abs(.@x", "√(.@x", "⁻.@x", "mean(.@x,@x"],
            'S' if self.has_singles => &["@W", "@W", "@W", "@y→.X", "@y→.Y", "@y→.Z", "@y→V", "@y→W", "int(.@y→@="],
            'S' | 'W' => &[
                "@e→@=", "@e→@=", "@e→@=", "@e:@*@e→@=", "@e:@*@e:@*@a→@=", "@e→@w@=", "int(@k,@e", "iPart(@k,@e",
                "int(@k,@e→@=", "iPart(@k,@e→@=", "@r",
            ],
            'r' => &["IS>(@=→@w", "@v[@a,@a°", "inString(P,Q,9→@=", "ClrDrawQ+2"],
            'B' => &["2000", "2001", "2002", "2007", "2008", "2015", "2016", "2017", "3000", "65400", "P", "P+1", "Q"],
            'Z' => &["P+5→P", "I and 15:+2000→Q", "2008-I→P", "65300+I→P"],
            'Y' => &["For(L,2000,3700\nS*31:+(L→S\nL*L:/3→H:int(L,H\nEnd"],
            'K' => &["@j+@B", "@j+@B", "@j+@B", "@j+@B", "@j+@B", "@j+@B", "@j+@B", "2400-@j", "@B"],
            'h' => &["(@K", "(@K", "(@K", "{@j+@j+@B", "{@j+@j+@B", "0", "U", "@j"],
            'G' => &[
                "@h:+@g", "@h: xor @g", "U+@g", "U-@g", "U and @g", "3*@g", "@g:/10", "@g:/256", "@g:*4", "min(U,@g", "abs(@g",
                "U<@g", "e^(15 and @g",
            ],
            'I' => &["U<@h", "3 and @h", "@j=@h"],
            'A' => &[
                "@g→H:int(@K,H", "@g→H:int(@j+@B,H", "int(@j+@B,@h", "int(@j+@B,U", "iPart(@j+@j+@B,0", "@g→H:iPart(@j+@j+@B,H", "iPart(@j+@j+@B,@h",
                "@g:+@=→@=", "@g→H:@=-H→@=", "@g→H:max(@=,H→@=", "@g→@=", "@=+1→@=",
            ],
            'D' => &["0"],
            'X' => &["@j+P→H:int(H,1+(H", "@j+P→H:int(H+2,1+(H+2\nint(H-1,1+(H-1", "@j+P→H:iPart(H+1,257+{H+1\nint(H,1+(H"],
            // A zero divisor, or a word at the last address.
            'T' => &["1000/I-@l:+R→R", "{I-@l:+R→R"],
            'O' if self.has_singles => &["@N", "@N", "{@x:+S*3→S", "{X+2:+S*3→S", "{32834:+S*3→S"],
            'O' | 'N' => &["S*31:+@=→S", "@=+R→R", "θ'+R+@=→R"],
            'R' => &["Text('0,0,θ'\nText('0,0,A\nText('0,0,B\nText('0,0,C\nText('0,0,D\nText('0,0,E\nText('0,0,F\n\
                Text('0,0,R\nText('0,0,S\nText('0,0,V\nText('0,0,W\nText(0,0,.X\nText(0,0,.Y\nText(0,0,.Z"],
            _ => unreachable!("@{hole}"),
        }
    }

    fn assign(&self, name: &str, value: &str) -> String {
        format!("{value}→{name}\n")
    }

    fn equals(&self, name: &str, value: usize) -> String {
        format!("{name}={value}")
    }

    fn branch(&self, _: usize, test: &str, [then, otherwise]: [String; 2]) -> String {
        let otherwise = if otherwise.is_empty() { otherwise } else { format!("Else\n{otherwise}") };
        format!("If {test}\nThen\n{then}{otherwise}End\n")
    }

    fn counted(&self, dice: &mut Dice, Counted { counter, count, is_dense, body, .. }: Counted<'_>) -> String {
        let first = dice.pick(&[0, 0, 1, if is_dense { 3 } else { 65535 - count }]);
        let last = first + count;
        match dice.below(6) {
            0 if count <= 20 => format!("For({count}\n{body}End\n"),
            1 => format!("{first}→{counter}\nWhile {counter}<{last}\n{body}{counter}+1→{counter}\nEnd\n"),
            2 => format!("{count}→{counter}\nRepeat {counter}=0\n{body}{counter}-1→{counter}\nEnd\n"),
            _ => format!("For({counter},{first},{last}\n{body}End\n"),
        }
    }

    fn call(&self, dice: &mut Dice, _: usize, subroutine: usize, count: usize) -> Option<String> {
        let other = subroutine + dice.below(count - subroutine);
        Some(match dice.below(4) {
            0 => format!("Lbl \"SUB{subroutine}→M\nIf @c\nLbl \"SUB{other}→M\nprgmM\n"),
            _ => format!("prgmLbl \"SUB{subroutine}\n"),
        })
    }

    fn assemble(&self, dice: &mut Dice, Parts { start, phases, phase, subroutines }: Parts) -> String {
        let mut text = format!(
            "{start}1000→X:1004→Y:1008→Z:0.5→.X:3.25→.Y:100.0→.Z\nFor(I,0,4000\nI*I:/7→H:int(I+1012,H\nEnd\nFor(T,0,{}\n{phase}End\n\
             Text('0,0,rand\nFor(I,0,32767\nS*31:+{{I+I→S\nEnd\nText('0,0,S\nStop\n",
            phases - 1
        );
        for (index, body) in subroutines.iter().enumerate() {
            // It recurses, to a depth that a parameter decides.
            let again = format!("If N<Q and 3\nThen\nN+1→N\nFor(2\nprgmLbl \"SUB{index}\nEnd\nN-1→N\nEnd\n");
            text += &format!(".SUB{index}\n{}{body}End\n", if dice.one_in(6) { &again } else { "" });
        }
        text
    }
}
