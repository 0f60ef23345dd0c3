//! Merging changes no parse, and what was written for the unsplit automaton stays valid.

use rmenhir::Build;
use rmenhir_tests::{Outcome, Scratch, tool};

/// After `SET`, precedence ends `name` before a dot. After `GET` nothing competes for the dot.
const GRAMMAR: &str = "%token SET GET ID DOT AT EOF\n%left DOT\n%start <()> main\n%%
main: SET name DOT ID EOF | GET name EOF {}
name: ID %prec DOT | ID DOT ID | ID AT {}\n";

fn run(scratch: &Scratch, flags: &str, input: &str) -> Outcome {
    let arguments: Vec<_> = ["g.mly"].into_iter().chain(flags.split(' ')).collect();
    scratch.run(tool("rmenhir"), &arguments, input)
}

#[test]
fn precedence_stays_in_its_context() {
    let scratch = Scratch::new();
    scratch.write("g.mly", GRAMMAR);
    let answers = |flags| run(&scratch, flags, "GET ID DOT ID\nSET ID DOT ID\n").success();
    assert_eq!(answers("--interpret"), "ACCEPT\nACCEPT\n");
    assert_eq!(answers("--interpret --canonical"), "ACCEPT\nACCEPT\n");
    assert_eq!(answers("--interpret --pager"), "REJECT\nACCEPT\n");
}

#[test]
fn a_state_split_off_keeps_its_message() {
    let scratch = Scratch::new();
    scratch.write("g.mly", GRAMMAR);
    scratch.write("g.messages", "SET ID GET\n\nAfter a name.\n\nGET ID DOT\n\nNo dot here.\n");
    let compiled = run(&scratch, "--strict --compile-errors g.messages", "");
    assert!(compiled.stderr.contains("only with `--pager`"), "{compiled:?}");
    let compiled = compiled.success();
    let states =
        |text| compiled.lines().find(|line| line.contains(text)).unwrap().split('|').count();
    assert_eq!((states("After a name."), states("No dot here.")), (2, 1));

    scratch.write("old.messages", run(&scratch, "--pager --list-errors", "").success());
    for flag in ["--messages", "--update-errors", "--echo-errors"] {
        run(&scratch, &format!("--strict {flag} old.messages"), "").success();
    }
}

#[test]
fn expect_may_count_the_conflicts_before_splitting() {
    let scratch = Scratch::new();
    let build = |expect: usize| {
        // The state after `ID`, which is split, has an open conflict on `AT` in both contexts.
        let grammar = GRAMMAR.replace("EOF {}", "EOF | SET name AT EOF | GET name AT EOF {}");
        scratch.write("g.mly", format!("%expect {expect}\n{grammar}"));
        Build::new().grammar(scratch.path("g.mly")).out_dir(scratch.path(""))
    };
    assert!(build(1).pager().try_run().is_ok() && build(2).pager().try_run().is_err());
    assert_eq!(
        [0, 1, 2, 3].map(|expect| build(expect).try_run().is_ok()),
        [false, true, true, false]
    );
}
