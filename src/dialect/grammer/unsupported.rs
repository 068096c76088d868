//! Why mvm does not run a command, and what comes nearest to it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsupported {
    Drawing,
    /// What looks like a way to print.
    Display,
    Keys,
    Files,
    OsVariables,
    MachineCode,
    Modules,
    Timer,
    Sound,
    Stack,
    TextAsCode,
    Miscellaneous,
    FloatMode,
    ConditionalPause,
    WordLogarithm,
    PrimedWrite,
    TextPosition,
    CallArguments,
    ForeignLabel,
    /// Letters that are no command that mvm knows of.
    UnknownWord,
}

impl Unsupported {
    pub fn help(self) -> &'static str {
        match self {
            Self::Drawing => "it works on the calculator's screen, and mvm has none; `Text(` prints",
            Self::Display => {
                "it sets up the calculator's screen, and prints nothing; print with `Text(0,0,\"HI` or `Text('0,0,A`"
            }
            Self::Keys => "it reads the calculator's keys; store the value instead, as in `5→A`",
            Self::Files => "it works on the calculator's files; keep data in memory, as in `G-T[1,2,3`",
            Self::OsVariables => "it names a variable of the calculator's system; use `A` to `Z`, as in `\"HI→S`",
            Self::MachineCode => "it runs Z80 machine code; write a subroutine, and call it with `prgm`",
            Self::Modules => "it calls a module on the calculator; write a subroutine, and call it with `prgm`",
            Self::Timer => "it needs the calculator's timer; call the routine from your loop with `prgm`",
            Self::Sound => "it drives the calculator's link port, and mvm has no sound",
            Self::Stack => "mvm has no stack for values; keep them in variables, or in memory with `iPart(` and `{`",
            Self::TextAsCode => {
                "it needs a program's tokens in memory, and mvm compiles them; use `prgm` or a table at `G-T`"
            }
            Self::Miscellaneous => "it is a family of calls to the calculator; to copy bytes, loop over `int(` and `(`",
            Self::FloatMode => "mvm has no such mode; a point marks each float operation, as in `1.5+.2.`",
            Self::ConditionalPause => "it waits for a key or a timer, and mvm has neither; loop with `While `",
            Self::WordLogarithm => "with no point it jumps by lines; write `ln(.` for a float's logarithm, or `Goto `",
            Self::PrimedWrite => "mvm has only the plain form; write a byte with `int(P,n`",
            Self::TextPosition => "with no argument it gives the screen's cursor; write `Text(0,0,\"HI`",
            Self::CallArguments => "mvm's calls take no arguments; store them in variables, and write `prgmP`",
            Self::ForeignLabel => "it looks in another of the calculator's files; put the label in this one",
            Self::UnknownWord => "a variable is one letter, and a command is spelt in the letter case of the manual",
        }
    }
}
