//! The messages about conflicts: their text, their proofs and their fixes.

use rmenhir_tests::{Scratch, assert_golden, menhir_grammars, root};
use serde_json::Value;
use std::collections::HashSet;

/// A grammar in a scratch folder as `grammar.mly`. A comment on its first line gives its flags.
struct Case {
    scratch: Scratch,
    text: String,
}

impl Case {
    fn new(text: &str) -> Case {
        let scratch = Scratch::new();
        scratch.write("grammar.mly", text);
        Case { scratch, text: text.into() }
    }

    fn golden(name: &str) -> Case {
        let path = root().join(format!("tests/golden/conflicts/{name}.mly"));
        Case::new(&std::fs::read_to_string(path).unwrap())
    }

    /// Standard error, or `None` if the grammar is refused.
    fn try_run(&self, flags: &[&str]) -> Option<String> {
        let own = self.text.lines().next().and_then(|line| line.strip_prefix("// "));
        let own = own.filter(|flag| flag.starts_with("--"));
        let outcome =
            self.scratch.rmenhir(&[&["grammar.mly", "--check"], own.as_slice(), flags].concat());
        assert!(matches!(outcome.status, Some(0 | 1)), "{}\n{}", self.text, outcome.stderr);
        (outcome.status == Some(0)).then_some(outcome.stderr)
    }

    fn run(&self, flags: &[&str]) -> String {
        self.try_run(flags).unwrap_or_else(|| panic!("refused:\n{}", self.text))
    }

    fn try_conflicts(&self, flags: &[&str]) -> Option<Vec<Value>> {
        let log = self.try_run(&[flags, &["--message-format=json"]].concat())?;
        let messages = log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        Some(messages.filter_map(|message| message.get("conflict").cloned()).collect())
    }

    fn conflicts(&self, flags: &[&str]) -> Vec<Value> {
        self.try_conflicts(flags).unwrap_or_else(|| panic!("refused:\n{}", self.text))
    }

    fn edited(&self, edits: &Value) -> Case {
        let offset = |edit: &Value, end: &str| {
            let [line, column] = ["line", "column"]
                .map(|key| edit[format!("{key}_{end}")].as_u64().unwrap() as usize - 1);
            let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
            start + self.text[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
        };
        let mut text = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            let range = offset(edit, "start")..offset(edit, "end");
            text.replace_range(range, edit["replacement"].as_str().unwrap());
        }
        Case::new(&text)
    }

    /// Checks every derivation against the productions, and every claim of ambiguity. Returns the
    /// number of such claims.
    fn check_derivations(&self, conflicts: &[Value]) -> usize {
        let dump = self.scratch.read("grammar.automaton");
        let productions: HashSet<String> = (dump.lines().filter(|line| line.contains(" ->")))
            .map(|line| {
                line.trim_start_matches("--   reduce production ").split(" [ ").next().unwrap()
            })
            .map(|item| item.split(' ').filter(|word| *word != ".").collect::<Vec<_>>().join(" "))
            .collect();
        for conflict in conflicts {
            let trees = [0, 1].map(|side| conflict["derivations"][side].as_str().unwrap());
            let [first, second] = trees.map(|tree| {
                assert!(tree.starts_with(&format!("[{}:", conflict["start"].as_str().unwrap())));
                fringe(tree, &productions)
            });
            assert_eq!(conflict["example"], first.join(" "));
            if conflict["ambiguous"] == true {
                assert!(trees[0] != trees[1] && first == second, "{conflict}");
                let is_token =
                    |word: &&str| word.starts_with(char::is_uppercase) || *word == "error";
                assert!(first.iter().all(is_token), "{conflict}");
            }
        }
        conflicts.iter().filter(|conflict| conflict["ambiguous"] == true).count()
    }
}

/// The leaves of a tree in brackets, each of whose nodes must be one of `productions`.
fn fringe<'a>(tree: &'a str, productions: &HashSet<String>) -> Vec<&'a str> {
    let (mut open, mut leaves) = (vec![String::new()], Vec::new());
    for piece in tree.split(' ') {
        let word = piece.trim_end_matches(']');
        let rule = word.strip_prefix('[').map(|label| label.strip_suffix(':').unwrap());
        *open.last_mut().unwrap() += &format!(" {}", rule.unwrap_or(word));
        match rule {
            Some(rule) => open.push(format!("{rule} ->")),
            None => leaves.push(word),
        }
        for node in open.drain(open.len() - (piece.len() - word.len())..) {
            assert!(productions.contains(&node), "`{node}` is no production, in {tree}");
        }
    }
    assert_eq!(open.len(), 1, "{tree}");
    leaves
}

/// Each grammar has one mistake: its name, the verdict, and the number of fixes.
const GOLDEN: [(&str, &str, usize); 20] = [
    ("application", "ambiguous", 1),
    ("arrow", "undecided", 0),
    ("call_or_statement", "ambiguous", 1),
    ("dangling_else", "ambiguous", 2),
    ("duplicate", "duplicate", 0),
    ("end_of_list", "end-of-stream", 1),
    ("end_of_stream", "end-of-stream", 1),
    ("hidden_operator", "ambiguous", 1),
    ("hidden_unranked_operator", "ambiguous", 1),
    ("lalr_only", "artefact", 1),
    ("lr2", "undecided", 0),
    ("lr2_inline", "undecided", 1),
    ("one_new_operator", "ambiguous", 1),
    ("operators", "ambiguous", 1),
    ("optional_prefix", "undecided", 1),
    ("parameterised", "ambiguous", 2),
    ("reduce_reduce", "ambiguous", 1),
    ("slr_only", "artefact", 1),
    ("trailing_comma", "undecided", 1),
    ("trailing_comma_nested", "undecided", 1),
];
const EXPLAIN: [&str; 3] = ["--explain", "--explain-budget=20000", "--dump"];

#[test]
fn both_forms_match_their_golden_files() {
    for (name, ..) in GOLDEN {
        let case = Case::golden(name);
        assert_golden(&format!("conflicts/{name}.short"), &case.run(&[]));
        assert_golden(&format!("conflicts/{name}.full"), &case.run(&EXPLAIN));
    }
}

#[test]
fn one_mistake_is_one_message_whose_fixes_work() {
    for (name, verdict, fixes) in GOLDEN {
        let case = Case::golden(name);
        let conflicts = case.conflicts(&EXPLAIN);
        let [conflict] = &conflicts[..] else { panic!("{name}: {conflicts:?}") };
        assert_eq!(conflict["verdict"], verdict, "{name}");
        assert_eq!(case.check_derivations(&conflicts), usize::from(verdict == "ambiguous"));
        assert_eq!(conflict["fixes"].as_array().unwrap().len(), fixes, "{name}");
        assert_eq!(case.scratch.path("grammar.conflicts").exists(), verdict != "end-of-stream");
        for edits in conflict["edits"].as_array().unwrap() {
            let fixed = match verdict {
                "artefact" => Case::new(case.text.split_once('\n').unwrap().1),
                _ => case.edited(edits),
            };
            assert_eq!(fixed.run(&["--allow=trailing-input",]), "", "{}", fixed.text);
        }
    }
}

#[test]
fn a_fix_picks_the_reading_that_it_says() {
    let lone = "%token N OP EOF\n%start <()> s\n%%\ns: e EOF {}\ne: N {} | e OP e {}\n";
    let named = ["application", "dangling_else", "one_new_operator", "operators", "parameterised"];
    let mut picks = HashSet::new();
    for case in named.map(Case::golden).into_iter().chain([Case::new(lone)]) {
        let conflict = &case.conflicts(&EXPLAIN)[0];
        for (index, fix) in conflict["fixes"].as_array().unwrap().iter().enumerate() {
            let pick =
                (1..=2).find(|n| fix.as_str().unwrap().contains(&format!("pick reading {n}")));
            let expected = pick.map_or("REJECT\n".into(), |pick| {
                format!("ACCEPT\n{}\n", conflict["derivations"][pick - 1].as_str().unwrap())
            });
            let outcome = case.edited(&conflict["edits"][index]).scratch.run(
                rmenhir_tests::tool("rmenhir"),
                &["grammar.mly", "--interpret-show-cst"],
                conflict["example"].as_str().unwrap(),
            );
            assert_eq!(outcome.success(), expected, "{fix}");
            picks.extend(pick);
        }
    }
    assert_eq!(picks.len(), 2);
}

#[test]
fn random_grammars_get_valid_trees_and_fixes() {
    let (mut rng, mut proofs, mut fixes) = (fastrand::Rng::with_seed(5), 0, 0);
    let symbols = ["A", "B", "C", "A", "B", "C", "s", "x", "y", "x?", "A?", "B*", "error"];
    for round in 0..90 {
        let mut text = format!(
            "{}\n%token A B C\n{}\n%start <()> s\n%%\n",
            ["", "", "// --lalr", "// --slr", "// --lr0", "// --canonical"][round % 6],
            ["", "%left A", "%nonassoc B\n%right C"][rng.usize(..3)],
        );
        for rule in ["s", "x", "y"] {
            text += &format!("{rule}:\n");
            for _ in 0..rng.usize(1..4) {
                let words: Vec<_> =
                    (0..rng.usize(..4)).filter_map(|_| rng.choice(symbols)).collect();
                text += &format!("  | {} {{}}\n", words.join(" "));
            }
        }
        let case = Case::new(&text);
        let Some(conflicts) = case.try_conflicts(&["--explain", "--explain-budget=5000", "--dump"])
        else {
            continue;
        };
        // A rule that matches nothing has no tree, and precedence can hide productions from the dump.
        let log = case.run(&[]);
        let is_ranked = text.contains("%left") || text.contains("%right");
        if !(log.contains("matches no input") || is_ranked && log.contains("never reduced")) {
            proofs += case.check_derivations(&conflicts);
        }
        for edits in conflicts.iter().flat_map(|conflict| conflict["edits"].as_array().unwrap()) {
            fixes += usize::from(edits[0].is_object());
            case.edited(edits).run(&[]);
        }
    }
    assert!(proofs >= 5 && fixes >= 5, "{proofs} proofs, {fixes} fixes");
}

#[test]
fn an_ambiguity_under_fifteen_levels_is_proved() {
    let mut text = String::from("%token N IF ELSE EOF");
    (0..15).for_each(|level| text += &format!(" OP{level}"));
    text += "\n%start <()> s\n%%\ns: e EOF {}\ne: e0 {} | IF e0 e {} | IF e0 e ELSE e {}\n";
    for level in 0..15 {
        text += &format!(
            "e{level}: e{next} {{}} | e{level} OP{level} e{next} {{}}\n",
            next = level + 1
        );
    }
    let case = Case::new(&(text + "e15: N {} | N N {}\n"));
    let conflicts = case.conflicts(&EXPLAIN);
    assert_eq!((conflicts.len(), case.check_derivations(&conflicts)), (2, 2));
}

#[test]
fn without_a_search_nothing_is_claimed() {
    let case = Case::golden("dangling_else");
    for flags in [&["--dump"][..], &["--explain", "--explain-budget=0"]] {
        let conflicts = case.conflicts(flags);
        assert_eq!((conflicts.len(), case.check_derivations(&conflicts)), (1, 0));
        assert_eq!(conflicts[0]["kind"], "shift/reduce");
        assert_eq!(conflicts[0]["tokens"], serde_json::json!(["ELSE"]));
        assert_eq!(conflicts[0]["fixes"], serde_json::json!([]));
    }
}

#[test]
fn expect_must_give_the_number_of_states() {
    let expecting =
        |name, states| Case::new(&format!("%expect {states}\n{}", Case::golden(name).text));
    assert_eq!(expecting("dangling_else", 1).run(&["--strict"]), "");
    let explained = expecting("dangling_else", 1);
    assert_eq!(explained.run(&["--strict", "--explain"]), "");
    assert!(explained.scratch.read("grammar.conflicts").contains("ambiguous"));
    let log = expecting("dangling_else", 2).run(&[]);
    assert!(log.contains("write `%expect 1`") && log.contains("shift/reduce conflict"), "{log}");
    assert!(expecting("end_of_stream", 0).run(&[]).contains("end-of-stream conflict"));
    assert_eq!(Case::golden("dangling_else").try_run(&["--strict"]), None);
}

#[test]
fn the_explanation_goes_with_the_conflicts() {
    let case = Case::golden("dangling_else");
    let (file, fixed) =
        (case.scratch.path("grammar.conflicts"), "%token A\n%start <()> s\n%%\ns: A {}");
    for flags in [&[][..], &["--explain"]] {
        case.scratch.write("grammar.mly", &case.text);
        let (said, written) = (case.run(&["--explain"]), case.scratch.read("grammar.conflicts"));
        assert_eq!(said, written.rsplit_once("## @").unwrap().0);
        case.scratch.write("grammar.mly", fixed);
        case.run(flags);
        assert!(!file.exists());
    }
    case.scratch.write("grammar.conflicts", "my notes");
    case.run(&[]);
    assert!(file.exists());
}

#[test]
fn the_short_form_is_bounded() {
    let mut text = String::from("%token A EOF");
    (0..300).for_each(|n| text += &format!(" T{n}"));
    text += "\n%start <()> s\n%%\ns:";
    (0..300).for_each(|n| text += &format!("\n | T{n} x{n} A EOF {{}} | T{n} A A {{}}"));
    (0..300).for_each(|n| text += &format!("\nx{n}: A {{}}"));
    let case = Case::new(&text);
    assert_eq!(case.conflicts(&[]).len(), 20);
    assert!(case.run(&[]).contains("280 more conflicts not shown"));
}

#[test]
fn an_example_of_exponential_length_is_not_spelled_out() {
    let mut text =
        String::from("%token A P EOF\n%start <()> s\n%%\ns: e EOF {}\ne: x0 {} | e P e {}\n");
    (0..70).for_each(|n| text += &format!("x{n}: x{next} x{next} {{}}\n", next = n + 1));
    let log = Case::new(&(text + "x70: A {}\n")).run(&EXPLAIN);
    assert!(log.contains("is ambiguous") && log.len() < 5_000, "{log}");
}

#[test]
#[ignore = "needs Menhir's test grammars"]
fn every_ambiguity_claimed_in_real_grammars_holds() {
    let Some(grammars) = menhir_grammars() else { return };
    let mut proofs = 0;
    for path in grammars {
        let case = Case::new(&String::from_utf8_lossy(&std::fs::read(path).unwrap()));
        // A file that is only a part of a grammar is refused.
        if case.try_conflicts(&[]).is_none_or(|conflicts| conflicts.is_empty()) {
            continue;
        }
        // The tests are not optimised, so the full budget is used on request only.
        let budget = if std::env::var_os("FULL_BUDGET").is_some() {
            &[][..]
        } else {
            &["--explain-budget=50000"]
        };
        proofs +=
            case.check_derivations(&case.conflicts(&[&["--explain", "--dump"], budget].concat()));
    }
    assert!(proofs >= 150, "{proofs}");
}
