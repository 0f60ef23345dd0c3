//! `--classify`, `--report`, `--dot` and `--graph`.

use rmenhir_tests::{Scratch, assert_golden, root};

fn scratch(grammar: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("grammar.mly", grammar);
    scratch
}

fn golden(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("tests/golden/conflicts/{name}.mly"))).unwrap()
}

fn classify(grammar: &str) -> String {
    scratch(grammar).rmenhir(&["grammar.mly", "--check", "--classify"]).success()
}

#[test]
fn textbook_grammars_are_in_their_classes() {
    let small = |rules: &str| format!("%token A B EOF\n%start <()> s\n%%\n{rules}");
    for (grammar, expected) in [
        (small("s: A s {} | B EOF {}"), "yes yes yes yes yes"),
        (small("s: l EOF {} l: A {} | l B {}"), "no yes yes yes yes"),
        (small("s: A? B EOF {}"), "yes no yes yes yes"),
        (small("s: x A x B {} | y B y A {} x: {} y: {}"), "yes no no yes yes"),
        (golden("slr_only"), "no no no yes yes"),
        (golden("lalr_only"), "no no no no yes"),
        (golden("lr2"), "no no no no no"),
    ] {
        let text = classify(&grammar);
        let verdicts = text.lines().filter(|line| !line.starts_with(' '));
        let verdicts: Vec<_> = verdicts.map(|line| line.split_once(": ").unwrap().1).collect();
        assert_eq!(verdicts.join(" "), expected, "{grammar}");
        assert_eq!(text.matches(": no\n  ").count(), expected.matches("no").count(), "{text}");
    }
}

#[test]
fn each_no_has_a_witness() {
    assert_golden("conflicts/lalr_only.classes", &classify(&golden("lalr_only")));
    let ranked = "%token N P EOF\n%left P\n%start <()> s\n%%\ns: e EOF {}\ne: N {} | e P e {}";
    assert_golden("conflicts/ranked.classes", &classify(ranked));
}

const MARKUP: &str = r#"%token A "<script>alert(1)</script>" B "\"><!--&amp;\\" EOF
%start <()> s
%%
s: e EOF {}
e: B {} | e A e {} // <script>
"#;

#[test]
fn markup_in_an_alias_stays_text() {
    let scratch = scratch(MARKUP);
    scratch.rmenhir(&["grammar.mly", "--check", "--report"]).success();
    let page = scratch.read("grammar.html");
    assert!(!page.contains("<script>alert") && page.matches("<!--").count() == 1);
    // The page's own two: its data and its code.
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    assert!(page.contains(">&quot;&lt;script&gt;alert(1)&lt;/script&gt;&quot;</text>"));
    let (_, data) = page.split_once(r#"id="automaton">"#).unwrap();
    let data: serde_json::Value =
        serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap();
    assert_eq!(data["symbols"][0][1], "\"<script>alert(1)</script>\"");
    assert!(page.contains("ambiguous") && !page.contains("src=") && !page.contains("http"));
}

#[test]
fn graphs_match_their_golden_files() {
    let scratch = scratch(&golden("parameterised"));
    scratch.rmenhir(&["grammar.mly", "--check", "--dot", "--graph"]).success();
    assert_golden("conflicts/parameterised.dot", &scratch.read("grammar.dot"));
    assert_golden("conflicts/parameterised.graph.dot", &scratch.read("grammar.graph.dot"));
    scratch.rmenhir(&["grammar.mly", "--check", "--graph"]).success();
    assert_eq!(scratch.read("grammar.dot"), scratch.read("grammar.graph.dot"));
}

#[test]
#[ignore = "needs graphviz"]
fn graphviz_reads_the_graphs() {
    let scratch = scratch(MARKUP);
    scratch.rmenhir(&["grammar.mly", "--check", "--dot", "--graph"]).success();
    assert!(scratch.run("dot", &["-Tsvg", "grammar.dot"], "").success().contains("conflict on A"));
    assert!(
        scratch.run("dot", &["-Tsvg", "grammar.graph.dot"], "").success().contains(">e</text>")
    );
}

#[test]
fn the_manual_quotes_real_output() {
    let read = |path: String| std::fs::read_to_string(root().join(path)).unwrap();
    let manual = read("docs/conflicts.md".into());
    for name in [
        "dangling_else.mly",
        "dangling_else.short",
        "dangling_else.full",
        "hidden_operator_and_else.fix",
        "lalr_only.classes",
    ] {
        assert!(
            manual.contains(read(format!("tests/golden/conflicts/{name}")).trim_end()),
            "{name}"
        );
    }
}
