//! What needs no CPython: some trees, errors and their places, limits, and the command.

use python::Bump;
use rmenhir_runtime::LineColumn;
use std::process::Command;

/// The dump of a module's statements, or else the line of each error.
fn parse(source: &str) -> Result<String, Vec<usize>> {
    let arena = Bump::new();
    let parsed = python::parse(source, &arena);
    let module = parsed.module.expect("every text has a tree");
    let tree = python::tree(source);
    assert_eq!(tree.leaves().map(|leaf| leaf.text(source)).collect::<String>(), source);
    let lines = parsed.errors.iter().map(|error| LineColumn::of(source, error.span().start).line);
    if !parsed.errors.is_empty() {
        return Err(lines.collect());
    }
    let dump = python::dump(&module).unwrap();
    Ok(dump["Module(body=[".len()..dump.len() - "], type_ignores=[])".len()].into())
}

#[test]
fn trees_are_those_of_python() {
    for (source, dump) in [
        ("1e16", "Expr(value=Constant(value=1e+16))"),
        ("u'\\ud800' \"'é\"", "Expr(value=Constant(value=\"\\ud800'é\", kind='u'))"),
        ("del ﬁ", "Delete(targets=[Name(id='fi', ctx=Del())])"),
        (
            "match(1)",
            "Expr(value=Call(func=Name(id='match', ctx=Load()), args=[Constant(value=1)], keywords=[]))",
        ),
        (
            "match(1):\n case _: pass",
            "Match(subject=Constant(value=1), cases=[match_case(pattern=MatchAs(), body=[Pass()])])",
        ),
        (
            "with (1, 2): pass",
            "With(items=[withitem(context_expr=Constant(value=1)), withitem(context_expr=Constant(value=2))], body=[Pass()])",
        ),
        (
            "f'{1=}'",
            "Expr(value=JoinedStr(values=[Constant(value='1='), FormattedValue(value=Constant(value=1), conversion=114)]))",
        ),
    ] {
        assert_eq!(parse(source).as_deref(), Ok(dump));
    }
}

#[test]
fn each_mistake_is_reported_once() {
    for (source, lines) in [
        ("x = f(1\ny = 2\nz = = 3\n1 = 4\n", &[1, 3, 4][..]),
        ("def f(self:\n    a = 1\n    b = 2\n    return a\nc = $\n", &[1, 5]),
        ("class A:\n  f(self):\n    a\n  def g(): pass\nb c\n", &[2, 5]),
        ("try:\n  a\n    b\n  c\nexcept: pass\n", &[3]),
        ("class A:\n    a\ndef f():\n        b\n    def g():\n        c\n", &[5]),
        ("def f():\na\n    b\nc = = 1\n", &[2, 4]),
        ("try:\na\nfinally:\n  b\n", &[2]),
        (&("class A:\ndef f():\n  a\n".to_owned() + &"b\n".repeat(2_000)), &[2]),
        ("x = {\n  1: 2),\n  3: 4,\n  5: 6,\n}\ny y\n", &[2, 6]),
        ("def f(a='b):\n  c = 1\n  if c:\n    d\n  e\n", &[1]),
        ("a = 'b\nc = f'{d e}'\nf(a=1, b)\n", &[1, 2, 3]),
    ] {
        assert_eq!(parse(source), Err(lines.to_vec()), "{source}");
    }
}

#[test]
fn a_misspelling_is_replaced() {
    for (source, help) in [
        ("whle x:\n  a\n", "replace it with `while`"),
        ("f = lamda x: x\n", "replace it with `lambda`"),
        ("if a = 1:\n  b\n", "replace `=` with `==`"),
        ("def f(a == 1): pass\n", "replace `==` with `=`"),
    ] {
        let errors = python::parse(source, &Bump::new()).errors;
        assert_eq!(errors.iter().map(|error| error.help()).collect::<Vec<_>>(), [Some(help)]);
    }
}

#[test]
fn depth_and_size_have_limits() {
    let (source, arena) = ("-".repeat(20_000) + "1", Bump::new());
    let dump = || python::dump(&python::parse(&source, &Bump::new()).module.unwrap());
    assert!(common::on_large_stack(dump).unwrap().is_err());
    for source in [format!("{}{} = 1", "[".repeat(300), "]".repeat(300)), "9".repeat(4_301)] {
        assert_eq!(python::parse(&source, &arena).errors.len(), 1);
    }
}

#[test]
fn the_command_prints_a_tree_or_every_error() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("command.py");
    let run = |flags: &[&str], source: &[u8]| {
        std::fs::write(&file, source).unwrap();
        let done =
            Command::new(env!("CARGO_BIN_EXE_pyparse")).args(flags).arg(&file).output().unwrap();
        let errors = String::from_utf8(done.stderr).unwrap().matches("error: ").count();
        (done.status.code(), String::from_utf8(done.stdout).unwrap(), errors)
    };
    let dump = "Module(body=[Expr(value=Constant(value='é'))], type_ignores=[])\n";
    assert_eq!(run(&[], b"# coding: latin-1\r\n'\xE9'"), (Some(0), dump.into(), 0));
    assert_eq!(run(&[], b"a b\nc d\n"), (Some(1), String::new(), 2));
    let (status, tree, errors) = run(&["--tree"], b"f(1 # note\n");
    assert!(
        status == Some(1) && errors == 1 && tree.contains("# note") && tree.contains("missing")
    );
    assert_eq!(run(&["--nothing"], b"").0, Some(2));
}
