//! From Floor to the IR. Each definition becomes a function of one block.

use super::definitions::{self, Definition};
use super::scope::Scope;
use super::syntax::{self, Callee, Node};
use super::{advice, calls, entry, lexer};
use crate::dialect::{Lowered, Request, Setting};
use crate::ir::{Builder, Call, Constant, Exit, Function, FunctionId, Inst, Program, Value};
use crate::num::natural::parse_digits;
use crate::num::ratio::{IterationKind, Ratio};
use crate::op::Op;
use crate::source::{Limit, Problem, Report, Source, Span, quote};

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    let source = request.source;
    let mut program = Program::default();
    let mut scope = Scope::new(source);
    let floor = program.add_function(built_in_floor());
    scope.define("floor", floor, 1);
    let mut expression = None;
    let mut names = Vec::new();
    // An entry that runs nothing needs only the names and the parameters of what came before it.
    let needs_earlier_bodies =
        request.setting == Setting::Prompt && has_expression(&source.text()[request.start.offset()..]);
    for line in source.lines() {
        for definition in definitions::split(&lexer::tokens(source, line)) {
            if definition.name.is_none() && !request.is_new(line) {
                continue;
            }
            let lowered = match definition.name {
                None if request.setting == Setting::File || expression.is_some() => {
                    Err(advice::no_definition(source, definition.span))
                }
                _ if !request.is_new(line) && !needs_earlier_bodies => Ok(Function::default()),
                _ => function(request, &mut scope, floor, &definition, report),
            };
            // A faulty function is still defined, so that its callers get no errors of their own.
            let id = program.add_function(report.check(lowered).unwrap_or_default());
            match definition.name {
                Some(name) => scope.define(source.slice(name), id, definition.parameters.len()),
                None => expression = Some((id, definition.span)),
            }
            if request.setting == Setting::Prompt && request.is_new(line) {
                names.extend(definition.name.map(|name| source.slice(name).to_owned()));
            }
        }
        if report.is_full() {
            break;
        }
    }
    if let Some((name, (_, span))) = request.entry.zip(expression) {
        let message = format!("this expression is not computed, since {} is called instead", quote(name));
        report.warn(Problem::new(span, message).help("leave out the one or the other"));
    }
    let entry = match (request.entry, expression) {
        (Some(name), _) => scope.function(name),
        (None, Some((id, _))) => Some(id),
        (None, None) => scope.function(entry::USUAL).filter(|_| request.setting != Setting::Prompt),
    };
    match entry {
        Some(entry) => program.functions.truncate(entry.index() + 1),
        None if request.setting == Setting::Prompt => program.functions = vec![Builder::new("main").finish()],
        None if report.has_errors() => {}
        None => report.error(entry::missing(source, &scope, request.entry)),
    }
    Lowered { program, names, ..Lowered::default() }
}

/// Whether `text` has more than definitions.
pub fn has_expression(text: &str) -> bool {
    let source = Source::new("", text.to_owned());
    source
        .lines()
        .any(|line| definitions::split(&lexer::tokens(&source, line)).any(|definition| definition.name.is_none()))
}

/// Needed only where `floor` is iterated. A plain call of it is one op.
fn built_in_floor() -> Function {
    let mut builder = Builder::new("floor");
    let argument = builder.parameter("x");
    let result = builder.apply(Op::RatioFloor, &[argument]);
    builder.exit(Exit::Yield(result));
    builder.finish()
}

fn function(
    request: &Request<'_>,
    scope: &mut Scope<'_>,
    floor: FunctionId,
    definition: &Definition<'_>,
    report: &mut Report,
) -> Result<Function, Problem> {
    let source = request.source;
    scope.enter(definition.name, &definition.parameters)?;
    let nodes =
        syntax::parse(source, definition.span, calls::delimit(source, scope, definition.body.clone()?, report)?)?;

    let mut builder = Builder::new(definition.name.map_or("main", |name| source.slice(name)));
    request.begin_line(&mut builder, definition.span);
    let parameters = definition.parameters.iter().map(|&name| builder.parameter(source.slice(name))).collect();
    let mut body = Body { request, builder, parameters, floor, operands: Vec::new(), defers: Vec::new() };
    for (index, &(node, span)) in nodes.iter().enumerate() {
        body.builder.at(span);
        match node {
            Node::Factor => body.begin_right_factor(&nodes[index + 1..]),
            _ => body.node(node, span)?,
        }
    }
    let result = body.operands[0];
    body.builder.exit(Exit::Yield(result));
    Ok(body.builder.finish())
}

struct Body<'a> {
    request: &'a Request<'a>,
    builder: Builder,
    parameters: Vec<Value>,
    floor: FunctionId,
    operands: Vec<Value>,
    /// For each product under way, the `Defer` of its right side, if that has one.
    defers: Vec<Option<Value>>,
}

impl Body<'_> {
    /// The right side must not run if the left is 0. That needs no marking if the left cannot be, or the right is free.
    fn begin_right_factor(&mut self, rest: &[(Node, Span)]) {
        let is_free = matches!(rest, [(Node::Integer | Node::Parameter(_), _), (Node::Multiply, _), ..]);
        let may_be_zero = |&left: &Value| self.builder.function.ratio(left).is_none_or(Ratio::is_zero);
        let guard = self.operands.last().copied().filter(may_be_zero).filter(|_| !is_free);
        self.defers.push(guard.map(|guard| self.builder.push(Inst::Defer(guard))));
    }

    fn node(&mut self, node: Node, span: Span) -> Result<(), Problem> {
        let value = match node {
            Node::Integer => self.builder.constant(Constant::Ratio(integer(self.request, span)?)),
            Node::Small(integer) => self.builder.constant(Constant::Ratio(Ratio::integer(integer.into()))),
            Node::Parameter(index) => self.parameters[index as usize],
            Node::Call(callee) => self.call(callee),
            Node::Negate => self.apply(Op::RatioNegate),
            Node::Binary(op) => self.apply(op),
            Node::Factor | Node::Multiply => {
                if let Some((defer, right)) = self.defers.pop().flatten().zip(self.operands.last_mut()) {
                    *right = self.builder.push(Inst::Resume([defer, *right]));
                }
                self.apply(Op::RatioMultiply)
            }
        };
        self.operands.push(value);
        Ok(())
    }

    fn apply(&mut self, op: Op) -> Value {
        let first = self.operands.len() - op.inputs().len();
        self.builder.apply(op, self.operands.drain(first..).as_slice())
    }

    fn call(&mut self, Callee { function, arity, is_iterated }: Callee) -> Value {
        if function == self.floor && !is_iterated {
            return self.apply(Op::RatioFloor);
        }
        let mut operands = self.operands.split_off(self.operands.len() - arity as usize - usize::from(is_iterated));
        // The count is written first, and goes last.
        operands.rotate_left(is_iterated.into());
        self.builder.call(Call { function, iteration: is_iterated.then_some(IterationKind::General), operands })
    }
}

fn integer(request: &Request<'_>, span: Span) -> Result<Ratio, Problem> {
    let digits = request.source.slice(span);
    if let Ok(small) = digits.parse() {
        return Ok(Ratio::integer(small));
    }
    let fewest_bits = (digits.trim_start_matches('0').len() - 1) as f64 * std::f64::consts::LOG2_10;
    if fewest_bits > request.max_bits as f64 {
        return Err(Problem::limit(
            Limit::Bits,
            span,
            format!("this number is beyond the limit of {} bits (--max-bits)", request.max_bits),
        ));
    }
    Ok(parse_digits(digits, 10).expect("the lexer takes only digits").into())
}
