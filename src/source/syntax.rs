//! What the five parsers share: the shape of their trees, the nesting limit, and the wording of syntax errors.

use lalrpop_util::ParseError;

use super::{Limit, Problem, Span, quote};

/// How many brackets, blocks and operators may be open at once, and how deep calls may go.
pub const MAX_NESTING: usize = 10_000;

/// A token between its offsets, as LALRPOP takes it.
pub type Lexeme<Token> = (usize, Token, usize);

/// Counts what is open.
#[derive(Clone, Copy, Debug, Default)]
pub struct Nesting(usize);

impl Nesting {
    pub fn at(depth: usize) -> Self {
        Self(depth)
    }

    pub fn enter(&mut self, span: Span) -> Result<(), Problem> {
        self.0 += 1;
        if self.0 > MAX_NESTING {
            let message = format!("this is nested deeper than the limit of {MAX_NESTING}");
            let help = "each open bracket or block counts, and each operator that still waits for an operand";
            return Err(Problem::limit(Limit::Nesting, span, message).help(help));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.0 -= 1;
    }
}

/// A syntax tree with each node after its operands, which is the order that an LR parser finds them in.
/// Walking it takes a loop and a stack, and dropping it takes no recursion, however deep it is.
#[derive(Debug)]
pub struct Postfix<Node> {
    pub nodes: Vec<(Node, Span)>,
    pub nesting: Nesting,
}

impl<Node> Default for Postfix<Node> {
    fn default() -> Self {
        Self { nodes: Vec::new(), nesting: Nesting::default() }
    }
}

impl<Node> Postfix<Node> {
    /// Empties the tree for the next line, which stands inside `depth` blocks.
    pub fn reset(&mut self, depth: usize) {
        self.nodes.clear();
        self.nesting = Nesting::at(depth);
    }

    pub fn push(&mut self, node: Node, span: Span) {
        self.nodes.push((node, span));
    }

    /// Notes a bracket or an operator that waits for what follows it.
    pub fn open<Token>(&mut self, start: usize, end: usize) -> Result<Span, ParseError<usize, Token, Problem>> {
        let span = Span::new(start, end);
        self.nesting.enter(span).map(|()| span).map_err(|error| ParseError::User { error })
    }

    /// Adds the node that [`Self::open`] was waiting for.
    pub fn close(&mut self, node: Node, span: Span) {
        self.nesting.leave();
        self.push(node, span);
    }
}

/// Words a parser's error. `within` is the stretch of `text` that was parsed.
///
/// `wanted` pairs terminals of the grammar with what to call them; the first that would have fitted is named.
pub fn syntax_problem<Token>(
    error: ParseError<usize, Token, Problem>,
    text: &str,
    within: Span,
    wanted: &[(&str, &str)],
) -> Problem {
    let (span, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => (Span::new(start, end), expected),
        ParseError::UnrecognizedEof { expected, .. } => {
            let end = within.start.offset() + text[within.range()].trim_end().len();
            (Span::new(end, end), expected)
        }
        ParseError::ExtraToken { token: (start, _, end) } => (Span::new(start, end), Vec::new()),
        ParseError::InvalidToken { location } => (Span::new(location, location), Vec::new()),
    };
    let fits = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let wanted = wanted.iter().find(|(terminal, _)| fits(terminal)).map_or("the end of the line", |(_, name)| name);
    let found = match &text[span.range()] {
        "" => "the end of the line".to_owned(),
        " " => "a space".to_owned(),
        token => quote(token),
    };
    Problem::new(span, format!("expected {wanted}, but found {found}"))
}
