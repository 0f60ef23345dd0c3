//! Gives the commands mutants of real specs. Whatever the spec, they must succeed or report an
//! error, and the code that they write must compile. `docs/self-hosting.md` tells how to run longer.

mod exercise;
mod mutate;

use exercise::{Crash, exercise, run};
use fastrand::Rng;
use mutate::{Reach, mutate};
use rmenhir_tests::{Outcome, Scratch, root};
use std::path::{Path, PathBuf};

const UNTYPED: [&str; 2] = ["tests/fixtures/fuzz/untyped.mly", "tests/fixtures/fuzz/untyped.mll"];
const SAMPLES: [&str; 4] = [
    "samples/calc/src/parser.mly",
    "samples/calc/src/lexer.mll",
    "samples/json/src/parser.mly",
    "samples/json/src/lexer.mll",
];
/// Larger specs take long unoptimised, and have little that small ones lack.
const MAX_SPEC_SIZE: u64 = 12_000;
/// The edits that are tried for each seed.
const EDITS: usize = 12;

struct Spec {
    /// The name under which its mutants are run.
    name: &'static str,
    text: String,
}

impl Spec {
    fn load(path: &Path) -> Spec {
        let name = if path.extension().unwrap() == "mll" { "spec.mll" } else { "spec.mly" };
        Spec { name, text: String::from_utf8_lossy(&std::fs::read(path).unwrap()).into() }
    }

    fn is_lexer(&self) -> bool {
        self.name == "spec.mll"
    }
}

fn specs_in(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() && !path.ends_with("target") {
            specs_in(&path, found);
        } else if path.extension().is_some_and(|end| end == "mll" || end == "mly")
            && path.metadata().unwrap().len() <= MAX_SPEC_SIZE
        {
            found.push(path);
        }
    }
}

/// Some of the repository's specs, and all those in the folders of `FUZZ_CORPUS`.
fn corpus() -> Vec<Spec> {
    let mut paths = Vec::from_iter(UNTYPED.iter().chain(&SAMPLES).map(|path| root().join(path)));
    if let Some(folders) = std::env::var_os("FUZZ_CORPUS") {
        std::env::split_paths(&folders)
            .for_each(|folder| specs_in(&root().join(folder), &mut paths));
    }
    paths.sort();
    paths.iter().map(|path| Spec::load(path)).collect()
}

/// Edits a spec several times, and undoes each edit that leads to an error. Leaves the result in
/// `scratch`, and says whether any edit remains.
fn evolve(
    rng: &mut Rng,
    scratch: &Scratch,
    spec: &Spec,
    mut edit: impl FnMut(&mut Rng, &str) -> String,
) -> Result<bool, Crash> {
    let mut text = spec.text.clone();
    for _ in 0..EDITS {
        let mutant = edit(rng, &text);
        if run(scratch.write(spec.name, &mutant), spec.name, "--check", "")?.is_some() {
            text = mutant;
        }
    }
    scratch.write(spec.name, &text);
    Ok(text != spec.text)
}

/// Runs `trial` for each seed. It says whether its mutant went all the way.
fn fuzz<'a>(
    default_count: u64,
    mut trial: impl FnMut(&mut Rng, &Scratch) -> (&'a Spec, Result<bool, Crash>),
) {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, count) = (number("FUZZ_SEED", 0), number("FUZZ_SEEDS", default_count));
    let (scratch, mut complete, mut failures) = (Scratch::new(), 0, 0);
    for seed in first..first + count {
        match trial(&mut Rng::with_seed(seed), &scratch) {
            (_, Ok(is_complete)) => complete += u64::from(is_complete),
            (spec, Err(Crash(what))) => {
                let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
                let kept = folder.join(format!("fuzz-{seed}-{}", spec.name));
                std::fs::copy(scratch.path(spec.name), &kept).unwrap();
                eprintln!("{}: {what}", kept.display());
                failures += 1;
            }
        }
    }
    eprintln!("{complete} of {count} seeds gave a mutant that was accepted");
    assert_eq!(failures, 0);
    assert!(complete >= count / 4, "too few mutants get past the first checks");
}

#[test]
fn no_mutant_makes_a_command_panic_or_hang() {
    let (lexers, grammars): (Vec<Spec>, Vec<Spec>) = corpus().into_iter().partition(Spec::is_lexer);
    fuzz(25, |rng, scratch| {
        let specs = if rng.u8(..3) == 0 { &lexers } else { &grammars };
        let [spec, donor] = [(); 2].map(|()| rng.choice(specs).unwrap());
        let edit = |rng: &mut Rng, text: &str| {
            mutate(rng, text, &donor.text, spec.is_lexer(), Reach::Everything)
        };
        let outcome = evolve(rng, scratch, spec, edit);
        (spec, outcome.and_then(|is_new| exercise(rng, scratch, spec.name).map(|()| is_new)))
    });
}

/// Grammars are compiled with `--cst`, or else with actions that fit any grammar.
#[test]
fn the_code_for_a_mutant_compiles() {
    let grammars: Vec<Spec> = corpus().into_iter().filter(|spec| !spec.is_lexer()).collect();
    let [grammar, lexer] = UNTYPED.map(|path| Spec::load(&root().join(path)));
    fuzz(9, |rng, scratch| {
        let backend = rng.choice(["--code", "--table"]).unwrap();
        let (spec, flags) = match rng.u8(..3) {
            0 => (&lexer, String::new()),
            1 => (&grammar, backend.to_owned()),
            _ => (rng.choice(&grammars).unwrap(), format!("{backend} --cst")),
        };
        let edit = |rng: &mut Rng, text: &str| {
            let mutant = mutate(rng, text, "", spec.is_lexer(), Reach::NotHostCode);
            let fits = flags.contains("--cst") || signatures(&mutant) == signatures(text);
            if fits { mutant } else { text.to_owned() }
        };
        (spec, evolve(rng, scratch, spec, edit).and_then(|_| compile(rng, scratch, spec, &flags)))
    });
}

/// A hint for each, sought among all the others, would take quadratic time.
#[test]
fn many_undefined_names_are_refused_promptly() {
    let definitions: String = (0..20_000).map(|n| format!("let a{n:05} = b{n:05}\n")).collect();
    let scratch = Scratch::new();
    scratch.write("spec.mll", definitions + "rule t -> () = parse _ {}");
    assert!(matches!(run(&scratch, "spec.mll", "--check", ""), Ok(None)));
}

#[test]
#[ignore = "needs several seconds"]
fn an_automaton_that_takes_cubic_work_is_refused() {
    let rules = format!("a: {} | B {{}}\nb: a {{}}", "b ".repeat(1_000));
    let scratch = Scratch::new();
    scratch.write("spec.mly", format!("%token B\n%start <()> a\n%%\n{rules}"));
    assert!(scratch.rmenhir(&["spec.mly", "--check"]).failure().contains("automaton is too large"));
}

/// Says whether there was code to compile.
fn compile(rng: &mut Rng, scratch: &Scratch, spec: &Spec, flags: &str) -> Result<bool, Crash> {
    if spec.is_lexer() {
        let mode = rng.choice(["", "%bytes ", "%stream ", "%bytes %stream "]).unwrap();
        scratch.write(spec.name, mode.to_owned() + &scratch.read(spec.name));
    }
    if run(scratch, spec.name, &format!("{flags} -o main.rs"), "")?.is_none() {
        return Ok(false);
    }
    let check = ["--crate-type=lib", "--emit=metadata", "--cap-lints=allow"];
    let Outcome { status, stderr, .. } = scratch.compile_with("rustc", &check);
    if status == Some(0) { Ok(true) } else { Err(Crash(format!("{flags}: {stderr:.800}"))) }
}

/// The lines of an untyped spec that its actions rely on: those with types, and rules' headings.
fn signatures(spec: &str) -> Vec<&str> {
    let has_type = |line: &&str| line.starts_with('%') && line.contains('<');
    let is_heading = |line: &&str| line.starts_with("rule") || line.starts_with("and");
    spec.lines().filter(|line| has_type(line) || is_heading(line)).collect()
}
