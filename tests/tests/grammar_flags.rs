//! The flags of `rmenhir` that act on the grammar and its automaton.

use rmenhir_tests::{Outcome, Scratch, assert_golden, tool};

const SUMS: &str = "%token INT \"1\" PLUS \"+\" EOF \"\"\n%left PLUS\n%start <()> main\n%%\n\
    main: sum EOF {}\nsum: atom {} | sum PLUS sum {}\n%inline atom: INT {}\n";

fn run_in(scratch: &Scratch, grammar: &str, flags: &str, input: &str) -> Outcome {
    let args: Vec<_> = ["g.mly"].into_iter().chain(flags.split(' ')).collect();
    scratch.write("g.mly", grammar).run(tool("rmenhir"), &args, input)
}

fn run(grammar: &str, flags: &str, input: &str) -> Outcome {
    run_in(&Scratch::new(), grammar, flags, input)
}

#[test]
fn each_construction_has_its_own_conflicts() {
    let beyond_lalr = "s: A x D | A y E | B x E | B y D {}\nx: C {}\ny: C {}";
    let beyond_slr = "s: x A | B x C | D C | B D A {}\nx: D {}";
    let beyond_lr0 = "s: x A | y B {}\nx: C {}\ny: C {}";
    let flags = ["--lr0", "--slr", "--lalr", "--check", "--canonical"];
    for (rules, failing) in [(beyond_lr0, 1), (beyond_slr, 2), (beyond_lalr, 3)] {
        let grammar = format!("%token A B C D E\n%start <()> s\n%%\n{rules}");
        for (index, flag) in flags.iter().enumerate() {
            let outcome = run(&grammar, &format!("{flag} --check --strict --unused-tokens"), "");
            assert_eq!(outcome.status, Some(i32::from(index < failing)), "{flag} {rules}");
        }
    }
}

#[test]
fn sentences_are_interpreted_and_traced() {
    let input = "main: INT PLUS INT EOF\nINT INT\n";
    assert_eq!(
        run(SUMS, "--interpret --interpret-show-cst", input).success(),
        "ACCEPT\n[main: [sum: [sum: INT] PLUS [sum: INT]] EOF]\nREJECT\n"
    );
    assert_eq!(
        run(SUMS, "--interpret-show-cst --no-inline", "INT").success(),
        "ACCEPT\n[main: [sum: [atom: INT]] EOF]\n"
    );
    assert_golden("grammar/trace.stderr", &run(SUMS, "--interpret --trace", input).stderr);
}

#[test]
fn reports_describe_the_automaton() {
    let scratch = Scratch::new();
    let ambiguous = SUMS.replace("%left PLUS", "");
    run_in(&scratch, &ambiguous, "--check -v --dump-resolved --base out", "").success();
    assert_golden("grammar/sums.automaton", &scratch.read("out.automaton"));
    assert!(!scratch.read("out.automaton.resolved").contains("Conflict"));
    assert!(scratch.read("out.conflicts").contains("PLUS"));
    assert_golden("grammar/log.stderr", &run(SUMS, "--check -lg 2 -la 2", "").stderr);
}

#[test]
fn random_sentences_follow_their_flags() {
    let sentence = |flags: &str| run(SUMS, flags, "").success();
    let short = "--random-sentence-length 4 --random-sentence";
    assert_eq!(sentence(&format!("{short} main")), "main: INT PLUS INT EOF\n");
    assert_eq!(sentence(&format!("{short}-concrete main")), "1 + 1\n");

    let bits = "%token A B\n%start <()> s\n%%\ns: bit* {}\nbit: A | B {}";
    let bits = |flags: &str| {
        run(bits, &format!("--random-sentence s --random-sentence-length 100 {flags}"), "")
            .success()
    };
    assert_eq!(bits("--random-seed 1"), bits("--random-seed 1"));
    assert_ne!(bits("--random-seed 1"), bits("--random-seed 2"));
    assert_ne!(bits("--random-self-init"), bits("--random-self-init"));
}

#[test]
fn warnings_can_be_silenced() {
    let grammar = "%token A B C\n%left A\n%start <()> s\n%%\ns: A {}";
    let warnings = |flags: &str| run(grammar, flags, "").stderr.matches("warning:").count();
    assert_eq!(warnings("--check"), 3);
    assert_eq!(warnings("--check --unused-token B"), 2);
    assert_eq!(warnings("--check --unused-tokens"), 1);
    assert_eq!(warnings("--check --unused-tokens --unused-precedence-levels"), 0);
}

#[test]
fn the_standard_library_can_be_left_out() {
    let grammar = "%token A B\n%start <()> s\n%%\ns: A* B {}";
    run(grammar, "--check", "").success();
    assert!(run(grammar, "--check --no-stdlib", "").failure().contains("`list` is not defined"));
}

#[test]
fn a_flag_about_ocaml_gets_one_line() {
    let outcome = run(SUMS, "--infer", "");
    assert_eq!((outcome.status, outcome.stderr.lines().count()), (Some(2), 1));
}

#[test]
fn menhirs_other_spellings_are_taken_or_answered() {
    let code = |flag: &str| run(SUMS, &format!("{flag} -o -"), "").success();
    assert_eq!(code("-t"), code("--table"));
    assert_eq!(code("--no-pager"), code("--canonical"));
    for (flag, title) in [("--reference-graph", "rules"), ("--automaton-graph", "automaton")] {
        let scratch = Scratch::new();
        run_in(&scratch, SUMS, flag, "").success();
        assert!(scratch.read("g.dot").starts_with(&format!("digraph {title}")));
    }
    for flags in ["--strategy simplified", "--strategy=simplified", "--only-preprocess-u"] {
        let outcome = run(SUMS, flags, "");
        assert!(outcome.status == Some(2) && outcome.stderr.contains("rmenhir has no"), "{flags}");
    }
}

#[test]
fn a_production_may_have_attributes() {
    let grammar = "%token A B EOF\n%left A\n%start <()> s\n%%\n\
        s: A EOF | t EOF {} [@name first] [@cost 2] | endrule(B B {} [@inner]) EOF {}\n\
        let t := B; {} %prec A [@name second]";
    let printed = run(grammar, "--only-preprocess", "").success();
    assert_eq!(printed.matches("} [@name first] [@cost 2]\n").count(), 2, "{printed}");
    assert!(printed.contains("} [@name second]\n"), "{printed}");
    run(&printed, "--check", "").success();
}

#[test]
fn messages_may_have_semicolons_and_no_break_spaces() {
    let scratch = Scratch::new();
    let messages =
        "main: INT; INT;\n;\n\nOne\n\u{a0}\ntwo\n\u{a0}\n# Next.\n\"+\"\n\u{a0}\nThree\n";
    scratch.write("g.messages", messages);
    let code = run_in(&scratch, SUMS, "--compile-errors g.messages", "").success();
    assert!(code.contains(r#"("One\n\u{a0}\ntwo")"#) && code.contains(r#"("Three")"#), "{code}");
    let semicolon = "%token S \";\" T \"a b\"\n%start <()> s\n%%\ns: S T {}";
    assert_eq!(run(semicolon, "--interpret", "\";\";\"a b\";").success(), "ACCEPT\n");
}
