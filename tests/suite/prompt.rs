//! Sessions, each as its lines and all that they print. An error shows as `!`.

use mvm::{Dialect, Entry, Error, Session};

#[rustfmt::skip]
const SESSIONS: &[(Dialect, &str, &str)] = &[
    (Dialect::MathPP, "5>a\n7>{a}\n1+\n{5}+a", "!12.0\n"),
    (Dialect::MathPP, "2>{0}\n2+{0}>$ 1>out 2>out 3>out", "3.0\n"),
    (Dialect::MathPP, "1>a 9>$\na", "!1.0\n"),
    (Dialect::MathPP, "a+1>a 1>$\n!!a", "!1.0\n"),
    (Dialect::Hatemath, ">++]\n+]\n<*\n]", "23a"),
    (Dialect::Floor, "g: x -> 2x\ng 4\ng: x -> oops\nh: x -> g g x\ng: x -> x\nh 1 + g 1\nf: x -> x", "8\n!5\n"),
    (Dialect::Grammer, "7/2\nθ'\n+Ans\n5→A\nFor(I,1,3\nA+I→A\nEnd\nA", "3\n1\n2\n11\n"),
    (Dialect::Grammer, "\"HI→S\nint(S,66→T\n\"NO→T\nText(0,0,S\n1.5→F\n2.5+.F", "BI\n4\n"),
    (Dialect::Grammer, "If 0\n5→A\nA\nIf 1\nThen\n6→A\nEnd\nA", "0\n6\n"),
    (Dialect::Grammer, "If 0\nThen\n.TWICE\nA+A→A:Stop\nEnd\n3→A\nprgmLbl \"TWICE\nA", "6\n"),
    (Dialect::Floor, "a: -> 2\nb: -> 3a\nc: -> 5b\na: -> 7\nc + a", "37\n"),
    (Dialect::UScript, "A [= x, y\nn ?= A\nPRINT $$n.1\nK := $L\nL := 1\nL := 2\nM := $K\nPRINT $M", "y\n!$L\n"),
    (Dialect::Grammer, "Fix 32\n1\nText('0,0,0-2", "1\n-2\n"),
    (Dialect::Grammer, "While 1\n1→A", "!"),
    (Dialect::UScript, "K := 3\nA [= x, y\ni ?= 1\nt ?= $A.$i!\nPRINT $K $t\nn = $K\nn * 2 | HEX", "3 y!\n3\n06\n"),
    (Dialect::UScript, "x ?= 5\nx ?= MATH 1 / 0\n$x + 1\nsqrt(\n1 + \\\n2", "!6\n!3\n"),
    (Dialect::UScript, "REPEAT l 2\nPRINT a\nEND_REPEAT l\nREPEAT l 1\nPRINT b\nEND_REPEAT l\nGOTO e\nPRINT c\nLABEL e", "a\na\nb\n"),
];

fn transcribe(entry: Result<Option<Entry<'_>>, Error>, output: &mut Vec<u8>) {
    if entry.and_then(|entry| entry.map_or(Ok(()), |entry| entry.run(&mut std::io::empty(), output))).is_err() {
        output.push(b'!');
    }
}

#[test]
fn each_session_prints_what_it_should() {
    for &(dialect, lines, wanted) in SESSIONS {
        let (mut session, mut output) = (Session::new(dialect), Vec::new());
        session.options().limits.max_steps = Some(100_000);
        lines.lines().for_each(|line| transcribe(session.read_line(line), &mut output));
        transcribe(session.end_entry(), &mut output);
        assert_eq!(String::from_utf8(output).unwrap(), wanted, "{lines}");
    }
}

#[test]
fn an_error_names_the_line_of_the_session() {
    let mut session = Session::new(Dialect::Floor);
    for line in ["1", "g: x -> x", ""] {
        transcribe(session.read_line(line), &mut Vec::new());
    }
    assert_eq!(session.read_line("g").unwrap_err().position().unwrap().line, 4);
    for line in ["2", "huge: x -> x^x", "3"] {
        transcribe(session.read_line(line), &mut Vec::new());
    }
    let entry = session.read_line("huge 100000000").unwrap().unwrap();
    let error = entry.run(&mut std::io::empty(), &mut std::io::sink()).unwrap_err();
    assert!(error.to_string().contains("6 | huge: x -> x^x"), "{error}");
}
