//! A loop's body on vectors, with a lane for each round.
//!
//! Both sides of a branch run, and masks say which lanes each is for. If a guard fails in any lane, or any would leave
//! the loop, the main loop ends in front of that vector, so all such tests must come before the first store.

use rustc_hash::FxHashMap;

use super::main_loop::MainLoop;
use super::overlap::{Access, place, require_independent};
use super::roles::{Role, Roles};
use crate::native::flow::BlockId;
use crate::native::ir::{Conversion, Element, IntOp, Kind, Lanes, Relation, Terminator, Test, Type, Value, VectorOp};
use crate::op::Op;

/// Each pair of them may need a check.
const MAX_ACCESSES: usize = 12;
/// The vectors in one round of the main loop have at most this many instructions together, unless there is only one.
const MAX_LENGTH: i64 = 32;
/// In a longer loop, more values to carry would cost more than the last rounds do.
const SHORT_ROUNDS: i64 = 64;

/// For a fixed number of rounds that the vectors fill exactly.
pub fn build_to_end(main: &mut MainLoop<'_, '_>) -> Option<()> {
    let more_carried = main.aim_for_end()?;
    if more_carried == 0 || main.ending.as_ref()?.rounds <= SHORT_ROUNDS { build(main) } else { None }
}

pub fn build(main: &mut MainLoop<'_, '_>) -> Option<()> {
    let roles = Roles::of(main)?;
    let is_used = |&value: &Value| roles.needed.contains(&value) || main.editor.kind(value).writes_anything();
    let body: Vec<Value> = main.body().into_iter().filter(is_used).collect();
    let has_data_tests = main.bound_rounds().iter().any(|tests| !tests.is_empty());
    let lanes = lanes(main, &body, has_data_tests)?;
    let direction = check_accesses(main, &body, lanes, has_data_tests)?;
    let vectors = vectors_in_round(main, body.len() as i64, lanes)?;
    let chunk = vectors * lanes.count();
    let repeats = main.ending.as_ref().is_none_or(|ending| ending.rounds > chunk);

    let (carried, types) = (main.carried.clone(), vec![Type::Vector(lanes); main.carried.len()]);
    let (header, round, mut values) = main.add_join(if repeats { main.looped.header } else { main.setup }, &types);
    let zero = main.editor.int(0);
    let round = if repeats { round } else { zero };
    let (done, rounds, results) = main.add_join(main.setup, &types);
    main.editor.append_to(header);
    let mut widener = Widener {
        main,
        roles: &roles,
        lanes,
        direction,
        round,
        done,
        splats: FxHashMap::default(),
        vector: Vector::default(),
    };
    for index in 0..vectors {
        let wide = carried.iter().map(|own| own.parameter).zip(values.iter().copied()).collect();
        widener.vector = Vector { later: index * lanes.count(), carried: values, wide, ..Vector::default() };
        widener.main.looped.blocks.iter().try_for_each(|&block| widener.block(block))?;
        values = carried.iter().map(|own| widener.get(own.next)).collect::<Option<_>>()?;
    }
    if repeats {
        widener.main.repeat([header, done], round, chunk, &values);
    } else {
        let (last, all) = (widener.main.editor.block(), widener.main.editor.int(chunk));
        widener.main.jump(last, done, all, &values);
    }

    let (mut starts, mut ends) = (Vec::new(), Vec::new());
    widener.main.editor.append_to(done);
    for ((own, &role), result) in carried.iter().zip(&roles.of_carried).zip(results) {
        let is_sum = matches!(role, Role::Reduction(Op::WordAdd | Op::WordXor));
        let start = if is_sum { widener.main.editor.word(0) } else { own.first };
        starts.push(widener.splat(start)?);
        ends.push(widener.gather(role, own.first, result));
    }
    main.jump(main.setup, header, zero, &starts);
    main.link(chunk, rounds, &ends);
    Some(())
}

/// `None` if the loop is too short, or has an ending that they would not reach.
fn vectors_in_round(main: &MainLoop<'_, '_>, length: i64, lanes: Lanes) -> Option<i64> {
    let fits = |vectors: i64| vectors == 1 || vectors * length <= MAX_LENGTH;
    let leaves_few = |vectors: i64| 8 * vectors * lanes.count() <= main.usual_rounds;
    let usual = [4, 2].into_iter().find(|&vectors| fits(vectors) && leaves_few(vectors)).unwrap_or(1);
    let Some(ending) = &main.ending else { return (2 * lanes.count() <= main.usual_rounds).then_some(usual) };
    (usual..=4).rev().find(|&vectors| fits(vectors) && ending.rounds % (vectors * lanes.count()) == 0)
}

/// By what the loop loads and stores. Bytes serve where nothing depends on a word's high byte.
fn lanes(main: &MainLoop<'_, '_>, body: &[Value], has_data_tests: bool) -> Option<Lanes> {
    let kinds = || body.iter().map(|&value| main.editor.kind(value));
    let keeps_to_low_byte = |kind: Kind| {
        use Op::{WordAdd, WordAnd, WordOr, WordSubtract, WordXor};
        kind.element() == Some(Element::Byte)
            || matches!(kind, Kind::Apply(WordAdd | WordSubtract | WordAnd | WordOr | WordXor))
    };
    let only_stores = main.carried.is_empty() && main.is_straight() && !has_data_tests;
    Some(match body.iter().find_map(|&value| place(main.editor.insts[value]))?.0 {
        Element::Entry => Lanes::Floats,
        _ if only_stores && kinds().all(keeps_to_low_byte) => Lanes::Bytes,
        _ => Lanes::Words,
    })
}

/// Gives 1 if the accesses go up, and -1 if they go down.
fn check_accesses(main: &mut MainLoop<'_, '_>, body: &[Value], lanes: Lanes, has_data_tests: bool) -> Option<i64> {
    let values: Vec<Value> = body.iter().copied().filter(|&value| place(main.editor.insts[value]).is_some()).collect();
    let mut accesses: Vec<Access> = values.into_iter().map(|value| Access::of(main, value)).collect::<Option<_>>()?;
    accesses.dedup();
    let direction = accesses.iter().find(|access| access.stride != 0)?.stride.signum();
    let fits = |access: &Access| {
        access.stride * direction >= 0 && (access.element == Element::Entry) == (lanes == Lanes::Floats)
    };
    if accesses.len() > MAX_ACCESSES || !accesses.iter().all(fits) {
        return None;
    }
    if has_data_tests || !main.is_straight() {
        accesses.iter().for_each(|access| access.keep_in_bounds(main));
    }
    for (index, &earlier) in accesses.iter().enumerate() {
        let span = main.editor.int(lanes.count() * earlier.element.width());
        accesses[index + 1..].iter().for_each(|&later| require_independent(main, earlier, later, span));
    }
    Some(direction)
}

/// The body's code for one vector of rounds.
#[derive(Default)]
struct Vector {
    /// How many rounds lie between the first of the main loop's round and its own first.
    later: i64,
    /// What was carried into it.
    carried: Vec<Value>,
    /// For each value, its vector. In vectors of floats, a truth value is 1 or 0 whatever its type.
    wide: FxHashMap<Value, Value>,
    /// For each block that only some lanes run, those lanes.
    masks: FxHashMap<BlockId, Value>,
    has_stored: bool,
}

struct Widener<'m, 'a, 'f> {
    main: &'m mut MainLoop<'a, 'f>,
    roles: &'m Roles,
    lanes: Lanes,
    /// If it is -1, the first lane has the last round.
    direction: i64,
    round: Value,
    done: BlockId,
    splats: FxHashMap<Value, Value>,
    vector: Vector,
}

impl Widener<'_, '_, '_> {
    fn push(&mut self, op: VectorOp, operands: &[Value]) -> Value {
        self.main.editor.push(Kind::Vector(op, self.lanes), operands)
    }

    /// Of an invariant.
    fn splat(&mut self, scalar: Value) -> Option<Value> {
        if self.main.editor.value_type(scalar) != Some(self.lanes.scalar()) {
            return None;
        }
        let kind = Kind::Vector(VectorOp::Splat, self.lanes);
        let make = || self.main.within(self.main.setup, |main| main.editor.push(kind, &[scalar]));
        Some(*self.splats.entry(scalar).or_insert_with(make))
    }

    /// A value that has a stride, in the round of the first lane.
    fn in_first_lane(&mut self, value: Value) -> Value {
        let lane = if self.direction > 0 { 0 } else { self.lanes.count() - 1 };
        self.main.in_round(value, self.round, self.vector.later + lane)
    }

    fn ramp(&mut self, first_lane: Value, stride: i64, add: Op) -> Value {
        let (start, ramp) = (
            self.push(VectorOp::Splat, &[first_lane]),
            self.push(VectorOp::Ramp((stride * self.direction) as i16), &[]),
        );
        self.push(VectorOp::Apply(add), &[start, ramp])
    }

    /// The only words that vectors of floats hold are truth values.
    fn is_truth(&self, value: Value) -> bool {
        self.lanes == Lanes::Floats && self.main.editor.value_type(value) == Some(Type::Word)
    }

    fn get(&mut self, value: Value) -> Option<Value> {
        match self.main.progress.stride(value) {
            None => self.vector.wide.get(&value).copied(),
            Some(0) if self.is_truth(value) => {
                let truth = self.main.editor.as_int(value).filter(|&word| word <= 1)?;
                let scalar = self.main.editor.float(truth as f64);
                self.splat(scalar)
            }
            Some(0) => {
                let scalar = self.main.first(value);
                self.splat(scalar)
            }
            Some(stride) if self.main.editor.value_type(value) == Some(self.lanes.scalar()) => {
                let first_lane = self.in_first_lane(value);
                Some(self.ramp(first_lane, stride, Op::WordAdd))
            }
            Some(_) => None,
        }
    }

    fn compare(&mut self, test: Test, [a, b]: [Value; 2]) -> Option<Value> {
        let is_order = matches!(test.relation, Relation::Equal | Relation::Less | Relation::AtMost);
        let fits_lanes = self.main.editor.value_type(a) == Some(self.lanes.scalar()) || self.is_truth(a);
        if !is_order || self.lanes == Lanes::Bytes || !fits_lanes {
            return None;
        }
        let operands = [self.get(a)?, self.get(b)?];
        Some(self.push(VectorOp::Compare(test), &operands))
    }

    fn block(&mut self, id: BlockId) -> Option<()> {
        let (flow, block) = (self.main.flow, self.main.editor.blocks[id].clone());
        if id != self.main.looped.header {
            self.join(id, &block.parameters)?;
        }
        let mask = self.vector.masks.get(&id).copied();
        for value in block.body {
            let kind = self.main.editor.kind(value);
            match kind {
                Kind::Guard(test, _) => self.stay_while(mask, test, self.main.editor.insts[value].pair())?,
                Kind::Store(element) => self.store(mask, element, value)?,
                _ if kind.writes_anything() => return None,
                _ if self.roles.needed.contains(&value) => {
                    let wide = self.compute(value)?;
                    self.vector.wide.extend(wide.map(|wide| (value, wide)));
                }
                _ => {}
            }
        }
        match (self.main.staying_test(id), block.terminator) {
            (Some((test, operands)), terminator) => {
                self.stay_while(mask, test, operands)?;
                self.vector.masks.extend(terminator.successors().into_iter().filter_map(|next| Some((next, mask?))));
            }
            (None, Terminator::Branch(test, operands, targets)) => {
                for (test, target) in [test, !test].into_iter().zip(targets) {
                    let passes = self.compare(test, operands)?;
                    let lanes = mask.map_or(passes, |mask| self.push(VectorOp::And, &[mask, passes]));
                    self.vector.masks.insert(target, lanes);
                }
            }
            (None, Terminator::Jump(next, _)) if !flow.dominates(next, self.main.latch) => {
                let (own, others) = (mask?, self.vector.masks.get(&next).copied());
                let lanes = others.map_or(own, |others| self.push(VectorOp::Or, &[others, own]));
                self.vector.masks.insert(next, lanes);
            }
            _ => {}
        }
        Some(())
    }

    fn join(&mut self, block: BlockId, parameters: &[Value]) -> Option<()> {
        let flow = self.main.flow;
        for (index, &parameter) in parameters.iter().enumerate().filter(|(_, it)| self.roles.needed.contains(it)) {
            let mut blended = None;
            for &from in &flow.predecessors[block] {
                let own = self.get(self.main.editor.blocks[from].terminator.operands()[index])?;
                blended = Some(match blended {
                    Some(others) => self.push(VectorOp::Blend, &[*self.vector.masks.get(&from)?, own, others]),
                    None => own,
                });
            }
            self.vector.wide.insert(parameter, blended?);
        }
        Some(())
    }

    /// Ends the main loop if the test fails in any of these lanes.
    fn stay_while(&mut self, mask: Option<Value>, test: Test, operands: [Value; 2]) -> Option<()> {
        if self.main.progress.follows(self.main.editor, test, operands) {
            return Some(());
        }
        let fails = self.compare(!test, operands).filter(|_| !self.vector.has_stored)?;
        let fails = mask.map_or(fails, |mask| self.push(VectorOp::And, &[mask, fails]));
        let operands = [self.push(VectorOp::Any, &[fails]), self.main.editor.word(0)];
        let (on, out) = (self.main.add_block(self.main.looped.header), self.main.add_block(self.done));
        self.main.editor.end(Terminator::Branch(Test::EQUAL, operands, [on, out]));
        self.main.editor.append_to(out);
        let rounds = self.main.editor.with_int(IntOp::Add, self.round, self.vector.later);
        self.main.jump(out, self.done, rounds, &self.vector.carried);
        self.main.editor.append_to(on);
        Some(())
    }

    fn load(&mut self, element: Element, [start, index]: [Value; 2]) -> Option<Value> {
        let operands = [start, self.in_first_lane(index)];
        if self.main.progress.stride(index) != Some(0) {
            return Some(self.push(VectorOp::Load(element), &operands));
        }
        let scalar = self.main.within(self.main.setup, |main| main.editor.push(Kind::Load(element), &operands));
        self.splat(scalar)
    }

    fn store(&mut self, mask: Option<Value>, element: Element, store: Value) -> Option<()> {
        let &[start, index, stored] = self.main.editor.insts[store].operands() else { return None };
        let (mut vector, index) = (self.get(stored)?, self.in_first_lane(index));
        if let Some(mask) = mask {
            let old = self.push(VectorOp::Load(element), &[start, index]);
            vector = self.push(VectorOp::Blend, &[mask, vector, old]);
        }
        self.push(VectorOp::Store(element), &[start, index, vector]);
        self.vector.has_stored = true;
        Some(())
    }

    /// `Some(None)` for a step on the way to a word, which is then taken whole or not at all.
    fn compute(&mut self, value: Value) -> Option<Option<Value>> {
        let inst = self.main.editor.insts[value];
        let ([a, b], is_floats) = (inst.pair(), self.lanes == Lanes::Floats);
        Some(Some(match inst.kind {
            _ if let Some((element, place)) = place(inst) => self.load(element, place)?,
            Kind::Apply(op @ (Op::WordShiftLeft | Op::WordShiftRight)) if self.lanes == Lanes::Words => {
                let words = self.get(a)?;
                let (op, count) = match self.main.progress.stride(b) {
                    Some(0) => (VectorOp::Apply(op), self.main.first(b)),
                    _ => (VectorOp::ShiftEach(op), self.get(b)?),
                };
                self.push(op, &[words, count])
            }
            Kind::Apply(op @ (Op::WordAnd | Op::WordOr)) if is_floats => {
                let truths = [self.get(a)?, self.get(b)?];
                self.push(if op == Op::WordAnd { VectorOp::And } else { VectorOp::Or }, &truths)
            }
            // Of truth values, as in a sign.
            Kind::Integer(IntOp::Subtract) if is_floats => {
                let operands = [self.get(a)?, self.get(b)?];
                self.push(VectorOp::Apply(Op::FloatSubtract), &operands)
            }
            Kind::Apply(op) if has_vector_form(op, self.lanes) => {
                let operands: Vec<Value> =
                    inst.operands().iter().map(|&operand| self.get(operand)).collect::<Option<_>>()?;
                self.push(VectorOp::Apply(op), &operands)
            }
            Kind::Select(test) => {
                let operands =
                    [self.compare(test, [a, b])?, self.get(inst.operands()[2])?, self.get(inst.operands()[3])?];
                self.push(VectorOp::Blend, &operands)
            }
            Kind::Flag(test) => {
                let one = if is_floats { self.main.editor.float(1.0) } else { self.main.editor.word(1) };
                let operands = [self.compare(test, [a, b])?, self.splat(one)?];
                self.push(VectorOp::And, &operands)
            }
            // It stands for a float, so the sum is exact.
            Kind::Convert(Conversion::ToFloat) if is_floats && let Some(stride) = self.main.progress.stride(a) => {
                let first_lane = self.in_first_lane(a);
                let first_lane = self.main.editor.convert(Conversion::ToFloat, first_lane);
                self.ramp(first_lane, stride, Op::FloatAdd)
            }
            Kind::Convert(Conversion::Extend | Conversion::ToFloat) if is_floats => self.get(a)?,
            Kind::Convert(Conversion::Truncate) if self.lanes == Lanes::Words => self.scale(a)?,
            Kind::Convert(Conversion::Extend) | Kind::Integer(IntOp::Multiply | IntOp::ShiftRight) => {
                return Some(None);
            }
            _ => return None,
        }))
    }

    /// `word * factor >> shift`, which is how a word is divided by a constant, and how a product's high word is taken.
    fn scale(&mut self, integer: Value) -> Option<Value> {
        let function = &**self.main.editor;
        let [product, shift] = function.operands_if(Kind::Integer(IntOp::ShiftRight), integer)?;
        let [wide, factor] = function.operands_if(Kind::Integer(IntOp::Multiply), product)?;
        let [word, _] = function.operands_if(Kind::Convert(Conversion::Extend), wide)?;
        let room = u32::try_from(32 - function.as_int(shift)?).ok()?;
        let factor = u32::try_from(function.as_int(factor)?.checked_mul(1i64.checked_shl(room)?)?).ok()?;
        let words = self.get(word)?;
        Some(self.push(VectorOp::Scale(factor), &[words]))
    }

    /// The scalar that a carried vector stands for, after the main loop.
    fn gather(&mut self, role: Role, first: Value, vector: Value) -> Value {
        let last = self.lanes.count() as u8 - 1;
        match role {
            Role::Latest => self.push(VectorOp::Extract(if self.direction > 0 { last } else { 0 }), &[vector]),
            Role::Reduction(op) => {
                let all = self.push(VectorOp::Reduce(op), &[vector]);
                self.main.editor.apply(op, &[first, all])
            }
        }
    }
}

fn has_vector_form(op: Op, lanes: Lanes) -> bool {
    use Op::{
        FloatAbs, FloatAdd, FloatCeil, FloatDivide, FloatFloor, FloatMultiply, FloatNegate, FloatSqrt, FloatSubtract,
        FloatTrunc,
    };
    use Op::{WordAbs, WordAdd, WordAnd, WordMax, WordMin, WordMultiply, WordOr, WordSubtract, WordXor};
    match op {
        FloatAdd | FloatSubtract | FloatMultiply | FloatDivide | FloatNegate | FloatAbs | FloatSqrt => {
            lanes == Lanes::Floats
        }
        FloatFloor | FloatCeil | FloatTrunc => lanes == Lanes::Floats,
        WordAdd | WordSubtract | WordAnd | WordOr | WordXor => lanes != Lanes::Floats,
        WordMultiply | WordMin | WordMax | WordAbs => lanes == Lanes::Words,
        _ => false,
    }
}
