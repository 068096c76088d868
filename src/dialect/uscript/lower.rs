//! From a script's tree to the IR.

use super::analysis::Analysis;
use super::emitter::Emitter;
use super::lines::Lines;
use super::loops::Loop;
use super::tree::{Action, Junction, Rounds, Source, Step};
use super::{branch, calculation, script, text, warnings};
use crate::dialect::{Lowered, Request};
use crate::ir::{BlockId, Exit, Program};
use crate::op::Op;
use crate::source::Report;

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    let lines = Lines::new(request.source, request.presets);
    let script = script::check(request, &lines, report);
    let analysis = Analysis::new(&script);
    warnings::check(request, &analysis, &lines, report);
    let new_constants =
        lines.constants.iter().filter(|&(_, &(_, place))| place >= request.start).map(|(name, _)| &**name);
    let new_arrays = script.new_arrays.iter().map(|&(name, ..)| name);
    let names: Vec<String> = new_constants.chain(new_arrays).map(str::to_owned).collect();
    let mut program = Program::default();
    if !report.has_errors() {
        let mut out = emit(request, analysis);
        // An assignment works out the readings that any statement asks for, which are known only now.
        if out.analysis.macros.iter().any(|facts| !facts.kept.is_empty()) {
            out = emit(request, out.analysis);
        }
        program = out.finish(request.setting);
    }
    Lowered { program, names, ..Lowered::default() }
}

fn emit<'a>(request: &Request<'_>, analysis: Analysis<'a>) -> Emitter<'a> {
    let (script, mut loops) = (analysis.script, Vec::new());
    let mut out = Emitter::new(analysis);
    let junctions: Vec<BlockId> = (0..script.junctions).map(|_| out.builder.block()).collect();
    let arrive_at = |out: &mut Emitter<'_>, junction: Junction| {
        out.calculator.assigned.arrive_at(junction);
        out.builder.enter(junctions[junction.0]);
    };
    for Step { line, action, .. } in &script.steps {
        match *action {
            Action::Label(junction) | Action::EndRepeat(_, [junction, _]) => arrive_at(&mut out, junction),
            Action::Jump(_, to) | Action::Repeat(_, Rounds::Range(_), to) => out.calculator.assigned.jump_to(to),
            _ => {}
        }
        request.begin_line(&mut out.builder, line.span);
        match *action {
            Action::Assign(target, ref value) => out.in_forms(|out, form| match value {
                Source::Text(text) => text::assign(out, form, target, text),
                Source::Eval(condition) => branch::assign(out, form, target, condition),
                Source::Math(expression) => calculation::lower(out, form, Some(target), expression),
                Source::Format(items, pattern) => text::format(out, form, target, [items, pattern]),
            }),
            Action::Show(ref expression) => out.in_forms(|out, form| calculation::lower(out, form, None, expression)),
            Action::Print(ref text) => out.in_forms(|out, form| text::print(out, form, text)),
            Action::Delay(seconds) => {
                let seconds = out.builder.float(seconds);
                out.builder.apply(Op::Delay, &[seconds]);
            }
            Action::Jump(Some(ref condition), to) => branch::jump_if(&mut out, condition, junctions[to.0]),
            Action::Jump(None, to) => out.builder.exit(Exit::Jump(junctions[to.0])),
            Action::Label(_) => {}
            Action::Repeat(index, ref it, after) => loops.push(Loop::open(&mut out, index, it, junctions[after.0])),
            Action::EndRepeat(ref until, [_, after]) => {
                if let Some(condition) = until {
                    out.builder.at(condition.line.span_of(condition.text.source));
                    branch::jump_if(&mut out, condition, junctions[after.0]);
                }
                loops.pop().expect("the script has been checked").close(&mut out);
                arrive_at(&mut out, after);
            }
        }
    }
    out
}
