//! Driving Cranelift.
//!
//! The code is one function with no relocations: it calls only through absolute addresses. So it may be mapped
//! anywhere, however far from the rest, and nothing is looked up by name.

use std::mem::ManuallyDrop;

use cranelift_codegen::ir::{AbiParam, types};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, control::ControlPlane};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module as _, default_libcall_names};

use super::blocks;
use super::machine::{Features, Layout, POINTER, field_offset};
use crate::bytecode::Module;
use crate::native::boundary::{Code, Owner, SideExit};
use crate::native::ir::{Function, Kind};

pub struct Compiler {
    isa: OwnedTargetIsa,
    /// These keep their allocations from one function to the next.
    context: Context,
    scratch: FunctionBuilderContext,
}

impl Compiler {
    /// `None` if Cranelift lacks this host.
    pub fn for_host() -> Option<Self> {
        Self::new(cranelift_native::builder().ok()?)
    }

    /// For the oldest processor of the host's kind.
    #[cfg(test)]
    pub fn for_baseline() -> Option<Self> {
        Self::new(cranelift_native::builder_with_options(false).ok()?)
    }

    fn new(target: cranelift_codegen::isa::Builder) -> Option<Self> {
        let mut flags = settings::builder();
        for (name, value) in [
            ("opt_level", "none"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            ("is_pic", "false"),
            // A frame of more than a page must not step over the stack's guard.
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            ("unwind_info", "false"),
        ] {
            flags.set(name, value).ok()?;
        }
        let isa = target.finish(settings::Flags::new(flags)).ok()?;
        // Words in memory are read with single loads.
        (isa.pointer_type() == POINTER && cfg!(target_endian = "little")).then(|| Self {
            isa,
            context: Context::new(),
            scratch: FunctionBuilderContext::new(),
        })
    }

    /// `None` if the host refuses executable memory.
    pub fn compile(&mut self, module: &Module, function: &Function) -> Option<Code> {
        let (owner, id, side_exits) = self.load(function, field_offset)?;
        let counts = function.insts.iter().map(|inst| match inst.kind {
            Kind::Count(index) | Kind::KeepCount(_, index) => index + 1,
            _ => 0,
        });
        Some(Code::new(module, owner, id, side_exits, counts.max().unwrap_or(0), function.wide_slots as usize))
    }

    /// Puts the function in executable memory, unless the host refuses that.
    pub fn load(&mut self, function: &Function, layout: Layout) -> Option<(Owner, FuncId, Vec<SideExit>)> {
        let module = JITModule::new(JITBuilder::with_isa(self.isa.clone(), default_libcall_names()));
        let mut owner = Owner { module: ManuallyDrop::new(module), bytes: 0 };
        let (jit, context) = (&mut *owner.module, &mut self.context);
        context.clear();
        context.func.signature = jit.make_signature();
        context.func.signature.params.push(AbiParam::new(POINTER));
        context.func.signature.returns.push(AbiParam::new(types::I32));
        let id = jit.declare_anonymous_function(&context.func.signature).ok()?;

        let mut builder = FunctionBuilder::new(&mut context.func, &mut self.scratch);
        let features = Features { has_floor: self.isa.has_round(), has_fused_multiply_add: self.isa.has_native_fma() };
        let side_exits = blocks::emit(&mut builder, function, layout, features);
        builder.seal_all_blocks();
        builder.finalize(jit.target_config());

        let compiled = context.compile(&*self.isa, &mut ControlPlane::default()).map_err(|error| error.inner);
        debug_assert!(compiled.as_ref().is_ok_and(|code| code.buffer.relocs().is_empty()), "{:?}", compiled.err());
        let compiled = compiled.ok().filter(|code| code.buffer.relocs().is_empty())?;
        jit.define_function_bytes(id, compiled.buffer.alignment.into(), compiled.code_buffer(), &[]).ok()?;
        jit.finalize_definitions().ok()?;
        owner.bytes = compiled.code_buffer().len();
        Some((owner, id, side_exits))
    }
}
