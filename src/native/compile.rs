//! Driving Cranelift.

use std::mem::ManuallyDrop;

use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, types};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module as _, default_libcall_names};

use super::Metering;
use super::code::{self, Code, Owner};
use super::plan::Plan;
use super::translate::{POINTER, Translator};

/// `None` if Cranelift lacks this host, or the host refuses executable memory.
pub fn compile(plan: &Plan<'_>, metering: Metering) -> Option<Code> {
    let mut owner =
        Owner(ManuallyDrop::new(JITModule::new(JITBuilder::with_isa(host_isa()?, default_libcall_names()))));
    let jit = &mut *owner.0;
    let trampoline = trampoline(jit)?;
    let mut signature = jit.make_signature();
    signature.params.push(AbiParam::new(POINTER));
    signature.returns.push(AbiParam::new(types::I32));
    let function = define(jit, signature, |jit, builder| {
        let serve = jit.declare_func_in_func(trampoline, builder.func);
        Translator::new(builder, plan, metering, serve).translate();
    })?;
    jit.finalize_definitions().ok()?;
    Some(Code::new(plan.module, owner, function))
}

fn host_isa() -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
    for (name, value) in [
        ("opt_level", "speed"),
        ("enable_verifier", verifies),
        ("is_pic", "false"),
        ("use_colocated_libcalls", "false"),
    ] {
        flags.set(name, value).ok()?;
    }
    let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
    // Words in memory are read with single loads.
    Some(isa).filter(|isa| isa.pointer_type() == POINTER && cfg!(target_endian = "little"))
}

/// Calls [`code::serve`] with every register saved. A plain call, however cold, would make the register allocator
/// keep a loop's floats on the stack.
fn trampoline(jit: &mut JITModule) -> Option<FuncId> {
    let mut plain = jit.make_signature();
    plain.params.extend([POINTER, types::I32].map(AbiParam::new));
    define(jit, Signature { call_conv: CallConv::PreserveAll, ..plain.clone() }, |_, builder| {
        let block = builder.create_block();
        builder.append_block_params_for_function_params(block);
        builder.switch_to_block(block);
        let (arguments, plain) = (builder.block_params(block).to_vec(), builder.import_signature(plain));
        let address = builder.ins().iconst(POINTER, code::serve as *const () as i64);
        builder.ins().call_indirect(plain, address, &arguments);
        builder.ins().return_(&[]);
    })
}

fn define(
    jit: &mut JITModule,
    signature: Signature,
    write: impl FnOnce(&mut JITModule, &mut FunctionBuilder<'_>),
) -> Option<FuncId> {
    let id = jit.declare_anonymous_function(&signature).ok()?;
    let (mut context, mut scratch) = (jit.make_context(), FunctionBuilderContext::new());
    context.func.signature = signature;
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    write(jit, &mut builder);
    builder.seal_all_blocks();
    builder.finalize(jit.target_config());
    let defined = jit.define_function(id, &mut context);
    debug_assert!(!matches!(defined, Err(cranelift_module::ModuleError::Compilation(_))), "{defined:?}");
    defined.ok().map(|()| id)
}
