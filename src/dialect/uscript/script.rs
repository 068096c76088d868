//! Checking a script's statements against each other, and resolving its labels.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::hex::{self, Notation};
use super::lines::{Line, Lines};
use super::macros::{self, Use};
use super::math::{self, syntax::Node};
use super::refused::Refused;
use super::statement::{self, Rounds, Source, Statement};
use super::words::sized_array;
use crate::dialect::{Request, Setting};
use crate::ir::Array;
use crate::num::range::{BadRange, Bound};
use crate::source::{ErrorKind, Nesting, Problem, Report, Span, name_length, quote};
use crate::text_macros::counts::MAX_REPEAT_COUNT;

/// A place that forward jumps lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Junction(pub usize);

/// A MATH expression's tree, if its text parses before it is expanded.
pub type Tree = Option<Vec<(Node, Span)>>;

pub enum Action<'a> {
    Assign {
        target: &'a str,
        source: Source<'a>,
        tree: Tree,
    },
    /// A bare MATH expression.
    Show {
        expression: &'a str,
        notation: Notation<'a>,
        tree: Tree,
    },
    Print(&'a str),
    Delay {
        seconds: f64,
    },
    Jump {
        condition: Option<&'a str>,
        to: Junction,
    },
    Label(Junction),
    Repeat {
        index: Option<&'a str>,
        rounds: Rounds<'a>,
        /// Where a range that is empty leads.
        after: Junction,
    },
    /// With where `CONTINUE` and `BREAK` lead.
    EndRepeat {
        next: Junction,
        after: Junction,
    },
}

#[derive(Default)]
pub struct Script<'a> {
    pub actions: Vec<(Action<'a>, &'a Line<'a>)>,
    pub arrays: FxHashMap<&'a str, Array>,
    /// Every loop index, and every variable that the script, the host or an earlier entry sets.
    pub names: FxHashSet<&'a str>,
    pub junctions: usize,
    /// The arrays that the code to run adds to those of earlier entries.
    pub new_arrays: Vec<&'a str>,
}

struct Loop<'a> {
    label: &'a str,
    line: &'a Line<'a>,
    next: Junction,
    after: Junction,
}

/// A label that a GOTO has named.
struct Target<'a> {
    junction: Junction,
    /// Its GOTOs, each with its innermost loop. They are taken when the LABEL comes.
    gotos: Vec<(Span, Option<&'a str>)>,
}

struct Checker<'a> {
    lines: &'a Lines<'a>,
    script: Script<'a>,
    loops: Vec<Loop<'a>>,
    /// For each loop's label, its depth when it was opened.
    loop_labels: FxHashMap<&'a str, usize>,
    targets: FxHashMap<&'a str, Target<'a>>,
    plain_targets: FxHashSet<&'a str>,
    /// Those of the whole script, if a loop has asked.
    array_names: OnceCell<FxHashSet<&'a str>>,
}

pub fn check<'a>(request: &Request<'_>, lines: &'a Lines<'a>, report: &mut Report) -> Script<'a> {
    let mut checker = Checker {
        lines,
        script: Script::default(),
        loops: Vec::new(),
        loop_labels: FxHashMap::default(),
        targets: FxHashMap::default(),
        plain_targets: FxHashSet::default(),
        array_names: OnceCell::new(),
    };
    if lines.is_cut_short {
        report.ends_early();
    }
    for line in &lines.statements {
        let result = line.as_ref().map_err(|problem| (**problem).clone()).and_then(|line| {
            let statement = statement::recognise(&line.text);
            checker.declare(line, statement)?;
            if request.is_new(line.span) {
                if let Some(Statement::Array { name, .. }) = statement {
                    checker.script.new_arrays.push(name);
                }
                let is_given = |found: &Use<'_>| {
                    macros::preset(request.presets, found.name()).is_some() || (request.has_value)(found.word)
                };
                checker.script.names.extend(macros::uses(&line.text).filter(is_given).map(|found| found.name()));
                let action = statement.map_or_else(
                    || bare(line, request.setting).map(Some),
                    |statement| checker.action(line, statement),
                )?;
                checker.script.actions.extend(action.map(|action| (action, line)));
            }
            Ok(())
        });
        if report.check(result).is_none() && report.is_full() {
            break;
        }
    }
    checker.check_end(report);
    checker.script
}

impl<'a> Checker<'a> {
    fn declare(&mut self, line: &'a Line<'a>, statement: Option<Statement<'a>>) -> Result<(), Problem> {
        match statement {
            Some(Statement::Array { name, list }) => {
                self.require_no_constant(line, name)?;
                let array = Array {
                    name: name.to_owned(),
                    elements: elements(list).map_err(|message| line.problem(list, message))?,
                };
                if self.script.arrays.insert(name, array).is_some() {
                    return Err(line.problem(name, format!("the array {} is declared twice", quote(name))));
                }
            }
            Some(Statement::Assign { target: name, .. } | Statement::Repeat { index: Some(name), .. }) => {
                _ = self.script.names.insert(name)
            }
            _ => {}
        }
        Ok(())
    }

    fn require_no_constant(&self, line: &Line<'_>, name: &str) -> Result<(), Problem> {
        match self.lines.constants.get(name) {
            Some(&(_, declared)) if declared < line.span.start => {
                Err(line.problem(name, format!("{} is already a constant", quote(name))))
            }
            _ => Ok(()),
        }
    }

    fn action(&mut self, line: &'a Line<'a>, statement: Statement<'a>) -> Result<Option<Action<'a>>, Problem> {
        Ok(Some(match statement {
            Statement::Array { .. } => return Ok(None),
            Statement::Refused(Refused { word, help }) => {
                return Err(line.problem(word, format!("{} is unsupported", quote(word))).help(help));
            }
            Statement::Print(text) => Action::Print(text),
            Statement::Delay { seconds } => Action::Delay { seconds },
            Statement::Assign { target, source } => self.assign(line, target, source)?,
            Statement::Goto { condition, label } => Action::Jump { condition, to: self.goto(line, label)? },
            Statement::Label(label) => Action::Label(self.label(line, label)?),
            Statement::Repeat { index, label, rounds } => {
                Action::Repeat { index, rounds, after: self.repeat(line, index, label, rounds)? }
            }
            Statement::Break(label) => Action::Jump { condition: None, to: self.enclosing(line, label)?.after },
            Statement::Continue(label) => Action::Jump { condition: None, to: self.enclosing(line, label)?.next },
            Statement::EndRepeat(label) => match self.loops.pop() {
                Some(Loop { label: open, next, after, .. }) if open == label => Action::EndRepeat { next, after },
                Some(Loop { label: open, .. }) => {
                    return Err(line
                        .problem(label, format!("the innermost open loop is {}, not {}", quote(open), quote(label))));
                }
                None => return Err(line.problem(&line.text, "END_REPEAT has no open loop to close")),
            },
        }))
    }

    fn assign(&mut self, line: &Line<'_>, target: &'a str, source: Source<'a>) -> Result<Action<'a>, Problem> {
        self.require_no_constant(line, target)?;
        let mut tree = None;
        match source {
            Source::Plain(_) => _ = self.plain_targets.insert(target),
            Source::Math { expression, notation } => tree = parse(line, expression, notation)?,
            Source::Format { pattern, .. } => {
                let lone = pattern
                    .match_indices('%')
                    .find(|&(at, _)| !pattern[at + 1..].starts_with(|next: char| next.is_ascii_digit()));
                if lone.is_some() || !pattern.contains('%') {
                    let message =
                        if lone.is_some() { "no digit follows this `%`" } else { "this FORMAT pattern has no `%`" };
                    return Err(line
                        .problem(lone.map_or(pattern, |(_, percent)| percent), message)
                        .help("`%0` to `%9` stand for the items"));
                }
            }
        }
        Ok(Action::Assign { target, source, tree })
    }

    fn new_junction(&mut self) -> Junction {
        self.script.junctions += 1;
        Junction(self.script.junctions - 1)
    }

    fn innermost(&self) -> Option<&'a str> {
        self.loops.last().map(|open| open.label)
    }

    fn goto(&mut self, line: &Line<'_>, label: &'a str) -> Result<Junction, Problem> {
        let goto = (line.span_of(label), self.innermost());
        match self.targets.get_mut(label) {
            Some(target) if target.gotos.is_empty() => Err(line
                .problem(label, format!("LABEL {} is above this GOTO", quote(label)))
                .help("a GOTO jumps only forward; loop with REPEAT")),
            Some(target) => {
                target.gotos.push(goto);
                Ok(target.junction)
            }
            None => {
                let junction = self.new_junction();
                self.targets.insert(label, Target { junction, gotos: vec![goto] });
                Ok(junction)
            }
        }
    }

    fn label(&mut self, line: &Line<'_>, label: &'a str) -> Result<Junction, Problem> {
        let innermost = self.innermost();
        let Some(target) = self.targets.get_mut(label) else {
            return Err(line
                .problem(label, format!("no earlier GOTO names {}", quote(label)))
                .help("a GOTO jumps only forward; loop with REPEAT"));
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
        index: Option<&str>,
        label: &'a str,
        rounds: Rounds<'_>,
    ) -> Result<Junction, Problem> {
        // Opened even if it is faulty, so that its END_REPEAT gets no error of its own.
        let (next, after, depth) = (self.new_junction(), self.new_junction(), self.loops.len());
        self.loops.push(Loop { label, line, next, after });
        if self.loop_labels.insert(label, depth).is_some() || self.targets.contains_key(label) {
            return Err(line.problem(label, format!("the label {} is already in use", quote(label))));
        }
        self.check_rounds(line, rounds)?;
        match index.filter(|index| self.plain_targets.contains(index)) {
            Some(index) => Err(line.problem(index, format!("the loop index {} is already a variable", quote(index)))),
            None => Nesting::at(depth).enter(line.span).map(|()| after),
        }
    }

    fn check_rounds(&self, line: &Line<'_>, rounds: Rounds<'_>) -> Result<(), Problem> {
        match rounds {
            Rounds::Count(count) if count.starts_with('$') => self.check_bound(line, count),
            Rounds::Count(count) if !count.parse().is_ok_and(|count: u32| count <= MAX_REPEAT_COUNT) => {
                Err(line.problem(count, format!("a REPEAT count is at most {MAX_REPEAT_COUNT}")))
            }
            Rounds::Range([.., step]) if Bound::parse(step).is_ok_and(|step| step.to_float() == 0.0) => {
                Err(line.problem(step, BadRange::ZeroStep.to_string()))
            }
            Rounds::Range(bounds) => bounds.into_iter().try_for_each(|bound| self.check_bound(line, bound)),
            Rounds::Count(_) | Rounds::Until(_) => Ok(()),
        }
    }

    fn check_bound(&self, line: &Line<'_>, bound: &str) -> Result<(), Problem> {
        let array_names = || {
            let statements = self.lines.statements.iter().flatten().filter_map(|line| statement::recognise(&line.text));
            statements.filter_map(|it| if let Statement::Array { name, .. } = it { Some(name) } else { None }).collect()
        };
        match (sized_array(bound), Bound::parse(bound)) {
            (Some(name), _)
                if !self.script.arrays.contains_key(name)
                    && !self.array_names.get_or_init(array_names).contains(name) =>
            {
                Err(line.problem(name, format!("{} is not an array, so it has no SIZE", quote(name))))
            }
            (_, Err(fault @ BadRange::TooLarge)) => Err(line.problem(bound, fault.to_string())),
            _ => Ok(()),
        }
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

/// Bad syntax is an error only in a text that expansion cannot change.
fn parse(line: &Line<'_>, expression: &str, notation: Notation<'_>) -> Result<Tree, Problem> {
    if let Notation::Malformed(word) = notation {
        let help = "write `HEX_8`, or one of `HEX_16`, `_32`, `_64`, `_128`, `_FLOAT` and `_DOUBLE` with `_BE` or `_LE` after it";
        return Err(line.problem(word, format!("{} does not give a width and its byte order", quote(word))).help(help));
    }
    match math::parse(expression) {
        Ok(nodes) => Ok(Some(nodes)),
        Err(problem) if problem.kind == ErrorKind::Compile && expression.contains('$') => Ok(None),
        Err(problem) => Err(Problem { span: line.span_of(&expression[problem.span.range()]), ..problem }),
    }
}

/// What a line is that is no statement.
fn bare<'a>(line: &'a Line<'a>, setting: Setting) -> Result<Action<'a>, Problem> {
    let text = &*line.text;
    let word = &text[..name_length(text)];
    let forms = statement::forms(word)
        .or(text[word.len()..].trim_start().starts_with("?=").then_some("put a space after `?=`"));
    let bare =
        text.strip_prefix("MATH ").or(Some(text).filter(|_| forms.is_none() || word.starts_with(char::is_lowercase)));
    if let Some(expression) = bare.filter(|_| setting != Setting::File) {
        let (expression, notation) = hex::split(expression);
        return Ok(Action::Show { expression, notation, tree: parse(line, expression, notation)? });
    }
    let problem = line.problem(text, "this is not a statement");
    Err(match forms {
        Some(forms) => problem.help(forms),
        None => problem.help("a statement starts with a keyword such as PRINT, or with a name and `?=`, `:=` or `[=`"),
    })
}

fn elements(list: &str) -> Result<Vec<std::sync::Arc<str>>, &'static str> {
    let mut is_quoted = false;
    let pieces = list.split(|character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    });
    let elements: Vec<_> = pieces
        .map(|piece| piece.replace('"', ""))
        .filter(|piece| !piece.trim_ascii().is_empty())
        .map(|piece| piece.trim_ascii().into())
        .collect();
    match (is_quoted, elements.is_empty()) {
        (true, _) => Err("this list has a `\"` that is not closed"),
        (_, true) => Err("this array has no elements"),
        _ => Ok(elements),
    }
}
