//! From a checked script to the IR.

use std::collections::BTreeMap;

use super::assigned::Name;
use super::branch::jump_if;
use super::calculation::Calculation;
use super::emitter::Emitter;
use super::lines::{Line, Lines};
use super::loops::Loop;
use super::script::{self, Action, Junction, Script};
use super::statement::{Rounds, Source};
use super::{macros, text, warnings};
use crate::dialect::{Lowered, Request};
use crate::ir::{BlockId, Exit, Program};
use crate::op::Op;
use crate::source::Report;

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    let lines = Lines::new(request.source, request.presets);
    let script = script::check(request, &lines, report);
    warnings::check(&script, &lines, report);
    let new_constants =
        lines.constants.iter().filter(|&(_, &(_, place))| place >= request.start).map(|(name, _)| &**name);
    let names: Vec<String> = new_constants.chain(script.new_arrays.iter().copied()).map(str::to_owned).collect();
    let mut program = Program::default();
    if !report.has_errors() {
        let mut lowering = Lowering::new(&script, request);
        lowering.declare_presets(request.presets, &lines);
        program = lowering.run(request);
    }
    Lowered { program, names, ..Lowered::default() }
}

struct Lowering<'s, 'a> {
    script: &'s Script<'a>,
    out: Emitter<'a>,
    loops: Vec<Loop<'a>>,
    junctions: Vec<BlockId>,
}

impl<'s, 'a> Lowering<'s, 'a> {
    fn new(script: &'s Script<'a>, request: &Request<'_>) -> Self {
        let mut out = Emitter::new(script, request.setting);
        let junctions = (0..script.junctions).map(|_| out.builder.block()).collect();
        Self { script, out, loops: Vec::new(), junctions }
    }

    fn run(mut self, request: &Request<'_>) -> Program {
        for (action, line) in &self.script.actions {
            if let Action::Label(junction) | Action::EndRepeat { next: junction, .. } = *action {
                self.arrive_at(junction);
            }
            request.begin_line(&mut self.out.builder, line.span);
            self.declare_macros(line);
            self.action(action, line);
        }
        self.out.finish(self.script)
    }

    /// Gives a register to each macro that is read, even if only as text, so that a host can set it.
    fn declare_macros(&mut self, line: &'a Line<'a>) {
        for name in macros::uses(&line.text).map(|found| found.name()) {
            let is_only_array = self.script.arrays.contains_key(name) && !self.script.names.contains(name);
            if !is_only_array && self.out.index_kind(name).is_none() {
                self.out.variable(name);
            }
        }
    }

    /// The host may also name a constant, which it has replaced; and any macro, if the script puts names together.
    fn declare_presets(&mut self, presets: &'a BTreeMap<String, String>, lines: &Lines<'_>) {
        let builds_names = || {
            let mut uses = self.script.actions.iter().flat_map(|(_, line)| macros::uses(&line.text));
            uses.any(|found| found.before.ends_with('$') || found.after.starts_with('$'))
        };
        for name in presets.keys().map(|name| name.strip_prefix('$').unwrap_or(name)) {
            if lines.constants.contains_key(name) || (macros::is_name(name) && builds_names()) {
                self.out.variable(name);
            }
        }
    }

    fn action(&mut self, action: &'s Action<'a>, line: &'a Line<'a>) {
        let out = &mut self.out;
        match *action {
            Action::Assign { target, source, ref tree } => {
                match source {
                    Source::Math { expression, notation } => {
                        Calculation { line, expression, tree, notation, target: Some(target) }.lower(out)
                    }
                    Source::Format { items, pattern } => text::assign_format(out, target, items, pattern),
                    Source::Plain(text) => text::assign_plain(out, target, text),
                }
                out.assigned.insert(Name::Macro(target));
            }
            Action::Show { expression, notation, ref tree } => {
                Calculation { line, expression, tree, notation, target: None }.lower(out)
            }
            Action::Print(text) => text::print(out, text),
            Action::Delay { seconds } => {
                let seconds = out.builder.float(seconds);
                out.builder.apply(Op::Delay, &[seconds]);
            }
            Action::Jump { condition, to } => {
                out.assigned.jump_to(to);
                match condition {
                    Some(condition) => jump_if(out, condition, true, self.junctions[to.0]),
                    None => out.builder.exit(Exit::Jump(self.junctions[to.0])),
                }
            }
            Action::Label(_) => {}
            Action::Repeat { index, rounds, after } => {
                if let Rounds::Range(_) = rounds {
                    out.assigned.jump_to(after);
                }
                self.loops.push(Loop::open(out, self.script, line, index, rounds, self.junctions[after.0]));
            }
            Action::EndRepeat { after, .. } => {
                self.loops.pop().expect("the script has been checked").close(out);
                self.arrive_at(after);
            }
        }
    }

    fn arrive_at(&mut self, junction: Junction) {
        self.out.assigned.arrive_at(junction);
        self.out.builder.enter(self.junctions[junction.0]);
    }
}
