//! The trees of `--tree` against the interpreter's, which is given the tokens as they were repaired.

use crate::reference::{Grammar, TOKENS};
use fastrand::Rng;
use rmenhir_tests::{Scratch, tool};
use std::fmt::Write;

/// A node of the interpreter's tree that is not empty.
struct Expected {
    /// As the harness prints it: `rule:start:end`.
    text: String,
    /// Whether it is no unit production, and no part of a recursion that could be a list.
    must_show: bool,
}

/// The nodes of `[r0: [r1: A] Z]`, each before its children.
fn nodes(brackets: &str, spec: &str) -> Vec<Expected> {
    let (mut all, mut open, mut tokens) = (Vec::new(), Vec::<(usize, &str, usize, u32)>::new(), 0);
    let spaced = brackets.replace(']', " ]");
    for word in spaced.split_whitespace() {
        if word == "]" {
            let (at, rule, start, children) = open.pop().unwrap();
            let own = spec.split(&format!("\n{rule}:\n")).nth(1).unwrap().split("\nr").next();
            let must_show = children > 1 && !own.unwrap().contains(&format!("= {rule} "));
            let text = format!("{rule}:{start}:{tokens}");
            all[at] = (start < tokens).then_some(Expected { text, must_show });
            continue;
        }
        open.last_mut().into_iter().for_each(|parent| parent.3 += 1);
        match word.strip_prefix('[') {
            Some(rule) => {
                open.push((all.len(), rule.trim_end_matches(':'), tokens, 0));
                all.push(None);
            }
            None => tokens += 1,
        }
    }
    all.into_iter().flatten().collect()
}

/// Names each production after its rule, so that nothing is flattened.
fn named(spec: &str) -> String {
    let line = |line: &str| match line.split('"').nth(1).filter(|_| line.starts_with("  |")) {
        Some(rule) => format!("{} [@node {rule}]\n", line.split('{').next().unwrap()),
        None => format!("{line}\n"),
    };
    spec.lines().map(line).collect()
}

fn input(grammar: &Grammar, rng: &mut Rng, is_faulty: bool) -> String {
    let (tokens, mut line) = (grammar.sentence(rng, is_faulty), String::new());
    for &token in tokens.iter().take_while(|&&token| TOKENS[token] != "Z") {
        line += ["", " ", "T", " T  T", "?"][rng.usize(..4 + usize::from(is_faulty))];
        line += TOKENS[token];
    }
    line + ["", " ", "T ", " !"][rng.usize(..3 + usize::from(is_faulty))]
}

/// A closure that calls every accessor of the generated `code` on a node.
fn accessors(module: &str, code: &str) -> String {
    let (mut calls, mut view) = (String::new(), "");
    for line in code.split("mod nodes").nth(1).unwrap().lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["pub", "struct", name, ..] => view = name,
            ["pub", "fn", name, "(self)", ..] => writeln!(
                calls,
                "{module}::nodes::{view}::cast(_node).inspect(|it| is_child(_node, it.{name}()));"
            )
            .unwrap(),
            _ => {}
        }
    }
    assert!(!calls.is_empty());
    format!("|_node| {{\n{calls}}}")
}

fn compare(seed: u64, count: usize) {
    let (scratch, mut rng) = (Scratch::new(), Rng::with_seed(seed));
    let (mut modules, mut runs, mut specs) = (String::new(), String::new(), Vec::new());
    while specs.len() < count {
        let (grammar, name) = (Grammar::random(&mut rng), format!("g{}", specs.len()));
        let (spec, file) = (grammar.spec("%glr %token T %trivia T"), format!("{name}.mly"));
        let spec = spec.replace("%{ use crate::Node; %}", "");
        let is_named = specs.len() % 3 == 0;
        scratch.write(&file, if is_named { named(&spec) } else { spec.clone() });
        if scratch.rmenhir(&[&file, "--tree", "--external-tokens", "crate"]).status != Some(0) {
            continue;
        }
        let lines: Vec<_> =
            (0..40).map(|index| input(&grammar, &mut rng, index % 2 == 1)).collect();
        let accessors = accessors(&name, &scratch.read(&format!("{name}.rs")));
        writeln!(modules, "mod {name};").unwrap();
        let text = lines.join("\n") + "\n";
        writeln!(runs, "run({text:?}, |it| {name}::r0(read, it), {accessors});").unwrap();
        specs.push((spec, is_named, lines));
    }
    let harness = include_str!("../../fixtures/trees/random.rs");
    scratch.write("laws.rs", include_str!("../../fixtures/trees/laws.rs"));
    scratch.write("main.rs", format!("{harness}{modules}fn main() {{\n{runs}}}"));
    let printed = scratch.compile_and_run("");
    let (mut printed, mut compared) = (printed.lines(), [0; 2]);
    for (spec, is_named, lines) in specs {
        let results: Vec<Vec<_>> =
            printed.by_ref().take(lines.len()).map(|line| line.split('|').collect()).collect();
        let sentences: String = results.iter().map(|it| format!("r0: {}\n", it[1])).collect();
        scratch.write("g.mly", &spec);
        let verdicts = scratch.run(tool("rmenhir"), &["g.mly", "--interpret-show-cst"], sentences);
        let verdicts = verdicts.success().replace("ACCEPT\n", "");
        assert_eq!(verdicts.lines().count(), lines.len());
        for ((line, result), verdict) in lines.iter().zip(results).zip(verdicts.lines()) {
            let context = format!("{line}\n{result:?}\n{verdict}\n{spec}");
            let is_valid = result[0] == "0";
            if !verdict.starts_with('[') {
                // After a fatal error, or where repair gives up, the tokens are no sentence.
                let is_cut_short = !result[1].ends_with('Z');
                assert!(!is_valid && (verdict == "AMBIGUOUS" || is_cut_short), "{context}");
                continue;
            }
            let mut ours = result[2].split_whitespace().peekable();
            for Expected { text, must_show } in nodes(verdict, &spec) {
                let is_shown = ours.next_if_eq(&text.as_str()).is_some();
                assert!(is_shown || !(is_named || must_show), "{text} is lost: {context}");
            }
            assert_eq!(ours.next(), None, "{context}");
            compared[usize::from(is_valid)] += 1;
        }
    }
    assert!(compared.iter().all(|&trees| trees > 5 * count), "{compared:?}");
}

#[test]
fn trees_are_lossless_and_agree_with_the_interpreter() {
    compare(1, 18);
}

#[test]
#[ignore = "slow"]
fn more_trees() {
    compare(std::env::var("SEED").map_or(2, |seed| seed.parse().unwrap()), 60);
}
