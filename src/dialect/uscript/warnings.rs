//! The traps that a script's text alone shows.

use super::analysis::Analysis;
use super::condition::{self, Comparison, Node};
use super::contents::Contents;
use super::lines::Lines;
use super::tree::{Action, Condition, Expression, MacroId, Piece, Source, Step, Text};
use super::{math, statement};
use crate::num::comparison::{Kind, Operator, is_digits};
use crate::num::float_text::{parse_decimal, split_sign};
use crate::source::{Problem, Report, name_length, quote};
use crate::text_macros::readings::Reading;

/// Takes the part of the line, the message and the advice.
type Warn<'w> = dyn FnMut(&str, String, &str) + 'w;

pub fn check(analysis: &Analysis<'_>, lines: &Lines<'_>, report: &mut Report) {
    for &(_, list, line) in &analysis.script.new_arrays {
        if let Some(mark) = list.matches(['“', '”']).next() {
            let message = "a curly quote is part of its element, and keeps no comma in it";
            report.warn(line.problem(mark, message).help("write a straight `\"`"));
        }
    }
    for Step { line, action, undefined, hidden } in &analysis.script.steps {
        let line = if let Action::EndRepeat(Some(until), _) = action { until.line } else { line };
        let warn: &mut Warn<'_> = &mut |part, message, help| report.warn(line.problem(part, message).help(help));
        undefined.iter().for_each(|word| undefined_macro(analysis, lines, word, warn));
        if let Some(name) = hidden {
            let message = format!("{} is the index of a running loop, which hides what is assigned here", quote(name));
            warn(name, message, "use another name");
        }
        match action {
            Action::Assign(_, Source::Math(it)) | Action::Show(it) => expression(analysis, it, warn),
            Action::Assign(target, Source::Text(text)) => {
                near_miss(text.source, warn);
                forgotten_math(*target, text, warn);
            }
            Action::Assign(_, Source::Eval(it)) | Action::Jump(Some(it), _) | Action::EndRepeat(Some(it), _) => {
                condition(analysis, it, warn);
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

fn near_miss(text: &str, warn: &mut Warn<'_>) {
    let word = &text[..name_length(text)];
    if let Some(forms) = statement::forms(word).filter(|_| matches!(word, "MATH" | "FORMAT" | "REPEAT" | "EVAL")) {
        warn(text, format!("this is not quite a {word}, so it is stored as text"), forms);
    }
}

/// `n ?= $n + 1`, but not what may well be meant as a text, such as `$date-$n` or `$line - done`.
fn forgotten_math(target: MacroId, Text { source, pieces }: &Text<'_>, warn: &mut Warn<'_>) {
    if pieces.iter().any(|piece| matches!(piece, Piece::Macro(it) if it.id == target))
        && source.contains([' ', '+', '*'])
        && math::is_arithmetic(source)
    {
        warn(source, "this is stored as text, and nothing is computed".to_owned(), "write `?= MATH` to compute it");
    }
}

/// The text with a value for each macro that parses wherever those that the script gives it could. `None` if there is none.
fn sample(analysis: &Analysis<'_>, text: &Text<'_>) -> Option<String> {
    let mut sample = String::new();
    for piece in text.source.contains('$').then_some(&text.pieces)? {
        // There the digits themselves matter, as in `0x$h` or `log$base`.
        let is_glued = sample.ends_with(|last: char| last.is_ascii_alphanumeric() || "_.".contains(last));
        sample.push_str(match piece {
            Piece::Macro(it) => match analysis.macros[it.id.0].contents {
                contents if is_glued || contents == Contents::default() => return None,
                contents if !contents.may_lack(Reading::Math) => "-1",
                contents if !contents.may_lack(Reading::Logic) => "TRUE",
                _ => return None,
            },
            _ => piece.constant()?,
        });
    }
    Some(sample)
}

fn sure_to_fail(source: &str, problem: Problem, warn: &mut Warn<'_>) {
    let message = format!("this will fail when it runs: {}", problem.message);
    warn(source, message, problem.help.as_deref().unwrap_or("MATH parses its text once the macros are put in"));
}

fn expression(analysis: &Analysis<'_>, Expression { text, nodes, .. }: &Expression<'_>, warn: &mut Warn<'_>) {
    match nodes {
        Some(nodes) => math::warnings::check(text.source, nodes, warn),
        None if let Some(Err(problem)) = sample(analysis, text).as_deref().map(math::parse) => {
            sure_to_fail(text.source, problem, warn);
        }
        None => {}
    }
}

fn condition(analysis: &Analysis<'_>, Condition { text, parsed, .. }: &Condition<'_>, warn: &mut Warn<'_>) {
    if let Some(Err(problem)) = sample(analysis, text).as_deref().map(condition::decide) {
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
    if let Some(quoted) = [left, right].into_iter().find(|word| word.starts_with('"')) {
        warn(quoted, "EVAL has no quoting, so this `\"` is part of the word".to_owned(), "leave the quotes out");
    }
    let is_fraction_or_signed = |word: &&str| !is_digits(word) && parse_decimal(split_sign(word).1).is_some();
    if let Some(number) = [left, right].into_iter().find(is_fraction_or_signed).filter(|_| hint.is_none()) {
        let way = if Kind::infer(number, "0") == Kind::Version {
            "a version, in which 1.5 is less than 1.25"
        } else {
            "text"
        };
        return warn(
            number,
            format!("{} is compared as {way}", quote(number)),
            "put `:NUM` after the term to compare numbers",
        );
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
