//! One mistake in an action is one error through `--remap`, and that error shows it.

use rmenhir_tests::{Scratch, assert_golden, root, tool};

/// What `--remap` prints about the crate in `scratch`.
fn remap(scratch: &Scratch) -> String {
    let json =
        scratch.compile_with("rustc", &["--emit=metadata", "--error-format=json", "-Awarnings"]);
    scratch.run(tool("rmenhir"), &["--remap"], json.stderr).stdout
}

/// The errors, without the count of them.
fn errors(output: &str) -> Vec<&str> {
    let starts = output.match_indices("error").map(|(at, _)| at);
    let starts: Vec<_> = starts.filter(|&at| at == 0 || output[..at].ends_with('\n')).collect();
    starts.windows(2).map(|pair| &output[pair[0]..pair[1]]).collect()
}

const HEAD: &str = "%{ use crate::*; %}
%token <i64> INT
%token NIL NOT COMMA LB RB EOF
%push
%start <Expr> main
%%
main: e = expr EOF { e }
";

const MISTAKES: [(&str, &str); 7] = [
    (
        "first_action",
        "expr:
  | NIL { Kind::Nil }
  | n = INT { Expr(Kind::Int(n)) }
  | NOT e = expr { Expr(Kind::Not(Box::new(e))) }",
    ),
    (
        "list_for_slice",
        "expr:
  | n = INT { Expr(Kind::Int(n)) }
  | LB all = separated_nonempty_list(COMMA, expr) RB { Expr(Kind::Slice(all)) }",
    ),
    (
        "inside_a_list",
        "expr: LB all = item* RB { Expr(Kind::List(all)) }
item: n = INT { Kind::Int(n) }",
    ),
    (
        "passed_on",
        "expr: kind = kind { Expr(kind) }
kind:
  | NIL { Kind::Nil }
  | NOT e = expr { Kind::Not(Box::new(e)) }
  | n = INT { n }",
    ),
    (
        "one_instance",
        "expr: LB all = many(expr) RB { Expr(Kind::List(all)) } | k = kind { Expr(k) }
kind: NIL { Kind::Nil } | COMMA all = many(INT) RB { all }
many(X): x = X { vec![x] } | all = many(X) x = X { all.push(x); all }",
    ),
    ("library_argument", "expr: all = rev(INT) { Expr(Kind::Int(all.iter().sum())) }"),
    (
        "two_mistakes",
        "expr:
  | NIL { Expr(Kind::Nil) }
  | n = INT { Kind::Int(n) }
  | NOT { true }",
    ),
];

#[test]
fn each_mistake_is_told_once_with_what_settled_the_type() {
    let mut main = "pub struct Expr(Kind);
        pub enum Kind { Nil, Int(i64), Not(Box<Expr>), List(Vec<Expr>), Slice(&'static [Expr]) }
        fn main() {}\n"
        .to_owned();
    let scratch = Scratch::new();
    for (name, rules) in MISTAKES {
        let file = format!("{name}.mly");
        scratch
            .write(&file, format!("{HEAD}{rules}\n"))
            .rmenhir(&[&file, "--unused-tokens"])
            .success();
        main += &format!("mod {name};\n");
    }
    let output = remap(scratch.write("main.rs", main));
    assert_eq!(errors(&output).len(), MISTAKES.len() + 1, "{output}");
    // These depend on whether the standard library's source is installed.
    let lines = output.lines().filter(|line| !line.contains("defined here"));
    assert_golden(
        "type_mistakes.stdout",
        &lines.map(|line| format!("{line}\n")).collect::<String>(),
    );

    let plain = scratch.compile_with("rustc", &["--emit=metadata"]).failure();
    assert!(plain.contains("typed by first_action.mly:9, for want of `%type <…> expr`"), "{plain}");
    assert!(!plain.contains("standard.mly"), "{plain}");
}

/// `action`, which follows `symbols`, with a slip of a kind that people make.
fn spoiled(symbols: &str, action: &str, rng: &mut fastrand::Rng) -> Option<String> {
    let words: Vec<_> = symbols.split_whitespace().collect();
    let bound: Vec<_> =
        words.windows(2).filter(|pair| pair[1] == "=").map(|pair| pair[0]).collect();
    let variable = rng.choice(bound);
    let spoiled = match rng.usize(..8) {
        0 => format!("{action};"),
        1 => format!("Some({{ {action} }})"),
        2 => format!("vec![{{ {action} }}]"),
        3 => variable?.into(),
        4 => action.strip_suffix('?')?.into(),
        5 => action.replacen("Box::new(", "(", 1),
        6 => {
            let (start, arguments) = action.strip_suffix(')')?.rsplit_once('(')?;
            let (first, rest) = arguments.split_once(", ").filter(|_| !arguments.contains(')'))?;
            format!("{start}({rest}, {first})")
        }
        _ => format!("let {0} = &{0}; {action}", variable?),
    };
    (spoiled != action).then_some(spoiled)
}

/// `MISTAKES=200` tries more.
#[test]
#[ignore = "slow"]
fn seeded_mistakes_in_pascal_are_shown_first() {
    let wanted = std::env::var("MISTAKES").map_or(20, |count| count.parse().unwrap());
    let folder = root().join("samples/pascal/src");
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    let (scratch, grammar, limits) = (Scratch::new(), read("parser.mly"), read("limits.rs"));
    // The parser needs only the tree, and the limits that are not the back end's.
    let limits: Vec<_> = limits.lines().filter(|line| !line.contains("backend::")).collect();
    scratch.write("ast.rs", read("ast.rs")).write("limits.rs", limits.join("\n"));
    scratch.write("main.rs", "mod ast;\nmod limits;\nmod parser;\nfn main() {}\n");
    let check = |lines: &[&str]| {
        scratch.write("parser.mly", lines.join("\n")).rmenhir(&["parser.mly"]).success();
        remap(&scratch)
    };
    let lines: Vec<_> = grammar.lines().collect();
    assert_eq!(check(&lines), "");

    let (mut rng, mut counts, mut misses) =
        (fastrand::Rng::with_seed(17), Vec::new(), String::new());
    let rules = lines.iter().position(|&line| line == "%%").unwrap();
    while counts.len() < wanted {
        let at = rng.usize(rules..lines.len());
        let (others, last) = lines[at].split_at(lines[at].rfind("| ").unwrap_or(0));
        let parts = last.strip_suffix(" }").and_then(|it| it.split_once("{ "));
        let Some((symbols, action)) = parts else { continue };
        let Some(action) = spoiled(symbols, action, &mut rng) else { continue };
        let line = format!("{others}{symbols}{{ {action} }}");
        let output = check(&[&lines[..at], &[&line], &lines[at + 1..]].concat());
        let errors = errors(&output);
        // Some slips are harmless.
        let Some(first) = errors.first() else { continue };
        counts.push(errors.len());
        let is_shown =
            first.lines().any(|it| it.trim_start().starts_with(&format!("{} |", at + 1)));
        if errors.len() > 3 || !is_shown || output.contains("parser.rs") {
            misses += &format!("MISS at line {}: {line}\n{output}\n", at + 1);
        }
    }
    println!("errors for each mistake: {counts:?}");
    assert!(misses.is_empty(), "{misses}");
}
