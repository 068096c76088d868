//! The public API, as a host program uses it.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use mvm::{BigRational, Dialect, ErrorKind, Jit, Limit, Machine, Program, Session, Value};

use crate::support::{compile, integer};

fn run_silently(machine: &mut Machine) -> Result<(), mvm::Error> {
    machine.run(&mut io::empty(), &mut io::sink())
}

#[test]
fn the_types_can_cross_threads() {
    fn shared<T: Send + Sync>() {}
    shared::<(Program, Machine, Session, mvm::Error, mvm::Interrupt)>();
}

#[test]
fn threads_share_a_program_and_its_native_code() {
    let program = compile(Dialect::MathPP, "s+n>s\nn-1>n\n1+3*!n>$\ns", true).unwrap();
    std::thread::scope(|scope| {
        for n in [100_000.0, 200_000.0, 300_000.0] {
            let mut machine = Machine::new(&program);
            scope.spawn(move || {
                machine.set("n", n).unwrap();
                for _ in 0..3 {
                    run_silently(&mut machine).unwrap();
                    assert_eq!(machine.get("s"), Some(Value::Float(n * (n + 1.0) / 2.0)));
                }
            });
        }
    });
}

#[test]
fn every_run_starts_afresh() {
    let sources = [
        (Dialect::MathPP, "{1}+a+1>{1}\n{1}>a\na+$rand"),
        (Dialect::Grammer, "int(9,1+A+(9→A\n(9"),
        (Dialect::UScript, "PRINT $t\nt ?= a\ne ?= MATH x = 1\nPRINT $t"),
    ];
    for (dialect, source) in sources {
        let mut machine = Machine::new(&compile(dialect, source, true).unwrap());
        machine.options().seed = Some(3);
        let [first, second] = [(); 2].map(|()| {
            let mut output = Vec::new();
            machine.run(&mut io::empty(), &mut output).map(|()| output).unwrap()
        });
        assert_eq!(first, second, "{source}");
    }
}

#[test]
fn macros_and_calculator_variables_are_set_and_read_by_name() {
    let bytes = compile(Dialect::UScript, "r ?= MATH y = x * $k\nt ?= $r $k", true).unwrap().to_bytes();
    let mut machine = Machine::new(&Program::from_bytes(&bytes).unwrap());
    assert_eq!(machine.get("x"), None);
    machine.set("x", 1.5).unwrap();
    for (k, y, t) in [("4", 6.0, "6 4"), ("2 + 1", 4.0, "4 2 + 1")] {
        machine.set("$k", k).unwrap();
        run_silently(&mut machine).unwrap();
        assert_eq!([machine.get("y"), machine.get("$t")], [Some(y.into()), Some(t.into())]);
    }
    assert_eq!(machine.set("x", "text").unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(machine.set("xx", 1.0).unwrap_err().help(), Some("did you mean `x`?"));
}

#[test]
fn arguments_may_be_any_rationals() {
    let mut machine = Machine::new(&compile(Dialect::Floor, "f: x -> floor x", true).unwrap());
    assert_eq!(machine.call(&[BigRational::new_raw(6.into(), (-4).into())]), Ok(integer(-2)));
    for wrong in [vec![], vec![integer(1); 2], vec![BigRational::new_raw(1.into(), 0.into())]] {
        assert_eq!(machine.call(&wrong).unwrap_err().kind(), ErrorKind::Usage);
    }
}

const ENDLESS: &[(Dialect, &str)] = &[
    (Dialect::MathPP, "a+1>a\n1>$"),
    (Dialect::MathPP, "a*a*0+1>$"),
    (Dialect::Grammer, "Return→L\nGoto L"),
    (Dialect::Grammer, "While 1\nprgmLbl \"S\nEnd\n.S\nEnd"),
    (Dialect::UScript, "t ?= FALSE\nREPEAT l UNTIL $t\nEND_REPEAT l"),
    (Dialect::UScript, "REPEAT l UNTIL FALSE\nDELAY 1 us\nEND_REPEAT l"),
    (Dialect::Floor, "s: x -> 1 - x^3\nf: -> s^(10^30) 0"),
];

/// Far beyond what a busy machine needs, and far below what a run takes that looks at the clock too seldom.
const SOON: Duration = Duration::from_secs(5);

#[test]
fn a_timeout_soon_ends_a_hot_loop_of_slow_ops() {
    let digits =
        format!("For(I,0,30000\nint(I,49\nEnd\nWhile 1\n{}End", "Z▶Dec→.X\n".to_owned() + &"A*3:+1→A\n".repeat(9));
    let remainders =
        format!("x ?= 1\nREPEAT l UNTIL FALSE\n{}END_REPEAT l", "x ?= MATH fmod(1e308, $x + 3)\n".repeat(40));
    for (dialect, source) in [(Dialect::Grammer, digits), (Dialect::UScript, remainders)] {
        let mut machine = Machine::new(&compile(dialect, &source, true).unwrap());
        machine.options().jit = Jit::Always;
        machine.options().limits.timeout = Some(Duration::from_millis(300));
        let (start, error) = (Instant::now(), run_silently(&mut machine).unwrap_err());
        assert!(start.elapsed() < SOON, "{dialect} took {:?}", start.elapsed());
        assert!(error.kind() == ErrorKind::Limit(Limit::Time) && error.position().is_some(), "{error}");
    }
}

#[test]
fn every_budget_stops_every_loop() {
    for (&(dialect, source), jit) in
        ENDLESS.iter().flat_map(|endless| [Jit::Never, Jit::WhenHot, Jit::Always].map(|jit| (endless, jit)))
    {
        let program = compile(dialect, source, true).unwrap();
        let stopped_by = |prepare: &dyn Fn(&mut Machine)| {
            let mut machine = Machine::new(&program);
            machine.options().jit = jit;
            prepare(&mut machine);
            let start = Instant::now();
            let kind = run_silently(&mut machine).unwrap_err().kind();
            assert!(start.elapsed() < SOON, "{jit:?} took {:?} to stop {source}", start.elapsed());
            kind
        };
        assert_eq!(
            stopped_by(&|machine| machine.options().limits.max_steps = Some(1000)),
            ErrorKind::Limit(Limit::Steps)
        );
        assert_eq!(
            stopped_by(&|machine| machine.options().limits.timeout = Some(Duration::from_millis(20))),
            ErrorKind::Limit(Limit::Time)
        );
        let interrupt_soon = |machine: &mut Machine| {
            let interrupt = machine.interrupt();
            std::thread::spawn(move || {
                std::thread::sleep(Duration::from_millis(20));
                interrupt.raise();
            });
        };
        assert_eq!(stopped_by(&interrupt_soon), ErrorKind::Interrupted);
    }
}

#[test]
fn a_timeout_ends_one_huge_operation() {
    // Each is one op that would take minutes.
    for source in ["f: n -> 3^(n*100000000)", "f: n -> (2^(n*10000000) - 12345) / (3^(n*3000000) + 1)"] {
        let mut machine = Machine::new(&compile(Dialect::Floor, source, true).unwrap());
        machine.options().limits.max_bits = 1 << 32;
        machine.options().limits.timeout = Some(Duration::from_millis(500));
        assert_eq!(machine.call(&[integer(5)]).unwrap_err().kind(), ErrorKind::Limit(Limit::Time), "{source}");
    }
}

#[test]
fn a_hot_iteration_may_outgrow_its_words_or_meet_a_fraction() {
    for step in [
        "x + 40000",
        "x - 40000",
        "x + 1 + floor(x/90000)/3",
        "x + 1 + 2^62*floor(1/(1+(x-99990)^2))",
        "(x*x + 1) - 1000003*floor((x*x + 1)/1000003)",
    ] {
        let source = format!("g: x -> {step} + floor(1/(x*floor(x)+2))\nf: n -> g^n 1");
        let program = compile(Dialect::Floor, &source, true).unwrap();
        let [wanted, found] = [Jit::Never, Jit::WhenHot].map(|jit| {
            let mut machine = Machine::new(&program);
            machine.options().jit = jit;
            machine.call(&[integer(100_000)]).unwrap()
        });
        assert_eq!(found, wanted, "{source}");
        assert_eq!(program.native_loops().is_empty(), !cfg!(feature = "native"), "{source}");
    }
}

struct Panicking;

impl Write for Panicking {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        std::panic::resume_unwind(Box::new("the host's own"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_panic_in_the_host_comes_back_past_native_code() {
    let mut machine = Machine::new(&compile(Dialect::MathPP, "1\n1>$", true).unwrap());
    machine.options().jit = Jit::Always;
    let payload =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| machine.run(&mut io::empty(), &mut Panicking)))
            .unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&"the host's own"));
}
