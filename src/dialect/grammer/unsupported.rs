//! Why mvm does not run a command, and what comes nearest to it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsupported {
    Drawing,
    /// What looks like a way to print.
    Display,
    Keys,
    Files,
    /// What looks like a way to measure a string.
    Size,
    OsVariables,
    MachineCode,
    Modules,
    Timer,
    Sound,
    Stack,
    Local,
    LineJump,
    Speed,
    TextAsCode,
    Miscellaneous,
    FloatMode,
    ConditionalPause,
    WordLogarithm,
    PrimedWrite,
    TextPosition,
    CallArguments,
    ForeignLabel,
}

impl Unsupported {
    pub fn help(self) -> &'static str {
        match self {
            Self::Drawing => "it works on the calculator's screen, and mvm has none; `Text(` prints",
            Self::Display => {
                "it chooses the screen's buffer or font, and prints nothing; print with `Text(0,0,\"HI` or `Text('0,0,A`"
            }
            Self::Keys => "it reads the calculator's keys; store the value instead, as in `5→A`",
            Self::Files => "it works on the calculator's files; keep data in memory, as in `G-T[1,2,3`",
            Self::Size => {
                "it measures a calculator's file, or finds a line; a string leaves its length in `θ'`, as in `\"HI\":θ'`"
            }
            Self::OsVariables => "it names a variable of the calculator's system; use `A` to `Z`, as in `\"HI→S`",
            Self::MachineCode => "it runs Z80 assembly code; write a subroutine, and call it with `prgm`",
            Self::Modules => "it calls a module on the calculator; write a subroutine, and call it with `prgm`",
            Self::Timer => "it needs the calculator's timer; call the routine from your loop with `prgm`",
            Self::Sound => "it drives the calculator's link port, and mvm has no sound",
            Self::Stack => {
                "it works on a call's arguments or their stack, and mvm has neither; use variables, or memory with `iPart(` and `{`"
            }
            Self::Local => {
                "it restores variables at its `End`, and mvm does not; copy them to others, as in `A→A'`, and back"
            }
            Self::LineJump => "it jumps by a number of lines; jump to a label, as in `Goto Lbl \"NAME`",
            Self::Speed => {
                "as a value it tells the calculator's speed, and mvm has only one; a `Full` of its own does nothing"
            }
            Self::TextAsCode => {
                "it runs text or a numbered line as code, and mvm compiles first; call a label with `prgm`"
            }
            Self::Miscellaneous => {
                "it copies data, handles errors or uses ports, by number; to copy bytes, loop over `int(` and `(`"
            }
            Self::FloatMode => {
                "it switches a mode for floats, which mvm lacks; a point marks each float operation, as in `1.5+.2.`"
            }
            Self::ConditionalPause => {
                "it waits while its condition holds, and here no key or timer can change that; loop with `While `"
            }
            Self::WordLogarithm => "with no point it jumps by lines; write `ln(.` for a float's logarithm, or `Goto `",
            Self::PrimedWrite => "mvm has only the plain form; write a byte with `int(P,n`",
            Self::TextPosition => "with no argument it gives the screen's cursor; write `Text(0,0,\"HI`",
            Self::CallArguments => {
                "it is for a call's arguments, and mvm's calls take none; store them in variables, and write `prgmP`"
            }
            Self::ForeignLabel => "it looks in another of the calculator's files; put the label in this one",
        }
    }
}
