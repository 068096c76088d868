//! Running a program, again and again.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};

use num_rational::BigRational;

use super::core::{Audience, Core};
use super::jit_log::JitEvent;
use super::options::RunOptions;
use super::probe::Probe;
use super::profile::{Profile, Sampler};
use super::program::Program;
use super::trace::Event;
use super::value::{Value, is_macro};
use super::{arguments, presets};
use crate::bytecode::{Reg, Variable};
use crate::num::ratio::Ratio;
use crate::op::Type;
use crate::runtime::{Interrupt, Random};
use crate::source::{Error, ErrorKind, Warning, nearest, quote};

/// Runs one [`Program`] any number of times, reusing its allocations.
///
/// Every run starts afresh, but for the arguments and the variables that the host has set.
///
/// ```
/// use mvm::{Dialect, ErrorKind, Limit, Machine, Program};
///
/// let program = Program::compile(Dialect::Grammer, "halve.gram", "While N>1\nN/2→N\nC+1→C\nEnd")?;
/// let mut machine = Machine::new(&program);
/// machine.set("N", 1000)?;
/// machine.run(&mut std::io::empty(), &mut std::io::sink())?;
/// assert_eq!(machine.get("C"), Some(9.into()));
///
/// machine.options().limits.max_steps = Some(3);
/// let error = machine.run(&mut std::io::empty(), &mut std::io::sink()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit(Limit::Steps));
/// # Ok::<(), mvm::Error>(())
/// ```
#[derive(Debug)]
pub struct Machine {
    program: Program,
    core: Core,
    arguments: Vec<Ratio>,
    /// What the host has set, by the variable's index in the program.
    presets: Vec<(usize, Value)>,
}

impl Machine {
    /// A machine with the default options.
    pub fn new(program: &Program) -> Self {
        let mut core = Core::default();
        core.load(program);
        Self { program: program.clone(), core, arguments: Vec::new(), presets: Vec::new() }
    }

    /// The limits, the seed and the other settings of later runs.
    pub fn options(&mut self) -> &mut RunOptions {
        &mut self.core.options
    }

    /// A handle with which another thread can stop this machine's runs.
    pub fn interrupt(&self) -> Interrupt {
        self.core.state.budget.interrupt.clone()
    }

    /// A handle with which another thread can see where this machine's runs are. Unlike an interrupt, it costs them nothing.
    pub fn probe(&self) -> Probe {
        Probe::new(&self.program, &self.core)
    }

    /// Gives later runs one argument for each of the program's [`parameters`](Program::parameters).
    pub fn set_arguments(&mut self, arguments: &[BigRational]) -> Result<(), Error> {
        self.require_arguments(arguments.len())?;
        let convert = |argument: &BigRational| Ratio::from_fraction(argument.numer().clone(), argument.denom().clone());
        self.arguments = arguments
            .iter()
            .map(convert)
            .collect::<Option<_>>()
            .ok_or_else(|| usage("an argument has a denominator of 0"))?;
        Ok(())
    }

    /// Gives one of the program's [`variables`](Program::variables) the value that later runs start with.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let variables = &self.program.module().variables;
        let Ok(index) = variables.binary_search_by(|(other, _)| other.as_str().cmp(name)) else {
            let error = usage(format!("the program has no variable {}", quote(name)));
            return Err(nearest(name, self.program.variables())
                .into_iter()
                .fold(error, |error, known| error.with_help(format!("did you mean {}?", quote(known)))));
        };
        let value = match (value.into(), variables[index].1) {
            (float @ Value::Float(_), Variable::Float(_)) => float,
            (word @ Value::Word(_), _) => word,
            (text @ Value::Text(_), Variable::Float(_)) if is_macro(name) => text,
            (value, _) => return Err(usage(format!("the variable {} cannot hold {value:?}", quote(name)))),
        };
        let slot = self.presets.iter().position(|&(other, _)| other == index).unwrap_or(self.presets.len());
        self.presets.splice(slot..self.presets.len().min(slot + 1), [(index, value)]);
        self.apply_preset(slot);
        Ok(())
    }

    /// Like [`Self::set`], with the value as a user would type it. A macro's `$` may be left out, unless another variable has that name.
    pub fn set_from_text(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let (module, as_macro) = (self.program.module(), format!("${name}"));
        let name =
            if module.variable(name).is_none() && module.variable(&as_macro).is_some() { &as_macro } else { name };
        let value = match module.variable(name) {
            Some(Variable::Word(_)) => Value::parse(name, Type::Word, text)?,
            Some(Variable::Float(_)) => Value::parse(name, Type::Float, text)?,
            None => text.into(),
        };
        self.set(name, value)
    }

    /// A warning for each variable that has been [set](Self::set) in vain, since no run can read it before overwriting it.
    /// It points at a store, which is the first if the program has [`exact_variables`](crate::CompileOptions::exact_variables).
    /// Each call looks through the whole program.
    ///
    /// ```
    /// use mvm::{Dialect, Machine, Program};
    ///
    /// let mut machine = Machine::new(&Program::compile(Dialect::MathPP, "square.mpp", "1000>n\nn*n")?);
    /// machine.set("n", 5.0)?;
    /// assert_eq!(machine.unread_presets().len(), 1);
    /// # Ok::<(), mvm::Error>(())
    /// ```
    pub fn unread_presets(&self) -> Vec<Warning> {
        let module = self.program.module();
        let texts = self.presets.iter().filter_map(|(_, value)| match value {
            Value::Text(text) => Some(text.as_str()),
            _ => None,
        });
        let texts: Vec<&str> = texts.collect();
        let warning = |&(index, _): &(usize, Value)| {
            let (name, variable) = &module.variables[index];
            let (store, message) = presets::overwritten(module, name, *variable, &texts)?;
            Some(Warning::demote(self.program.locate(store, message)))
        };
        self.presets.iter().filter_map(warning).collect()
    }

    /// The value of a variable as the last run left it, or `None` if it has none. After a run that has failed,
    /// the value may be an older one, unless it was compiled with [`exact_variables`](crate::CompileOptions::exact_variables).
    pub fn get(&self, name: &str) -> Option<Value> {
        Value::of(name, &self.core.state, self.program.module())
    }

    /// Every variable that [`Self::get`] has a value for, by name.
    pub fn variables(&self) -> BTreeMap<String, Value> {
        Value::all(&self.core.state, self.program.module())
    }

    /// What the last run warned of, even if it failed: at most 20 things, one for a statement, in the order that they arose.
    pub fn warnings(&self) -> Vec<Warning> {
        self.program.run_warnings(&self.core.state.doubts)
    }

    /// Runs the program to its end. What it has printed is written and flushed even if it fails.
    pub fn run(&mut self, input: &mut dyn BufRead, output: &mut dyn Write) -> Result<(), Error> {
        self.prepare()?;
        self.core.run(&self.program, input, output, true, Audience::Nobody)
    }

    /// Like [`Self::run`], while another thread samples where it is. There is a profile even if the run fails.
    /// The program should be compiled with [`count_lines`](crate::CompileOptions::count_lines), or whole loops count as one line.
    pub fn run_profiled(&mut self, input: &mut dyn BufRead, output: &mut dyn Write) -> (Profile, Result<(), Error>) {
        let sampler = Sampler::start(self.core.state.marker.clone());
        let outcome = self.run(input, output);
        (sampler.finish(self.program.module(), &self.core.state, &self.line_counts()), outcome)
    }

    /// Like [`Self::run`], but slowly, telling `observer` of each thing that happens. Lines are told of only if the program
    /// was compiled with [`count_lines`](crate::CompileOptions::count_lines). Leave it unoptimised, to see every store and call.
    pub fn run_traced(
        &mut self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        observer: &mut dyn FnMut(Event),
    ) -> Result<(), Error> {
        self.prepare()?;
        self.core.run(&self.program, input, output, true, Audience::Tracer(observer))
    }

    /// Like [`Self::run`], telling `log` of each loop that is compiled to machine code, replaced or turned down.
    pub fn run_logged(
        &mut self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        log: &mut dyn FnMut(JitEvent),
    ) -> Result<(), Error> {
        self.prepare()?;
        self.core.run(&self.program, input, output, true, Audience::JitLog(log))
    }

    /// Runs a Floor program on `arguments`, and gives its result instead of printing it.
    pub fn call(&mut self, arguments: &[BigRational]) -> Result<BigRational, Error> {
        let no_result = || usage("only a Floor program has a result; use `run`");
        if !self.program.0.is_function {
            return Err(no_result());
        }
        self.set_arguments(arguments)?;
        self.prepare()?;
        self.core.run(&self.program, &mut io::empty(), &mut io::sink(), false, Audience::Nobody)?;
        self.core.state.result.as_ref().map(Ratio::to_rational).ok_or_else(no_result)
    }

    /// How often each line ran in the last run, by line number, for the lines that did.
    /// Empty unless the program was compiled with [`count_lines`](crate::CompileOptions::count_lines).
    pub fn line_counts(&self) -> BTreeMap<u32, u64> {
        // The optimiser may copy a statement, and a line may hold several.
        let mut statements = BTreeMap::new();
        for (&count, position) in
            self.core.state.counts.iter().zip(self.program.module().positions.each()).filter(|&(&count, _)| count > 0)
        {
            *statements.entry(position).or_insert(0) += count;
        }
        let mut lines = BTreeMap::new();
        for (position, count) in statements {
            lines.entry(position.line).and_modify(|most: &mut u64| *most = count.max(*most)).or_insert(count);
        }
        lines
    }

    fn require_arguments(&self, given: usize) -> Result<(), Error> {
        let function = self.program.module().entry();
        let message = match function.parameters.get(given..) {
            Some([]) => return Ok(()),
            Some(missing) => format!("no argument was given for {}", arguments::list(missing)),
            None => "too many arguments were given".to_owned(),
        };
        Err(usage(message).with_help(arguments::signature(function)))
    }

    fn prepare(&mut self) -> Result<(), Error> {
        self.require_arguments(self.arguments.len())?;
        self.program.0.executable.clear(&mut self.core.state);
        self.core.state.random = Random::new(self.core.options.seed);
        self.core.load(&self.program);
        (0..self.presets.len()).for_each(|slot| self.apply_preset(slot));
        let state = &mut self.core.state;
        for (register, argument) in self.program.module().entry().ratios.clone().zip(&self.arguments) {
            let argument =
                argument.clone().within(&state.budget.workspace.bounds).map_err(|overrun| state.budget.fault(overrun));
            argument
                .and_then(|argument| state.store_ratio(Reg::new(register as u32), argument))
                .map_err(|fault| Error::from(&*fault))?;
        }
        Ok(())
    }

    fn apply_preset(&mut self, slot: usize) {
        let (index, value) = &self.presets[slot];
        let ((name, variable), state) = (&self.program.module().variables[*index], &mut self.core.state);
        let number = value.to_register(name, state);
        state.set_variable(*variable, number);
    }
}

fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Usage, message)
}
