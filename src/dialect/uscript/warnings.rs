//! The traps that a script's text alone shows.

use super::analysis::Analysis;
use super::condition::{self, Comparison, Node};
use super::lines::Lines;
use super::math;
use super::math::syntax::Node as MathNode;
use super::math::warnings::Warn;
use super::omissions::{calculator_targets, forgotten_math, near_miss, unset_variable};
use super::samples::Samples;
use super::tree::{Action, Condition, Expression, Source, Step, Text};
use crate::dialect::Request;
use crate::num::comparison::{Kind, Operator, is_digits};
use crate::num::float_text::{parse_decimal, split_sign};
use crate::source::{Problem, Report, quote};

/// A text that constants have lengthened by more than this is not parsed to see whether it was meant as something else.
const MAX_GROWTH: usize = 256;

pub fn check(request: &Request<'_>, analysis: &Analysis<'_>, lines: &Lines<'_>, report: &mut Report) {
    for &(_, list, line) in &analysis.script.new_arrays {
        if let Some(mark) = curly_quote(list) {
            let message = "a curly quote is part of its element, and keeps no comma in it";
            report.warn(line.problem(mark, message).help("write a straight `\"`"));
        }
    }
    let samples = Samples::new(analysis.script, request.presets);
    let assigned = calculator_targets(analysis.script, request.presets);
    let lacks_value = |name: &str| {
        let is_given = request.presets.contains_key(name) || (request.has_value)(name);
        !is_given && math::preset(name).is_none() && assigned.as_ref().is_some_and(|names| !names.contains(name))
    };
    let is_macro = |name: &str| samples.is_macro(name) || lines.constants.contains_key(name);
    for Step { line, action, undefined, hidden } in &analysis.script.steps {
        let line = if let Action::EndRepeat(Some(until), _) = action { until.line } else { line };
        let warn: &mut Warn<'_> = &mut |part, message, help| report.warn(line.problem(part, message).help(help));
        undefined.iter().for_each(|word| undefined_macro(analysis, lines, word, warn));
        if let Some(name) = hidden {
            let message = format!("{} is the index of a running loop, which hides what is assigned here", quote(name));
            warn(name, message, "use another name");
        }
        match action {
            Action::Assign(_, Source::Math(it)) | Action::Show(it) => {
                expression(&samples, it, warn);
                let variables = it.nodes.iter().flatten().filter(|(node, _)| *node == MathNode::Variable);
                for name in variables.map(|(_, span)| &it.source[span.range()]).filter(|name| lacks_value(name)) {
                    unset_variable(name, is_macro(name), warn);
                }
            }
            Action::Assign(target, Source::Text(text)) if text.source.len() <= line.span.range().len() + MAX_GROWTH => {
                near_miss(text.source, warn);
                forgotten_math(&samples, analysis.script.macros[*target].name, text.source, warn);
            }
            Action::Assign(_, Source::Eval(it)) | Action::Jump(Some(it), _) | Action::EndRepeat(Some(it), _) => {
                condition(&samples, it, warn);
            }
            _ => {}
        }
    }
}

fn undefined_macro(analysis: &Analysis<'_>, lines: &Lines<'_>, word: &str, warn: &mut Warn<'_>) {
    let name = &word[1..];
    if analysis.script.arrays.contains_key(name) {
        let message = format!("the array {} never expands whole, so this stays as it is", quote(name));
        warn(word, message, "take one element, as in `$A.0` or `$A.$i`, or its `$A.SIZE`");
    } else if lines.constants.contains_key(name) {
        let message = format!("the constant {} is declared only later, so this stays as it is", quote(name));
        warn(word, message, "move its declaration above this line");
    } else {
        let message = format!("nothing gives {} a value, so it stays as it is", quote(word));
        warn(word, message, "assign it with `?=`, or check its spelling");
    }
}

/// The first typeset quotation mark outside straight ones. A `’` alone is an apostrophe.
fn curly_quote(list: &str) -> Option<&str> {
    list.split('"').step_by(2).find_map(|unquoted| unquoted.matches(['“', '”', '„', '‘']).next())
}

fn sure_to_fail(source: &str, problem: Problem, warn: &mut Warn<'_>) {
    let message = format!("this will fail when it runs: {}", problem.message);
    warn(source, message, problem.help.as_deref().unwrap_or("MATH parses its text once the macros are put in"));
}

fn expression(samples: &Samples<'_>, Expression { source, nodes, .. }: &Expression<'_>, warn: &mut Warn<'_>) {
    if let Some(nodes) = nodes {
        math::warnings::check(source, nodes, warn);
    } else if let Some(sample) = samples.sample(source, None)
        && let Err(problem) = math::parse(&sample)
    {
        sure_to_fail(source, problem.with_typing_hint(&sample), warn);
    }
}

fn condition(samples: &Samples<'_>, Condition { text, parsed, .. }: &Condition<'_>, warn: &mut Warn<'_>) {
    if let Some(Err(problem)) = samples.sample(text.source, Some("word")).as_deref().map(condition::decide) {
        return sure_to_fail(text.source, Problem { message: "it is no condition".to_owned(), ..problem }, warn);
    }
    let Some(parsed) = parsed else { return };
    // A macro may expand to several words, or none, and so change what the others are.
    if let Some(word) = parsed.ignored.first().filter(|word| !word.contains('$')) {
        let help = "EVAL has no arithmetic or parentheses; compute with MATH first";
        warn(word, "EVAL ignores this word and all after it".to_owned(), help);
    }
    for node in &parsed.nodes {
        if let Node::Comparison(comparison) = node {
            comparison_traps(comparison, warn);
        }
    }
}

fn comparison_traps(&Comparison { ref operands, operator, hint }: &Comparison<'_, Text<'_>>, warn: &mut Warn<'_>) {
    let [left, right] = operands.each_ref().map(|operand| operand.source);
    if let Some(quoted) = [left, right].into_iter().find(|word| word.starts_with(['"', '“', '„', '‘'])) {
        warn(quoted, "EVAL has no quoting, so this quote is part of the word".to_owned(), "leave the quotes out");
    }
    let is_fraction_or_signed = |word: &&str| !is_digits(word) && parse_decimal(split_sign(word).1).is_some();
    if let Some(number) = [left, right].into_iter().find(is_fraction_or_signed).filter(|_| hint.is_none()) {
        let is_version = Kind::infer(number, "0") == Kind::Version;
        let way = if is_version { "a version, in which 1.5 is less than 1.25" } else { "text" };
        let message = format!("{} is compared as {way}", quote(number));
        return warn(number, message, "put `:NUM` after the term to compare numbers");
    }
    let kind = hint.or_else(|| (!left.contains('$') && !right.contains('$')).then(|| Kind::infer(left, right)));
    let parsed = Operator::parse(operator);
    if !operator.contains('$')
        && (parsed == Operator::Unknown || kind.is_some_and(|kind| parsed.relation_for(kind).is_none()))
    {
        let help = "numbers and versions have `==` `!=` `<` `<=` `>` `>=`; strings have `==` `!=` `EQ` `NE`";
        warn(operator, format!("this term is always false, since its operands' type has no {}", quote(operator)), help);
    }
}
