//! From a region to machine code.

use super::boundary::Code;
use super::emit::Compiler;
use super::ir::Function;
use super::lower::{Input, lower};
use super::passes::PASSES;
use super::verify::Verifier;

#[derive(Default)]
pub struct Pipeline {
    /// Made on first use.
    pub compiler: Option<Compiler>,
    #[cfg(test)]
    pub stress: Option<super::stress::Stress>,
    /// If a test has asked for them: for each region, the name of each stage and the IR after it, less its dead code.
    #[cfg(test)]
    pub listings: Option<Vec<Vec<(&'static str, String)>>>,
}

impl Pipeline {
    /// `None` if this host cannot run generated code, or the bytecode is not fit for it.
    pub fn compile(&mut self, input: Input<'_>) -> Option<Code> {
        let function = self.optimise(input, lower(input)?);
        self.compiler = self.compiler.take().or_else(Compiler::for_host);
        self.compiler.as_mut()?.compile(input.module, &function)
    }

    fn optimise(&mut self, input: Input<'_>, mut function: Function) -> Function {
        let verifier = Verifier::after_lowering(input.module, input.visibility, &function);
        #[cfg(test)]
        let lowered = function.clone();
        #[cfg(test)]
        self.list(input, "lower", &function);
        for (name, pass) in PASSES {
            pass(&mut function, input.feedback);
            verifier.iter().for_each(|verifier| verifier.after_pass(name, &function));
            #[cfg(test)]
            self.list(input, name, &function);
        }
        #[cfg(test)]
        self.stress.iter().for_each(|stress| stress.apply(input.module, &lowered, &mut function));
        function
    }

    #[cfg(test)]
    fn list(&mut self, input: Input<'_>, stage: &'static str, function: &Function) {
        let Some(regions) = &mut self.listings else { return };
        regions.extend((stage == "lower").then(Vec::new));
        let listing = super::passes::without_dead_code(function).listing(input.module);
        regions.last_mut().expect("lowering comes first").push((stage, listing));
    }
}
