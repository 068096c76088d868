//! Conditions: EVAL, and the plain logic of TRUE and FALSE. One parser serves a script's text and expanded text alike.

use crate::num::comparison::{self, Kind, Operator, Pitfall};
use crate::source::{Nesting, Problem, Span, quote};
use crate::text_macros::words::{EVAL, HINT_MARKS};

pub enum Node<'a, Word> {
    Truth(bool),
    /// A word with macros, which must come to `TRUE` or `FALSE`.
    Hole(Word),
    Comparison(Comparison<'a, Word>),
    Not,
    And,
    Or,
}

pub struct Comparison<'a, Word> {
    pub operands: [Word; 2],
    /// Without a hint that is joined to it.
    pub operator: &'a str,
    pub hint: Option<Kind>,
}

pub struct Parsed<'a, Word> {
    /// Operands first.
    pub nodes: Vec<Node<'a, Word>>,
    /// The words at the end that count for nothing.
    pub ignored: Vec<&'a str>,
}

/// An answer, with the first term that it rests on and that has a pitfall.
pub type Verdict<'a> = (bool, Option<(Pitfall, [&'a str; 3])>);

/// Decides a condition that has been expanded. The problem's span means nothing.
pub fn decide(condition: &str) -> Result<Verdict<'_>, Problem> {
    let mut verdicts: Vec<Verdict<'_>> = Vec::new();
    for node in Parser::parse(condition, false, |word| word)?.nodes {
        let mut pop = || verdicts.pop().expect("operands come first");
        let verdict = match node {
            Node::Truth(truth) => (truth, None),
            Node::Hole(_) => unreachable!("expanded text has no holes"),
            Node::Comparison(Comparison { operands: [left, right], operator, hint }) => {
                let (holds, pitfall) = comparison::judge(left, Operator::parse(operator), right, hint);
                (holds, pitfall.zip(Some([left, operator, right])))
            }
            Node::Not => (!pop().0, None),
            Node::And | Node::Or => match (pop(), pop()) {
                (_, left) if left.0 == matches!(node, Node::Or) => left,
                (right, left) => (right.0, left.1.or(right.1)),
            },
        };
        verdicts.push(verdict);
    }
    Ok(verdicts[0])
}

/// How a condition parses before it is expanded.
pub fn parse_with_holes<'a, Word>(text: &'a str, word: impl FnMut(&'a str) -> Word) -> Option<Parsed<'a, Word>> {
    Parser::parse(text, true, word).ok()
}

struct Parser<'a, Word, MakeWord> {
    nodes: Vec<Node<'a, Word>>,
    /// The operators and parentheses that wait for what follows them.
    waiting: Vec<&'a str>,
    has_holes: bool,
    word: MakeWord,
}

impl<'a, Word, MakeWord: FnMut(&'a str) -> Word> Parser<'a, Word, MakeWord> {
    fn parse(text: &'a str, has_holes: bool, word: MakeWord) -> Result<Parsed<'a, Word>, Problem> {
        let mut parser = Self { nodes: Vec::new(), waiting: Vec::new(), has_holes, word };
        let ignored = match text.strip_prefix(EVAL) {
            Some(terms) => parser.eval(terms)?,
            None => parser.logic(text).map(|()| Vec::new())?,
        };
        parser.reduce("||");
        Ok(Parsed { nodes: parser.nodes, ignored })
    }

    /// Adds the waiting operators that bind at least as tightly as `joint`.
    fn reduce(&mut self, joint: &str) {
        while let Some(operator) = self.waiting.pop_if(|last| matches!(*last, "!" | "&&") || *last == joint) {
            self.nodes.push(match operator {
                "!" => Node::Not,
                "&&" => Node::And,
                _ => Node::Or,
            });
        }
    }

    fn join(&mut self, joint: &'a str) {
        self.reduce(joint);
        self.waiting.push(joint);
    }

    /// Gives the words that are ignored.
    fn eval(&mut self, text: &'a str) -> Result<Vec<&'a str>, Problem> {
        let all_words: Vec<&str> = text.split_ascii_whitespace().collect();
        let mut words = self.term(all_words.strip_prefix(&["EVAL"]).unwrap_or(&all_words))?;
        while let [joint @ ("&&" | "||"), ref rest @ ..] = *words {
            self.join(joint);
            words = self.term(rest)?;
        }
        Ok(words.to_vec())
    }

    /// Gives the words after it.
    fn term<'w>(&mut self, words: &'w [&'a str]) -> Result<&'w [&'a str], Problem> {
        const HELP: &str = "a term is TRUE, FALSE, or three words with spaces between them, as in `$a < 10`";
        match *words {
            [word] | [word, "&&" | "||", ..] => {
                self.waiting.extend(word.starts_with('!').then_some("!"));
                let alone = || malformed(format!("{} alone is not a term of an EVAL", quote(word)), HELP);
                self.truth(word.strip_prefix('!').unwrap_or(word)).ok_or_else(alone)?;
                Ok(&words[1..])
            }
            [left, operator, right, ref rest @ ..] => {
                let (operator, joined) = operator.split_once(HINT_MARKS).unwrap_or((operator, ""));
                let unknown =
                    || malformed(format!("{} is not a type", quote(joined)), "the types are STR, NUM, VER and BOOL");
                let (hint, length) = match *rest {
                    _ if !joined.is_empty() => (Some(kind(joined).ok_or_else(unknown)?), 0),
                    [":" | "|", name, ..] => (kind(name), 2),
                    [word, ..] => (word.strip_prefix(HINT_MARKS).and_then(kind), 1),
                    [] => (None, 0),
                };
                let operands = [left, right].map(&mut self.word);
                self.nodes.push(Node::Comparison(Comparison { operands, operator, hint }));
                Ok(if hint.is_some() { &rest[length..] } else { rest })
            }
            [_, last] => Err(malformed(format!("the EVAL ends after {}, in the middle of a term", quote(last)), HELP)),
            [] => Err(malformed("the EVAL ends where a term should be".to_owned(), HELP)),
        }
    }

    fn truth(&mut self, word: &'a str) -> Option<()> {
        self.nodes.push(match word {
            "TRUE" | "FALSE" => Node::Truth(word == "TRUE"),
            _ if self.has_holes && word.contains('$') => Node::Hole((self.word)(word)),
            _ => return None,
        });
        Some(())
    }

    fn logic(&mut self, text: &'a str) -> Result<(), Problem> {
        let wrong = || {
            malformed(
                format!("{} is not a condition", quote(text)),
                "a condition is TRUE, FALSE, `!`, `&&`, `||` and parentheses; to compare, start with EVAL",
            )
        };
        let (mut depth, mut expects_operand) = (0, true);
        let mut rest = text.trim_start_matches([' ', '\t']);
        while !rest.is_empty() {
            let is_in_word = |next: char| next.is_ascii_alphanumeric() || "$_.".contains(next);
            let word = &rest[..rest.len() - rest.trim_start_matches(is_in_word).len()];
            let signs: &[&str] = if expects_operand { &["!", "("] } else { &["&&", "||", ")"] };
            let token = signs.iter().copied().find(|sign| rest.starts_with(sign)).unwrap_or(word);
            match token {
                "!" => self.waiting.push(token),
                "&&" | "||" => self.join(token),
                "(" => {
                    Nesting::at(depth).enter(Span::default())?;
                    self.waiting.push(token);
                    depth += 1;
                }
                ")" => {
                    self.reduce("||");
                    self.waiting.pop().ok_or_else(wrong)?;
                    depth -= 1;
                }
                _ => expects_operand.then(|| self.truth(token)).flatten().ok_or_else(wrong)?,
            }
            expects_operand = matches!(token, "!" | "&&" | "||" | "(");
            rest = rest[token.len()..].trim_start_matches([' ', '\t']);
        }
        if expects_operand || depth > 0 { Err(wrong()) } else { Ok(()) }
    }
}

fn malformed(message: String, help: &str) -> Problem {
    Problem::new(Span::default(), message).help(help)
}

fn kind(name: &str) -> Option<Kind> {
    [("STR", Kind::String), ("NUM", Kind::Number), ("VER", Kind::Version), ("BOOL", Kind::Truth)]
        .into_iter()
        .find(|(known, _)| *known == name)
        .map(|(_, kind)| kind)
}
