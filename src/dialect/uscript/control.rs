//! Lowering conditional jumps and loops.

use super::lines::Line;
use super::lower::Lowering;
use super::quick::Numbers;
use super::script::Junction;
use super::statement::Rounds;
use super::terms::Plan;
use crate::ir::{BlockId, Constant, Exit, Role, Scope, Var};
use crate::op::Op;

pub struct OpenLoop<'a> {
    line: &'a Line<'a>,
    body: BlockId,
    counter: Option<Var>,
    end: End<'a>,
    outer_scope: u32,
}

enum End<'a> {
    Known(f64),
    /// The variable that holds the count.
    Held(Var),
    Until(&'a str),
}

impl<'a> Lowering<'_, 'a> {
    pub fn jump_if(&mut self, condition: &'a str, wanted: bool, target: BlockId) {
        let expanded = |this: &mut Self| {
            let truth = this.expand_and(Op::TextCondition, condition);
            this.builder.jump_on(truth, wanted, target);
        };
        let numeric = Plan::new(condition);
        let general = |this: &mut Self| match (numeric.is_none() || this.may_hold_text(condition))
            .then(|| this.plan_words(condition))
            .flatten()
        {
            Some(plan) => {
                this.falling_back(|this, fallback| this.jump_on_words(&plan, wanted, target, fallback), &expanded)
            }
            None => expanded(this),
        };
        let Some(plan) = &numeric else { return general(self) };
        let quick = |this: &mut Self, numbers: &Numbers<'a>| {
            let truth = plan.lower(&mut this.builder, &|name| numbers[name]);
            this.builder.jump_on(truth, wanted, target);
        };
        self.either(condition, Some(&quick), &general);
    }

    fn hidden(&mut self) -> Var {
        self.program.add_variable(Role::Hidden, Constant::Float(0.0))
    }

    pub fn repeat(&mut self, line: &'a Line<'a>, index: Option<&'a str>, rounds: Rounds<'a>) {
        let end = match rounds {
            Rounds::Until(condition) => End::Until(condition),
            Rounds::Count(count) => count.parse().map_or_else(|_| End::Held(self.hold_count(count)), End::Known),
        };
        let counter = (index.is_some() || !matches!(end, End::Until(_))).then(|| self.hidden());
        if let Some(counter) = counter {
            let zero = self.builder.float(0.0);
            self.builder.set(counter, zero);
        }
        self.loops.push(OpenLoop { line, body: self.builder.enter_new_block(), counter, end, outer_scope: self.scope });
        self.indexes.enter(index.zip(counter));
        if let Some((name, index)) = index.zip(counter) {
            self.program.scopes.push(Scope { name: format!("${name}"), index, outer: self.scope });
            self.scope = self.program.scopes.len() as u32;
        }
    }

    /// Reads a count that is a macro, once.
    fn hold_count(&mut self, count: &'a str) -> Var {
        let var = self.hidden();
        let quick = |this: &mut Self, numbers: &Numbers<'a>| {
            let rounds = this.builder.apply(Op::PrintedCount, &[numbers[&count[1..]]]);
            this.builder.set(var, rounds);
        };
        self.either(count, Some(&quick), &|this| {
            let rounds = this.expand_and(Op::TextCount, count);
            this.builder.set(var, rounds);
        });
        var
    }

    pub fn end_repeat(&mut self, after: Junction) {
        let OpenLoop { line, body, counter, end, outer_scope } = self.loops.pop().expect("the script has been checked");
        if let End::Until(condition) = end {
            self.builder.at(line.span_of(condition));
            self.jump_if(condition, true, self.junctions[after.0]);
        }
        let rounds_done = counter.map(|counter| {
            let index = self.builder.get(counter);
            let next = self.builder.with_float(Op::FloatAdd, index, 1.0);
            self.builder.set(counter, next);
            next
        });
        let count = match end {
            End::Known(count) => Some(self.builder.float(count)),
            End::Held(var) => Some(self.builder.get(var)),
            End::Until(_) => None,
        };
        match rounds_done.zip(count) {
            Some((rounds_done, count)) => self.builder.jump_when(Op::FloatLess, [rounds_done, count], true, body),
            None => self.builder.exit(Exit::Jump(body)),
        }
        self.indexes.leave();
        self.scope = outer_scope;
        self.arrive_at(after);
    }
}
