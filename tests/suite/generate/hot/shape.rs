//! The shape that hot programs have in Math++, Grammer and uScript. A [`Language`] spells the parts.
//!
//! These holes are filled here, and any other from the language's forms:
//!
//! | Hole | What fills it |
//! | --- | --- |
//! | `@w`, `@p`, `@i`, `@v` | A working variable, a parameter, a loop's counter, or any of them |
//! | `@j` | The counter of the innermost loop |
//! | `@=` | One working variable, the same throughout the statement |
//! | `@n` | An ordinary number (`@o`), or now and then a special one (`@s`) |
//! | `@e` | An expression (`@E`) that is less deep, and at last an atom (`@a`) |
//! | `@g` | The same on arrays, from `@G` and `@h` |
//! | `@l` | The number of a late round |

use super::super::Dice;

/// Floats at the edges of what native code guesses.
#[rustfmt::skip]
pub const SPECIAL_FLOATS: &[&str] = &[
    "0.5", "-0.5", "1.5", "-1", "-2", "-7", "0", "0", "-0", "-0", "0.1", "1e-9", "255", "4095", "4096", "65536", "1048576",
    "67108863", "67108864", "-67108864", "67108500", "94906267", "2147483647", "2147483648", "-2147483649", "3037000500",
    "4294967000", "4294967295", "4294967296", "140737488355327", "140737488355328", "999999999999999", "1e15",
    "-999999999999999", "2251799813685248", "4503599627370496", "9007199254740700", "9007199254740991",
    "9007199254740992", "-9007199254740991", "9223372036854775808", "-9223372036854775808", "-300", "-100000",
];

pub struct Names {
    pub working: &'static [&'static str],
    pub parameters: &'static [&'static str],
    pub counters: &'static [&'static str],
    pub phase: &'static str,
    /// It only holds constants, and is only tested.
    pub flag: &'static str,
}

pub trait Language {
    fn names(&self) -> Names;
    /// Besides its own holes: `@S` is a simple statement, `@c` a condition, `@T` a statement that makes a guard fail with
    /// no branch in the source, `@O` one that adds `@=` to a checksum, and `@R` prints everything. `@A` is a statement on
    /// arrays that may overlap, and `@I` a condition on them; `@Z` moves one, and `@Y` adds them to a checksum and
    /// fills them afresh. `@D` is likely to be where the array ends, and `@X` counts in elements near `@j` plus the first
    /// parameter.
    fn forms(&self, hole: char) -> &'static [&'static str];
    fn assign(&self, name: &str, value: &str) -> String;
    fn equals(&self, name: &str, value: usize) -> String;
    /// `label` is new.
    fn branch(&self, label: usize, test: &str, sides: [String; 2]) -> String;
    /// It runs about `count` times, and may end early if `early_exit` is given and holds.
    fn counted(&self, dice: &mut Dice, counted: Counted<'_>) -> String;
    /// `None` if the language has no subroutines.
    fn call(&self, dice: &mut Dice, label: usize, subroutine: usize, count: usize) -> Option<String>;
    /// The whole text. `phase` is to run `phases` times, and holes are filled afterwards.
    fn assemble(&self, dice: &mut Dice, parts: Parts) -> String;
    fn finish(&self, text: String) -> String {
        text
    }
}

pub struct Counted<'a> {
    pub label: usize,
    pub counter: &'a str,
    pub count: usize,
    /// Its step is 1 or -1.
    pub is_dense: bool,
    pub early_exit: Option<String>,
    pub body: String,
}

pub struct Parts {
    pub start: String,
    pub phases: usize,
    pub phase: String,
    pub subroutines: Vec<String>,
}

struct Generator<'a> {
    language: &'a dyn Language,
    names: Names,
    dice: &'a mut Dice,
    rounds: usize,
    /// One number in this many is special from the start.
    tameness: usize,
    /// A quiet loop has no rare way out, so a variable can be dead in it, and must still be right after a guard fails.
    is_quiet: bool,
    /// How many counters are in use.
    nesting: usize,
    callable: std::ops::Range<usize>,
    labels: usize,
    subject: &'static str,
}

pub fn program(language: &dyn Language, dice: &mut Dice, rounds: usize) -> String {
    Generator::new(language, dice, rounds).program(&Generator::mixed_loops)
}

/// Each phase is a few small loops over arrays, which may become vectors.
pub fn on_arrays(language: &dyn Language, dice: &mut Dice, rounds: usize) -> String {
    Generator::new(language, dice, rounds).program(&Generator::array_loops)
}

/// Each phase is a loop whose keys creep up to an end of the array, and late in the phase run past it.
pub fn at_edges(language: &dyn Language, dice: &mut Dice, rounds: usize) -> String {
    Generator::new(language, dice, rounds).program(&Generator::creeping_loop)
}

impl<'a> Generator<'a> {
    fn new(language: &'a dyn Language, dice: &'a mut Dice, rounds: usize) -> Self {
        let mut names = language.names();
        names.working = &names.working[..2 + dice.below(names.working.len() - 1)];
        Self {
            language,
            subject: names.working[0],
            names,
            rounds: rounds + dice.below(rounds),
            tameness: dice.pick(&[1000, 1000, 30, 10, 3]),
            is_quiet: dice.one_in(2),
            nesting: 0,
            callable: 0..dice.pick(&[0, 0, 1, 2, 3]),
            labels: 0,
            dice,
        }
    }

    fn program(mut self, loops: &dyn Fn(&mut Self) -> String) -> String {
        let all = [self.names.working, self.names.parameters].concat();
        let start = all.iter().map(|name| self.assign(name, "@n")).collect();
        let phases = 4 + self.dice.below(4);
        let phase = self.changes(phases) + &loops(&mut self) + &self.fill("@R\n", 0);
        let (count, mut subroutines) = (self.callable.end, Vec::new());
        // A subroutine's loops have the last counter to themselves.
        for index in 0..count {
            (self.callable, self.nesting) = (index + 1..count, self.names.counters.len() - 1);
            let depth = if index + 1 == count { 1 } else { 2 };
            subroutines.push(self.block(depth, 3));
        }
        let text = self.language.assemble(self.dice, Parts { start, phases, phase, subroutines });
        self.language.finish(self.fill(&text, 1))
    }

    /// What each phase starts by setting.
    fn changes(&mut self, phases: usize) -> String {
        let mut text = String::new();
        for name in self.names.working {
            if !self.dice.one_in(3) {
                text += &self.assign(name, "@o");
            }
        }
        for phase in 2..phases {
            let [name, value] = [["@w", "@p", "@p"], ["@s", "@s", "@o"]].map(|forms| self.dice.pick(&forms));
            let name = self.fill(name, 0);
            let change = self.assign(&name, value);
            text += &self.branch(&self.language.equals(self.names.phase, phase), [change, String::new()]);
        }
        text
    }

    fn mixed_loops(&mut self) -> String {
        let inner = self.dice.pick(&[0, 0, 0, 0, 10, 50]);
        self.rounds /= inner.max(1);
        self.counted(self.rounds, false, &|this| match inner {
            0 => this.round(0),
            _ => this.block(2, 2) + &this.counted(inner, false, &|this| this.round(1)),
        })
    }

    fn array_loops(&mut self) -> String {
        self.rounds /= 100;
        let one = |this: &mut Self| {
            let (count, is_dense) = (this.dice.pick(&[15, 31, 32, 37, 63, 131, 255, 300, 320]), !this.dice.one_in(6));
            this.subject = this.dice.pick(this.names.working);
            let setup = if this.dice.one_in(3) { this.fill("@Z\n", 0) } else { String::new() };
            setup + &this.counted(count, is_dense, &|this| this.on_arrays()) + &this.fill("@O\n", 0)
        };
        self.counted(self.rounds, false, &|this| (0..5).map(|_| one(this)).collect()) + &self.fill("@Y\n", 0)
    }

    fn creeping_loop(&mut self) -> String {
        const COUNT: usize = 20;
        self.rounds = (self.rounds / 8).min(2000);
        let (base, distance) = (self.names.parameters[0], self.late() - COUNT / 2);
        let (start, step) =
            if self.dice.one_in(2) { (distance.to_string(), "-1") } else { (format!("@D-{}", distance + COUNT), "+1") };
        let counts = |this: &mut Self| (0..=this.dice.below(2)).map(|_| this.fill("@X\n", 0)).collect();
        let round = |this: &mut Self| {
            let is_dense = !this.dice.one_in(4);
            this.counted(COUNT, is_dense, &counts) + &this.assign(base, &format!("{base}{step}"))
        };
        self.assign(base, &start) + &self.counted(self.rounds, false, &round)
    }

    fn on_arrays(&mut self) -> String {
        let statement = |this: &mut Self| {
            this.subject = this.dice.pick(this.names.working);
            let depth = this.dice.below(3);
            this.fill("@A\n", depth)
        };
        let part = |this: &mut Self| match this.dice.below(5) {
            0 => {
                let sides = [statement(this), if this.dice.one_in(2) { statement(this) } else { String::new() }];
                this.branch("@I", sides)
            }
            _ => statement(this),
        };
        (0..self.dice.pick(&[1, 1, 1, 2, 3])).map(|_| part(self)).collect()
    }

    fn round(&mut self, depth: usize) -> String {
        let most = self.dice.pick(&[2, 4, 7]);
        let mut text = self.block(depth, most);
        for name in self.names.working {
            if self.dice.one_in(if self.is_quiet { 3 } else { 2 }) {
                self.subject = name;
                text += &self.fill("@O\n", 0);
            }
        }
        text
    }

    fn block(&mut self, depth: usize, most: usize) -> String {
        (0..=self.dice.below(most)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: usize) -> String {
        match self.dice.below(100) {
            0..16 if depth < 3 => {
                let otherwise = if self.dice.one_in(2) { self.block(depth + 1, 2) } else { String::new() };
                let sides = [self.block(depth + 1, 2), otherwise];
                self.branch("@c", sides)
            }
            16..23 if depth < 2 && self.nesting != self.names.counters.len() - 2 => {
                let count = self.dice.pick(&[2, 3, 5, 9, 12, 20]);
                self.counted(count, false, &|this| this.block(2, 3))
            }
            23..36 if !self.callable.is_empty() => {
                let (label, callee) = (self.label(), self.callable.start + self.dice.below(self.callable.len()));
                self.language.call(self.dice, label, callee, self.callable.end).unwrap_or_else(|| self.simple())
            }
            36..41 if depth < 2 => self.flagged(depth),
            41..47 => self.event(),
            47..56 => self.fill("@T\n", 1),
            _ => self.simple(),
        }
    }

    fn simple(&mut self) -> String {
        self.subject = self.dice.pick(self.names.working);
        let depth = self.dice.pick(&[1, 2, 2, 3]);
        self.fill("@S\n", depth)
    }

    fn flagged(&mut self, depth: usize) -> String {
        let flag = self.names.flag;
        let [lower, raise, spoil] = ["0", "1", "2"].map(|value| self.assign(flag, value));
        let text = lower + &self.branch("@c", [raise, String::new()]) + &self.block(depth + 1, 2);
        let sides = [self.simple(), if self.dice.one_in(2) { self.simple() } else { String::new() }];
        text + &self.branch(&self.language.equals(flag, 1), sides) + if self.dice.one_in(2) { &spoil } else { "" }
    }

    /// Something that happens once in a phase, and late.
    fn event(&mut self) -> String {
        let action = if !self.is_quiet && self.dice.one_in(2) {
            self.fill("@R\n", 0)
        } else {
            let form = self.dice.pick(&["@w", "@p"]);
            let name = self.fill(form, 0);
            self.assign(&name, "@s")
        };
        let test = self.language.equals(self.names.counters[0], self.late());
        self.branch(&test, [action, String::new()])
    }

    fn late(&mut self) -> usize {
        self.rounds - self.dice.below(self.rounds / 2 + 1)
    }

    fn label(&mut self) -> usize {
        self.labels += 1;
        self.labels
    }

    fn assign(&mut self, name: &str, value: &str) -> String {
        let value = self.fill(value, 0);
        self.language.assign(name, &value)
    }

    fn branch(&mut self, test: &str, sides: [String; 2]) -> String {
        let (label, test) = (self.label(), self.fill(test, 1));
        self.language.branch(label, &test, sides)
    }

    fn counted(&mut self, count: usize, is_dense: bool, body: &dyn Fn(&mut Self) -> String) -> String {
        let (label, counter) = (self.label(), self.names.counters[self.nesting]);
        self.nesting += 1;
        let test = if is_dense { "@I" } else { "@c" };
        let (body, early_exit) = (body(self), (self.nesting > 1 && self.dice.one_in(6)).then(|| self.fill(test, 1)));
        self.nesting -= 1;
        self.language.counted(self.dice, Counted { label, counter, count, is_dense, early_exit, body })
    }

    fn fill(&mut self, form: &str, depth: usize) -> String {
        let mut pieces = form.split('@');
        let start = pieces.next().unwrap().to_owned();
        pieces.fold(start, |text, piece| text + &self.hole(piece.chars().next().unwrap(), depth) + &piece[1..])
    }

    fn hole(&mut self, hole: char, depth: usize) -> String {
        let counters = &self.names.counters[..self.nesting.clamp(1, 2)];
        let (forms, depth): (&[&str], _) = match hole {
            '=' => return self.subject.to_owned(),
            'l' => return self.late().to_string(),
            'j' => return self.names.counters[self.nesting.max(1) - 1].to_owned(),
            'g' if depth == 0 => (&["@h"], 0),
            'g' => (&["@G"], depth - 1),
            'w' => (self.names.working, depth),
            'p' => (self.names.parameters, depth),
            'i' => (counters, depth),
            'v' => (&["@w", "@w", "@p", "@i"], depth),
            'n' => (if self.dice.one_in(self.tameness) { &["@s"] } else { &["@o"] }, depth),
            'e' if depth == 0 || self.dice.one_in(8) => (&["@a"], 0),
            'e' => (&["@E"], depth - 1),
            _ => (self.language.forms(hole), depth),
        };
        let form = self.dice.pick(forms);
        self.fill(form, depth)
    }
}
