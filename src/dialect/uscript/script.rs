//! Checking a script's statements against each other, and making its tree.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{Line, Lines};
use super::macros;
use super::math::lexer::COMMENTS;
use super::refused::Refused;
use super::resolve::Resolver;
use super::statement::{self, Assignment, Repetition, Statement};
use super::tree::{Action, Junction, Limit, Rounds, Script, Source, Step};
use super::words::BLANKS;
use crate::dialect::{Request, Setting};
use crate::ir::Array;
use crate::num::range::{BadRange, Bound};
use crate::source::{Nesting, Place, Problem, Report, Span, name_length, quote, starts_comment};
use crate::text_macros::counts::MAX_REPEAT_COUNT;
use crate::text_macros::words::EVAL;

const FORWARD: &str = "a GOTO jumps only forward; loop with REPEAT";

struct Loop<'a> {
    label: &'a str,
    line: &'a Line<'a>,
    until: Option<&'a str>,
    next: Junction,
    after: Junction,
}

/// A label that a GOTO has named.
struct Target<'a> {
    junction: Junction,
    /// Its GOTOs, each with its innermost loop. They are taken when the LABEL comes.
    gotos: Vec<(Span, Option<&'a str>)>,
}

#[derive(Default)]
struct Checker<'a> {
    constants: FxHashMap<&'a str, Place>,
    resolver: Resolver<'a>,
    loops: Vec<Loop<'a>>,
    /// For each loop's label, its depth when it was opened.
    loop_labels: FxHashMap<&'a str, usize>,
    targets: FxHashMap<&'a str, Target<'a>>,
    plain_targets: FxHashSet<&'a str>,
    arrays_so_far: FxHashSet<&'a str>,
}

pub fn check<'a>(request: &Request<'a>, lines: &'a Lines<'a>, report: &mut Report) -> Script<'a> {
    let recognise = |line: &'a Line<'a>| (line, statement::recognise(&line.text));
    let statements: Vec<_> = lines.statements.iter().map(|line| line.as_ref().map(recognise)).collect();
    let constants = lines.constants.iter().map(|(name, &(_, place))| (name.as_str(), place)).collect();
    let mut checker = Checker { constants, ..Checker::default() };
    statements.iter().flatten().for_each(|&(line, statement)| checker.survey(request, line, statement));
    if lines.is_cut_short {
        report.ends_early();
    }
    for statement in statements {
        let statement = statement.map_err(|problem| (**problem).clone());
        let result = statement.and_then(|(line, statement)| checker.add(request, line, statement));
        if report.check(result).is_none() && report.is_full() {
            break;
        }
    }
    checker.check_end(report);
    // The host may also name a constant, which it has replaced; and any macro, if the script puts names together.
    for name in request.presets.keys().map(|name| name.strip_prefix('$').unwrap_or(name)) {
        if lines.constants.contains_key(name) || (macros::is_name(name) && checker.resolver.builds_names) {
            checker.resolver.variable(name);
        }
    }
    checker.resolver.script
}

impl<'a> Checker<'a> {
    /// Notes what is visible even above its line: an array, or a name that gets a value.
    fn survey(&mut self, request: &Request<'_>, line: &'a Line<'a>, statement: Option<Statement<'a>>) {
        let Resolver { script, names, .. } = &mut self.resolver;
        if let Some(Statement::Array { name, list }) = statement {
            script.arrays.insert(name, Array { name: name.to_owned(), elements: elements(list) });
        }
        if let Some(Statement::Assign { target: name, .. } | Statement::Repeat { index: Some(name), .. }) = statement {
            names.insert(name);
        }
        let given = macros::mentions(&line.text)
            .filter(|found| macros::preset(request.presets, found.name()).is_some() || (request.has_value)(found.word));
        names.extend(given.map(|found| found.name()));
    }

    fn add(&mut self, request: &Request<'_>, line: &'a Line<'a>, it: Option<Statement<'a>>) -> Result<(), Problem> {
        if let Some(Statement::Array { name, list }) = it {
            self.check_array(line, name, list)?;
            self.resolver.script.new_arrays.extend(request.is_new(line.span).then_some((name, list, line)));
        } else if request.is_new(line.span) {
            let undefined = self.resolver.declare(&line.text);
            let target = if let Some(Statement::Assign { target, .. }) = it { Some(target) } else { None };
            let hidden = target.filter(|name| self.resolver.index(name).is_some());
            let action = match it {
                Some(statement) => self.action(line, statement)?,
                None => self.bare(line, request.setting)?,
            };
            self.resolver.script.steps.push(Step { line, action, undefined, hidden });
        }
        Ok(())
    }

    fn check_array(&mut self, line: &Line<'_>, name: &'a str, list: &str) -> Result<(), Problem> {
        self.require_no_constant(line, name)?;
        if list.matches('"').count() % 2 == 1 {
            Err(line.problem(list, "this list has a `\"` that is not closed"))
        } else if elements(list).is_empty() {
            Err(line.problem(list, "this array has no elements"))
        } else if !self.arrays_so_far.insert(name) {
            Err(line.problem(name, format!("the array {} is declared twice", quote(name))))
        } else {
            Ok(())
        }
    }

    fn require_no_constant(&self, line: &Line<'_>, name: &str) -> Result<(), Problem> {
        match self.constants.get(name) {
            Some(&declared) if declared < line.span.start => {
                Err(line.problem(name, format!("{} is already a constant", quote(name))))
            }
            _ => Ok(()),
        }
    }

    fn action(&mut self, line: &'a Line<'a>, statement: Statement<'a>) -> Result<Action<'a>, Problem> {
        Ok(match statement {
            Statement::Array { .. } => unreachable!("an array takes no step"),
            Statement::Refused(Refused { word, help }) => {
                return Err(line.problem(word, format!("{} is unsupported", quote(word))).help(help));
            }
            Statement::Print(text) => Action::Print(self.resolver.text(text)),
            Statement::Delay { seconds } => Action::Delay(seconds),
            Statement::Assign { target, value } => self.assign(line, target, value)?,
            Statement::Goto { condition, label } => self.goto(line, label).map(|to| self.jump(line, condition, to))?,
            Statement::Break(label) => self.jump(line, None, self.enclosing(line, label)?.after),
            Statement::Continue(label) => self.jump(line, None, self.enclosing(line, label)?.next),
            Statement::Label(label) => {
                let junction = self.label(line, label)?;
                self.resolver.assigned.arrive_at(junction);
                Action::Label(junction)
            }
            Statement::Repeat { index, label, repetition } => self.repeat(line, index, label, repetition)?,
            Statement::EndRepeat(label) => self.end_repeat(line, label)?,
        })
    }

    /// What a line is that is no statement.
    fn bare(&mut self, line: &'a Line<'a>, setting: Setting) -> Result<Action<'a>, Problem> {
        const HELP: &str = "a statement starts with a keyword such as PRINT, or with a name and `?=`, `:=` or `[=`";
        let text = &*line.text;
        let word = &text[..name_length(text)];
        let forms = statement::forms(word)
            .or(text[word.len()..].trim_start().starts_with("?=").then_some("put a space after `?=`"));
        let may_be_math = forms.is_none() || word.starts_with(char::is_lowercase);
        match text.strip_prefix("MATH ").or(may_be_math.then_some(text)) {
            Some(math) if setting != Setting::File => self.resolver.expression(line, math).map(Action::Show),
            _ if text.ends_with(';') || text.split(BLANKS).any(starts_comment) => {
                Err(line.problem(text, "this is not a statement").help(COMMENTS))
            }
            _ => Err(line.problem(text, "this is not a statement").help(forms.unwrap_or(HELP))),
        }
    }

    fn assign(&mut self, line: &'a Line<'a>, name: &'a str, value: Assignment<'a>) -> Result<Action<'a>, Problem> {
        self.require_no_constant(line, name)?;
        self.plain_targets.extend(matches!(value, Assignment::Plain(_)).then_some(name));
        let resolver = &mut self.resolver;
        let value = match value {
            Assignment::Plain(text) if text.starts_with(EVAL) => Source::Eval(resolver.condition(line, text)),
            Assignment::Plain(text) => Source::Text(resolver.text(text)),
            Assignment::Math(expression) => Source::Math(resolver.expression(line, expression)?),
            Assignment::Format { items, pattern } => resolver.format(line, items, pattern)?,
        };
        resolver.assigned.insert(name);
        Ok(Action::Assign(resolver.variable(name), value))
    }

    fn jump(&mut self, line: &'a Line<'a>, condition: Option<&'a str>, to: Junction) -> Action<'a> {
        self.resolver.assigned.jump_to(to);
        Action::Jump(condition.map(|text| self.resolver.condition(line, text)), to)
    }

    fn new_junction(&mut self) -> Junction {
        self.resolver.script.junctions += 1;
        Junction(self.resolver.script.junctions - 1)
    }

    fn innermost(&self) -> Option<&'a str> {
        self.loops.last().map(|open| open.label)
    }

    fn goto(&mut self, line: &Line<'_>, label: &'a str) -> Result<Junction, Problem> {
        let goto = (line.span_of(label), self.innermost());
        let Some(target) = self.targets.get_mut(label) else {
            let junction = self.new_junction();
            self.targets.insert(label, Target { junction, gotos: vec![goto] });
            return Ok(junction);
        };
        if target.gotos.is_empty() {
            return Err(line.problem(label, format!("LABEL {} is above this GOTO", quote(label))).help(FORWARD));
        }
        target.gotos.push(goto);
        Ok(target.junction)
    }

    fn label(&mut self, line: &Line<'_>, label: &'a str) -> Result<Junction, Problem> {
        let innermost = self.innermost();
        let Some(target) = self.targets.get_mut(label) else {
            return Err(line.problem(label, format!("no earlier GOTO names {}", quote(label))).help(FORWARD));
        };
        let gotos = std::mem::take(&mut target.gotos);
        match gotos.iter().find(|&&(_, goto_loop)| goto_loop != innermost) {
            Some(&(span, _)) => {
                Err(Problem::new(span, "this GOTO and its LABEL are not in the same loops")
                    .help("leave a loop with BREAK"))
            }
            None if gotos.is_empty() => Err(line.problem(label, format!("LABEL {} is repeated", quote(label)))),
            None => Ok(target.junction),
        }
    }

    fn repeat(
        &mut self,
        line: &'a Line<'a>,
        index: Option<&'a str>,
        label: &'a str,
        repetition: Repetition<'a>,
    ) -> Result<Action<'a>, Problem> {
        // Opened even if it is faulty, so that its END_REPEAT gets no error of its own.
        let (next, after, depth) = (self.new_junction(), self.new_junction(), self.loops.len());
        let until = if let Repetition::Until(condition) = repetition { Some(condition) } else { None };
        let rounds = self.rounds(line, repetition, after);
        let id = self.resolver.enter_loop(index);
        self.loops.push(Loop { label, line, until, next, after });
        if self.loop_labels.insert(label, depth).is_some() || self.targets.contains_key(label) {
            return Err(line.problem(label, format!("the label {} is already in use", quote(label))));
        }
        let action = Action::Repeat(id, rounds?, after);
        match index.filter(|index| self.plain_targets.contains(index)) {
            Some(index) => Err(line.problem(index, format!("the loop index {} is already a variable", quote(index)))),
            None => Nesting::at(depth).enter(line.span).map(|()| action),
        }
    }

    fn rounds(&mut self, line: &Line<'_>, repetition: Repetition<'a>, after: Junction) -> Result<Rounds<'a>, Problem> {
        match repetition {
            Repetition::Until(_) => Ok(Rounds::Until),
            Repetition::Count(count) if count.starts_with('$') => self.resolver.limit(line, count).map(Rounds::Count),
            Repetition::Count(count) => match count.parse::<u32>() {
                Ok(count @ ..=MAX_REPEAT_COUNT) => Ok(Rounds::Count(Limit::Number(Bound::Integer(count.into())))),
                _ => Err(line.problem(count, format!("a REPEAT count is at most {MAX_REPEAT_COUNT}"))),
            },
            Repetition::Range([.., step]) if Bound::parse(step).is_ok_and(|step| step.to_float() == 0.0) => {
                Err(line.problem(step, BadRange::ZeroStep.to_string()))
            }
            Repetition::Range(words) => {
                self.resolver.assigned.jump_to(after);
                let [begin, end, step] = words.map(|word| self.resolver.limit(line, word));
                Ok(Rounds::Range([begin?, end?, step?]))
            }
        }
    }

    fn end_repeat(&mut self, line: &Line<'_>, label: &str) -> Result<Action<'a>, Problem> {
        let Some(Loop { label: open, line: start, until, next, after }) = self.loops.pop() else {
            return Err(line.problem(&line.text, "END_REPEAT has no open loop to close"));
        };
        self.resolver.assigned.arrive_at(next);
        let until = until.map(|text| self.resolver.condition(start, text));
        self.resolver.assigned.arrive_at(after);
        self.resolver.leave_loop();
        if open != label {
            let message = format!("the innermost open loop is {}, not {}", quote(open), quote(label));
            return Err(line.problem(label, message));
        }
        Ok(Action::EndRepeat(until, [next, after]))
    }

    fn enclosing(&self, line: &Line<'_>, label: &str) -> Result<&Loop<'a>, Problem> {
        let open =
            self.loop_labels.get(label).and_then(|&depth| self.loops.get(depth)).filter(|open| open.label == label);
        open.ok_or_else(|| line.problem(label, format!("this is not inside a loop {}", quote(label))))
    }

    fn check_end(&self, report: &mut Report) {
        let mut gotos: Vec<(Span, &str)> =
            self.targets.iter().filter_map(|(&label, target)| Some((target.gotos.first()?.0, label))).collect();
        gotos.sort_by_key(|(span, _)| span.start);
        if !gotos.is_empty() || !self.loops.is_empty() {
            report.ends_early();
        }
        for (span, label) in gotos {
            report.error(Problem::new(span, format!("there is no LABEL {} below this GOTO", quote(label))));
        }
        for Loop { label, line, .. } in &self.loops {
            report.error(line.problem(label, format!("the loop {} has no END_REPEAT", quote(label))));
        }
    }
}

fn elements(list: &str) -> Vec<Arc<str>> {
    let mut is_quoted = false;
    let pieces = list.split(|character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    });
    let elements = pieces.map(|piece| Arc::<str>::from(piece.replace('"', "").trim_ascii()));
    elements.filter(|element| !element.is_empty()).collect()
}
