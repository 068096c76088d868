//! The instructions.

use super::condition::Test;
use super::integer::IntOp;
use super::range::Range;
use super::state::Location;
use super::{ExitId, Lanes, SnapshotId, Type, Value};
use crate::bytecode::Pc;
use crate::op::{self, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inst {
    pub kind: Kind,
    /// The kind says how many there are. The rest are the default.
    operands: [Value; 4],
}

/// Whether the numbers that a place rounds mostly lie in the decade of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sizes {
    Steady,
    Scattered,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// In no block.
    Constant(Constant),
    /// Of a block: what this location holds on arrival.
    Parameter(Location, Type),
    Read(Location),
    /// An integer may stand for a float.
    Write(Location),
    /// A bytecode op on floats and words. Once narrowed, it is pure, and one that can fail gives NaN instead.
    Apply(Op),
    /// An op on floats, done on singles.
    Single(Op),
    /// To 15 digits, or NaN for a size that is not usual.
    Round(Sizes),
    /// Like that, or any other number that compares alike with the second operand and the third.
    RoundAgainst,
    Integer(IntOp),
    Convert(Conversion),
    /// 1 or 0, as a word.
    Flag(Test),
    /// The third operand if the first two pass, and else the fourth.
    Select(Test),
    /// Takes the exit unless its operands pass. It never comes back.
    Guard(Test, ExitId),
    /// A guard may leave by this snapshot, from here to the next write or the end of the block.
    Checkpoint(SnapshotId),
    /// Tells the verifier that the location has a new value, which its home lacks.
    Outdate(Location),
    /// From an array and an index, which has been checked.
    Load(Element),
    Store(Element),
    /// From the map's start, its length and a key, which reads 0 if it is outside the array.
    LoadOrZero,
    /// From the same operands, but a key outside the array is looked up.
    LoadAnyKey,
    /// The map's start, its length, any key and the value. It may move the map, and gives 0 if there is no room.
    StoreAnyKey,
    /// The next float or word of the generator at this address.
    Random(Type),
    /// Adds 1 to this instruction's count, and marks it as where the run is.
    Count(Pc),
    /// Copies this instruction's count to the second index. An iteration keeps only the counts of whole rounds.
    KeepCount(Pc, usize),
    /// Has the host run this instruction on the register banks. Gives 0 if it fails.
    Interpret(Pc, Reach),
    /// An op on two rationals of any width, each as two integers, by its function in `num`. Gives the numerator of the
    /// result. If that is wide, it is kept in this slot until the instruction next runs.
    Wide(Op, u32),
    /// Like `Wide`, for a product, a floored quotient or a remainder by a constant power of two: from one rational, the
    /// exponent, and the constant's numerator.
    WideShift(Op, u32),
    Vector(VectorOp, Lanes),
    /// From an array, an index, a number of elements and a word: sets each of their bytes to its low one.
    Fill(Element),
    /// From an array, an index, a number of elements and the index of as many to copy there.
    Copy(Element),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VectorOp {
    /// A scalar in every lane.
    Splat,
    /// The constant that has 0 in its first lane, and this much more in each next one.
    Ramp(i16),
    /// Lane by lane. A shift's count is one word for all.
    Apply(Op),
    /// A shift of words, each by the count in its own lane.
    ShiftEach(Op),
    /// The word that an associative op makes of all the lanes.
    Reduce(Op),
    /// `word_scale` by this factor.
    Scale(u32),
    /// Gives a mask.
    Compare(Test),
    /// The bits of the second operand where those of the first are set, and else those of the third.
    Blend,
    And,
    Or,
    /// A word that is 0 only if no lane of the mask is set.
    Any,
    Extract(u8),
    /// As many neighbouring elements as there are lanes, from the one at the index.
    Load(Element),
    Store(Element),
}

impl VectorOp {
    /// For each operand, whether it is a vector.
    pub fn operands(self) -> &'static [bool] {
        match self {
            Self::Ramp(_) => &[],
            Self::Splat => &[false],
            Self::Apply(Op::WordShiftLeft | Op::WordShiftRight) => &[true, false],
            Self::Apply(op) => &[true, true][..op.inputs().len()],
            Self::Scale(_) | Self::Any | Self::Extract(_) | Self::Reduce(_) => &[true],
            Self::ShiftEach(_) | Self::Compare(_) | Self::And | Self::Or => &[true, true],
            Self::Blend => &[true, true, true],
            Self::Load(_) => &[false, false],
            Self::Store(_) => &[false, false, true],
        }
    }
}

/// What an interpreted instruction may change besides registers and texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    Nothing(Op),
    /// The map, the memory and the generator.
    State,
}

/// Floats are held as bits, so that NaN equals itself and 0 differs from -0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Float(u64),
    Single(u32),
    Word(u16),
    Int(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    /// From an integer.
    ToFloat,
    /// From a float, cut toward zero and saturating, with NaN as 0.
    ToInt,
    /// A float's bits, as an integer.
    Bits,
    /// How far a float's bits lie above those of [`Self::BIAS`].
    Unbias,
    /// The low 32 bits of a float, unsigned.
    LowBits,
    /// From a single to a float, and back to the nearest.
    Widen,
    Shorten,
    /// From a word to an integer, unsigned.
    Extend,
    /// The low word of an integer.
    Truncate,
}

impl Conversion {
    /// Floats this large are 1 apart, so adding it to a small whole number leaves that in the low bits.
    pub const BIAS: f64 = (3u64 << 51) as f64;

    /// Of its operand and of its result.
    pub fn types(self) -> [Type; 2] {
        match self {
            Self::ToFloat => [Type::Int, Type::Float],
            Self::ToInt | Self::Bits | Self::Unbias | Self::LowBits => [Type::Float, Type::Int],
            Self::Widen => [Type::Single, Type::Float],
            Self::Shorten => [Type::Float, Type::Single],
            Self::Extend => [Type::Word, Type::Int],
            Self::Truncate => [Type::Int, Type::Word],
        }
    }
}

/// What is loaded or stored, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    /// A float of the map.
    Entry,
    /// A byte, a word and a 32-bit float of the memory, whose index counts bytes.
    Byte,
    Word,
    Single,
    /// A single that is known to be in the ring.
    RingSlot,
    /// An integer of the stack of calls.
    Slot,
}

/// A part of the run's state. Accesses to different ones never overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Map,
    Memory,
    Stack,
    /// The homes of registers and counters.
    Homes,
    /// Where the map and the generator are, and how long the map is.
    Layout,
    /// Input, output, texts, random numbers and the counts of lines.
    World,
}

impl Element {
    pub fn space(self) -> Space {
        match self {
            Self::Entry => Space::Map,
            Self::Byte | Self::Word | Self::Single | Self::RingSlot => Space::Memory,
            Self::Slot => Space::Stack,
        }
    }

    pub fn value_type(self) -> Type {
        match self {
            Self::Entry => Type::Float,
            Self::Byte | Self::Word => Type::Word,
            Self::Single | Self::RingSlot => Type::Single,
            Self::Slot => Type::Int,
        }
    }

    /// Where in the memory it can start and not wrap.
    pub fn addresses(self) -> Range {
        Range::up_to(Range::WORD.high + 1 - self.width())
    }

    /// The bytes from one index to the next, as a power of two.
    pub fn shift(self) -> i64 {
        match self {
            Self::Entry => 3,
            Self::Slot => 2,
            Self::Byte | Self::Word | Self::Single | Self::RingSlot => 0,
        }
    }

    /// How many indexes it covers.
    pub fn width(self) -> i64 {
        match self {
            Self::Entry | Self::Byte | Self::Slot => 1,
            Self::Word => 2,
            Self::Single | Self::RingSlot => 4,
        }
    }
}

impl Inst {
    pub fn new(kind: Kind, operands: &[Value]) -> Self {
        debug_assert_eq!(operands.len(), kind.arity(), "{kind:?}");
        Self { kind, operands: std::array::from_fn(|index| operands.get(index).copied().unwrap_or_default()) }
    }

    pub fn operands(&self) -> &[Value] {
        &self.operands[..self.kind.arity()]
    }

    pub fn operands_mut(&mut self) -> &mut [Value] {
        &mut self.operands[..self.kind.arity()]
    }

    /// The first two operands, or the only one twice.
    pub fn pair(&self) -> [Value; 2] {
        [self.operands[0], self.operands[usize::from(self.kind.arity() > 1)]]
    }
}

impl Kind {
    fn arity(self) -> usize {
        match self {
            Self::Constant(_)
            | Self::Parameter(..)
            | Self::Read(_)
            | Self::Checkpoint(_)
            | Self::Outdate(_)
            | Self::Interpret(..)
            | Self::Count(_)
            | Self::KeepCount(..) => 0,
            Self::Write(_) | Self::Convert(_) | Self::Integer(IntOp::Abs) | Self::Random(_) | Self::Round(_) => 1,
            Self::Apply(op) | Self::Single(op) => op.inputs().len(),
            Self::Integer(_) | Self::Flag(_) | Self::Guard(..) | Self::Load(_) => 2,
            Self::Store(_) | Self::LoadOrZero | Self::LoadAnyKey | Self::RoundAgainst => 3,
            Self::Select(_)
            | Self::StoreAnyKey
            | Self::Fill(_)
            | Self::Copy(_)
            | Self::Wide(..)
            | Self::WideShift(..) => 4,
            Self::Vector(op, _) => op.operands().len(),
        }
    }

    /// `None` if it has no result, or if, as for a selection, its operands decide.
    pub fn result(self) -> Option<Type> {
        Some(match self {
            Self::Constant(Constant::Float(_)) | Self::LoadOrZero | Self::LoadAnyKey => Type::Float,
            Self::Constant(Constant::Word(_)) | Self::Flag(_) => Type::Word,
            Self::Constant(Constant::Int(_))
            | Self::Integer(_)
            | Self::StoreAnyKey
            | Self::Interpret(..)
            | Self::Wide(..)
            | Self::WideShift(..) => Type::Int,
            Self::Parameter(_, result) | Self::Random(result) => result,
            Self::Read(location) => location.value_type(),
            Self::Apply(op) if op.result()? == op::Type::Float => Type::Float,
            Self::Apply(_) => Type::Word,
            Self::Round(_) | Self::RoundAgainst => Type::Float,
            Self::Constant(Constant::Single(_)) | Self::Single(_) => Type::Single,
            Self::Convert(conversion) => conversion.types()[1],
            Self::Load(element) => element.value_type(),
            Self::Vector(VectorOp::Store(_), _) => return None,
            Self::Vector(VectorOp::Any | VectorOp::Reduce(_), _) => Type::Word,
            Self::Vector(VectorOp::Extract(_), lanes) => lanes.scalar(),
            Self::Vector(_, lanes) => Type::Vector(lanes),
            Self::Write(_)
            | Self::Fill(_)
            | Self::Copy(_)
            | Self::Select(_)
            | Self::Guard(..)
            | Self::Checkpoint(_)
            | Self::Outdate(_)
            | Self::Store(_)
            | Self::Count(_)
            | Self::KeepCount(..) => return None,
        })
    }

    /// Whether its result depends on its operands alone, and it does nothing else.
    pub fn is_pure(self) -> bool {
        use Kind::{Apply, Convert, Flag, Integer, Round, Select, Single};
        match self {
            Self::Vector(..) => self.element().is_none(),
            _ => matches!(
                self,
                Apply(_) | Single(_) | Round(_) | Self::RoundAgainst | Integer(_) | Convert(_) | Flag(_) | Select(_)
            ),
        }
    }

    /// What it loads or stores, if its first two operands are an array and an index, and it has no other index.
    pub fn element(self) -> Option<Element> {
        match self {
            Self::Load(element) | Self::Store(element) => Some(element),
            Self::Vector(VectorOp::Load(element) | VectorOp::Store(element), _) => Some(element),
            _ => None,
        }
    }

    /// The part of the state that its result depends on.
    pub fn reads(self) -> Option<Space> {
        match self {
            Self::Read(location) if location.is_volatile() => Some(Space::Layout),
            Self::Read(_) => Some(Space::Homes),
            Self::Load(element) | Self::Vector(VectorOp::Load(element), _) | Self::Copy(element) => {
                Some(element.space())
            }
            Self::LoadOrZero | Self::LoadAnyKey => Some(Space::Map),
            _ => None,
        }
    }

    /// The parts of the state that it may change. Every pass asks here, so no kind is left to a default.
    pub fn written(self) -> &'static [Space] {
        match self {
            Self::Write(_) | Self::Wide(..) | Self::WideShift(..) => &[Space::Homes],
            Self::Store(element)
            | Self::Vector(VectorOp::Store(element), _)
            | Self::Fill(element)
            | Self::Copy(element) => match element.space() {
                Space::Map => &[Space::Map],
                Space::Stack => &[Space::Stack],
                _ => &[Space::Memory],
            },
            Self::StoreAnyKey => &[Space::Map, Space::Layout],
            Self::Random(_) | Self::Count(_) | Self::KeepCount(..) => &[Space::World],
            Self::Interpret(_, Reach::Nothing(_)) => &[Space::Homes, Space::World],
            Self::Interpret(_, Reach::State) => &[Space::Homes, Space::World, Space::Map, Space::Memory, Space::Layout],
            Self::Constant(_)
            | Self::Parameter(..)
            | Self::Read(_)
            | Self::Apply(_)
            | Self::Single(_)
            | Self::Round(_)
            | Self::RoundAgainst
            | Self::Integer(_)
            | Self::Convert(_)
            | Self::Flag(_)
            | Self::Select(_)
            | Self::Guard(..)
            | Self::Checkpoint(_)
            | Self::Outdate(_)
            | Self::Vector(..)
            | Self::Load(_)
            | Self::LoadOrZero
            | Self::LoadAnyKey => &[],
        }
    }

    pub fn writes(self, space: Space) -> bool {
        self.written().contains(&space)
    }

    pub fn writes_anything(self) -> bool {
        !self.written().is_empty()
    }

    /// Whether it must stay even if nothing uses its result.
    pub fn has_effect(self) -> bool {
        self.writes_anything() || matches!(self, Self::Guard(..) | Self::Checkpoint(_))
    }

    /// The snapshot that a guard may leave by after it, given the one that a guard before it could.
    pub fn checkpoint_after(self, before: Option<SnapshotId>) -> Option<SnapshotId> {
        match self {
            Self::Checkpoint(snapshot) => Some(snapshot),
            _ => before.filter(|_| !self.writes_anything()),
        }
    }
}
