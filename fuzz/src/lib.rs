//! What the fuzz targets share.

use std::time::Duration;

use mvm::{BigRational, CompileOptions, Dialect, ErrorKind, Jit, Machine, Position, Program, Session};

/// The output, and the message and position of any error. `None` if the run reached a limit.
type Behaviour = Option<(Vec<u8>, Option<(String, Option<Position>)>)>;

const SHORT_RUN: (u64, Duration) = (300, Duration::from_millis(20));
/// Long enough for a loop to turn hot by itself.
const LONG_RUN: (u64, Duration) = (400_000, Duration::from_millis(100));

fn limit(options: &mut mvm::RunOptions) {
    options.seed = Some(1);
    options.limits.max_steps = Some(SHORT_RUN.0);
    options.limits.max_bits = 5000;
    options.limits.max_memory = 1 << 16;
    options.limits.timeout = Some(SHORT_RUN.1);
}

pub fn run(program: &Program, jit: Jit) -> Behaviour {
    run_for(program, jit, SHORT_RUN)
}

fn run_for(program: &Program, jit: Jit, (steps, timeout): (u64, Duration)) -> Behaviour {
    let mut machine = Machine::new(program);
    limit(machine.options());
    machine.options().jit = jit;
    (machine.options().limits.max_steps, machine.options().limits.timeout) = (Some(steps), Some(timeout));
    let arguments: Vec<_> = [7, 0, -2]
        .into_iter()
        .cycle()
        .take(program.parameters().len())
        .map(|n| BigRational::from_integer(n.into()))
        .collect();
    machine.set_arguments(&arguments).expect("there is one for each parameter");
    let mut output = Vec::new();
    match machine.run(&mut "3 0 -1.5 1 NaN 2".as_bytes(), &mut output) {
        Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => None,
        outcome => Some((output, outcome.err().map(|error| (error.message().to_owned(), error.position())))),
    }
}

/// Picks the one input in eight that also gets the slow checks.
pub fn is_sampled(bytes: &[u8]) -> bool {
    crc32fast::hash(bytes).is_multiple_of(8)
}

/// Nothing may panic, and every way of running the source must agree.
pub fn exercise(dialect: Dialect, source: &[u8]) {
    let mut options = CompileOptions::default();
    for error in Program::check(dialect, "fuzz", source, &options).errors {
        error.to_string();
    }
    if is_sampled(source) {
        let mut session = Session::new(dialect);
        limit(session.options());
        for line in source.split(|&byte| byte == b'\n').take(20) {
            if let Ok(Some(entry)) = session.read_line(line) {
                let _ = entry.run(&mut std::io::empty(), &mut std::io::sink());
            }
        }
    }
    options.bare_expressions = true;
    let Ok(optimised) = Program::compile_with(dialect, "fuzz", source, &options) else { return };
    options.optimise = false;
    let plain = Program::compile_with(dialect, "fuzz", source, &options).expect("it compiles when optimised");
    let loaded = Program::from_bytes(&optimised.to_bytes()).expect("the compiler's own bytecode loads");
    let wanted = run(&plain, Jit::Never);
    let jit = if is_sampled(source) { Jit::Always } else { Jit::Never };
    for found in [run(&optimised, Jit::Never), run(&loaded, jit)] {
        assert!(wanted.is_none() || found.is_none() || found == wanted, "{found:?} is not {wanted:?}");
    }
    if wanted.is_none() && is_sampled(source) {
        let [wanted, found] = [Jit::Never, Jit::WhenHot].map(|jit| run_for(&optimised, jit, LONG_RUN));
        assert!(wanted.is_none() || found.is_none() || found == wanted, "hot, {found:?} is not {wanted:?}");
    }
}
