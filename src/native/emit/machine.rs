//! Cranelift's builder, with the ways of reaching the run's state and of calling out.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self, AbiParam, InstBuilder, MemFlagsData, Signature, StackSlotData, StackSlotKind, Value, types,
};
use cranelift_frontend::FunctionBuilder;

use crate::native::boundary::{Context, helpers};
use crate::native::ir::{Element, Lanes, Location, MAX_LOCALS, MAX_PARAMETERS, Type};
use crate::runtime::Marker;

pub const POINTER: ir::Type = types::I64;
/// Every address has been checked, and need not be aligned.
pub const CHECKED: MemFlagsData = MemFlagsData::new().with_notrap();

/// The instructions that a processor may lack. For those, Cranelift would have a C function looked up by name.
#[derive(Clone, Copy)]
pub struct Features {
    pub has_floor: bool,
    pub has_fused_multiply_add: bool,
}

pub fn machine_type(value_type: Type) -> ir::Type {
    match value_type {
        Type::Float => types::F64,
        Type::Single => types::F32,
        Type::Word => types::I16,
        Type::Int => types::I64,
        Type::Vector(Lanes::Floats) => types::F64X2,
        Type::Vector(Lanes::Words) => types::I16X8,
        Type::Vector(Lanes::Bytes) => types::I8X16,
    }
}

/// An address, and a displacement from it.
pub type Place = (Value, i32);

/// How far from the address that the code is given it finds a location that is no register.
pub type Layout = fn(Location) -> usize;

pub struct Machine<'a, 'f> {
    pub builder: &'a mut FunctionBuilder<'f>,
    pub context: Value,
    pub layout: Layout,
    pub features: Features,
    /// The latest bank to be reached: in which block, by which field, and its address.
    pub bank: Option<(Option<ir::Block>, usize, Value)>,
}

impl Machine<'_, '_> {
    pub fn type_of(&self, value: Value) -> ir::Type {
        self.builder.func.dfg.value_type(value)
    }

    fn field(&mut self, offset: usize) -> Value {
        self.builder.ins().load(POINTER, CHECKED, self.context, offset as i32)
    }

    /// A bank's address is loaded in each block that uses it, which is rare, so that it takes no register.
    fn home(&mut self, location: Location) -> Place {
        let (field, index, size) = match location {
            Location::Float(register) => (offset_of!(Context, floats), register, size_of::<f64>()),
            Location::Word(register) => (offset_of!(Context, words), register, size_of::<u16>()),
            _ => return (self.context, (self.layout)(location) as i32),
        };
        let block = self.builder.current_block();
        let bank = match self.bank {
            Some((own_block, own_field, bank)) if (own_block, own_field) == (block, field) => bank,
            _ => self.field(field),
        };
        self.bank = Some((block, field, bank));
        match i32::try_from(index as usize * size) {
            Ok(displacement) => (bank, displacement),
            Err(_) => (self.builder.ins().iadd_imm_u(bank, (index as usize * size) as i64), 0),
        }
    }

    pub fn read(&mut self, location: Location) -> Value {
        let (address, displacement) = self.home(location);
        self.builder.ins().load(machine_type(location.value_type()), CHECKED, address, displacement)
    }

    /// An integer may stand for a float.
    pub fn write(&mut self, location: Location, mut value: Value) {
        if location.value_type() == Type::Float && self.type_of(value) != types::F64 {
            value = self.builder.ins().fcvt_from_sint(types::F64, value);
        }
        let (address, displacement) = self.home(location);
        self.builder.ins().store(CHECKED, value, address, displacement);
    }

    pub fn count(&mut self, pc: usize) {
        let (marker, mark) = (
            self.field(offset_of!(Context, marker)),
            self.builder.ins().iconst(types::I32, (Marker::NATIVE + pc) as i64),
        );
        self.builder.ins().store(CHECKED, mark, marker, 0);
        let address = self.count_address(pc);
        let count = self.builder.ins().load(types::I64, CHECKED, address, 0);
        let count = self.builder.ins().iadd_imm_u(count, 1);
        self.builder.ins().store(CHECKED, count, address, 0);
    }

    pub fn copy_count(&mut self, from: usize, to: usize) {
        let [from, to] = [from, to].map(|index| self.count_address(index));
        let count = self.builder.ins().load(types::I64, CHECKED, from, 0);
        self.builder.ins().store(CHECKED, count, to, 0);
    }

    fn count_address(&mut self, index: usize) -> Value {
        let counts = self.field(offset_of!(Context, counts));
        self.builder.ins().iadd_imm_u(counts, (index * size_of::<u64>()) as i64)
    }

    /// The element at `index + offset`, in the form that one machine instruction can address.
    pub fn element(&mut self, element: Element, start: Value, index: Option<Value>, offset: i32) -> Place {
        let shift = element.shift();
        let distance = index.map(|index| if shift == 0 { index } else { self.builder.ins().ishl_imm_u(index, shift) });
        (distance.map_or(start, |distance| self.builder.ins().iadd(start, distance)), offset << shift)
    }

    pub fn load(&mut self, element: Element, (address, displacement): Place) -> Value {
        let ins = self.builder.ins();
        match element {
            Element::Entry => ins.load(types::F64, CHECKED, address, displacement),
            Element::Byte => ins.uload8(types::I16, CHECKED, address, displacement),
            Element::Word => ins.load(types::I16, CHECKED, address, displacement),
            Element::Slot => ins.uload32(CHECKED, address, displacement),
            Element::Single | Element::RingSlot => ins.load(types::F32, CHECKED, address, displacement),
        }
    }

    pub fn store(&mut self, element: Element, (address, displacement): Place, value: Value) {
        let ins = self.builder.ins();
        match element {
            Element::Byte => ins.istore8(CHECKED, value, address, displacement),
            Element::Slot => ins.istore32(CHECKED, value, address, displacement),
            Element::Entry | Element::Word | Element::Single | Element::RingSlot => {
                ins.store(CHECKED, value, address, displacement)
            }
        };
    }

    /// Gives what `inside` makes of the key's place if that is in the map's array, and else what `outside` does.
    fn by_key(
        &mut self,
        [start, length, key]: [Value; 3],
        inside: impl FnOnce(&mut Self, Place) -> Value,
        outside: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let [in_array, elsewhere, after] = [(); 3].map(|()| self.builder.create_block());
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, key, length);
        self.builder.ins().brif(is_outside, elsewhere, &[], in_array, &[]);
        self.builder.switch_to_block(in_array);
        let place = self.element(Element::Entry, start, Some(key), 0);
        let result = inside(self, place);
        self.builder.ins().jump(after, &[result.into()]);
        self.builder.set_cold_block(elsewhere);
        self.builder.switch_to_block(elsewhere);
        let result = outside(self);
        self.builder.ins().jump(after, &[result.into()]);
        self.builder.switch_to_block(after);
        self.builder.append_block_param(after, self.type_of(result))
    }

    pub fn load_or_zero(&mut self, place: [Value; 3]) -> Value {
        self.by_key(place, |this, place| this.load(Element::Entry, place), |this| this.builder.ins().f64const(0.0))
    }

    pub fn load_any_key(&mut self, place @ [.., key]: [Value; 3]) -> Value {
        let look_up = |this: &mut Self| {
            let map = this.field(offset_of!(Context, map));
            this.call(helpers::load_key as *const (), &[map, key], types::F64)
        };
        self.by_key(place, |this, place| this.load(Element::Entry, place), look_up)
    }

    pub fn store_any_key(&mut self, place @ [.., key]: [Value; 3], value: Value) -> Value {
        let overwrite = |this: &mut Self, place: Place| {
            this.store(Element::Entry, place, value);
            this.builder.ins().iconst(types::I64, 1)
        };
        let insert = |this: &mut Self| {
            let map = this.field(offset_of!(Context, map));
            this.call(helpers::store_key as *const (), &[this.context, map, key, value], types::I64)
        };
        self.by_key(place, overwrite, insert)
    }

    pub fn sin_cos(&mut self, angle: Value) -> [Value; 2] {
        let slot = self.builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3));
        let place = self.builder.ins().stack_addr(POINTER, slot, 0);
        let sine = self.call(helpers::sin_cos as *const (), &[angle, place], types::F64);
        let place = self.builder.ins().stack_addr(POINTER, slot, 0);
        [sine, self.builder.ins().load(types::F64, CHECKED, place, 0)]
    }

    /// Words are passed and returned in 32 bits, since conventions differ on what fills the rest of a register.
    pub fn call(&mut self, function: *const (), arguments: &[Value], result_type: ir::Type) -> Value {
        let widened = |machine: &mut Self, value: Value| match machine.type_of(value) {
            types::I16 => machine.builder.ins().uextend(types::I32, value),
            _ => value,
        };
        let arguments: Vec<Value> = arguments.iter().map(|&argument| widened(self, argument)).collect();
        let mut signature = Signature::new(self.builder.func.signature.call_conv);
        signature.params.extend(arguments.iter().map(|&argument| AbiParam::new(self.type_of(argument))));
        signature.returns.push(AbiParam::new(if result_type == types::I16 { types::I32 } else { result_type }));
        let signature = self.builder.import_signature(signature);
        let address = self.builder.ins().iconst(POINTER, function as i64);
        let call = self.builder.ins().call_indirect(signature, address, &arguments);
        let result = self.builder.inst_results(call)[0];
        if result_type == types::I16 { self.builder.ins().ireduce(types::I16, result) } else { result }
    }
}

/// The layout of a run's context.
pub fn field_offset(location: Location) -> usize {
    match location {
        Location::Local { depth, word } => {
            offset_of!(Context, locals) + (usize::from(depth) * MAX_LOCALS + usize::from(word)) * size_of::<u16>()
        }
        Location::NextSlot => offset_of!(Context, next_slot),
        Location::Fuel => offset_of!(Context, fuel),
        Location::StackUsed => offset_of!(Context, stack_used),
        Location::StackStart => offset_of!(Context, stack_start),
        Location::StackLength => offset_of!(Context, stack_length),
        Location::MapStart => offset_of!(Context, array.start),
        Location::MapLength => offset_of!(Context, array.length),
        Location::MapIsAllDense => offset_of!(Context, array.is_all),
        Location::MemoryStart => offset_of!(Context, memory),
        Location::Generator => offset_of!(Context, generator),
        Location::Numerator(register) => {
            offset_of!(Context, arguments) + register as usize % MAX_PARAMETERS * size_of::<[i64; 2]>()
        }
        Location::Denominator(register) => field_offset(Location::Numerator(register)) + size_of::<i64>(),
        Location::ResultDenominator => offset_of!(Context, result_denominator),
        Location::Rounds(_) => offset_of!(Context, rounds),
        Location::Float(_) | Location::Word(_) => unreachable!("a register is in a bank"),
        Location::Column(_) => unreachable!("a run has no columns"),
    }
}
