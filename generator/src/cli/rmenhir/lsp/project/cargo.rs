//! Reads the calls of `Build` and of the macros in a package, as tokens.

use super::{Recipe, Spec};
use crate::build::SpecKind;
use proc_macro2::{TokenStream, TokenTree};
use rmenhir_common::diagnostic::FrontDoor;
use std::path::{Path, PathBuf};

/// The most files and folders that are looked at for calls of the macros.
const MAX_ENTRIES: usize = 5_000;

enum Atom {
    Word(String),
    Text(String),
    Group(Vec<Atom>),
}

fn atoms(tokens: TokenStream) -> Vec<Atom> {
    let atom = |token| match token {
        TokenTree::Group(group) => Atom::Group(atoms(group.stream())),
        TokenTree::Literal(literal) => match syn::Lit::new(literal) {
            syn::Lit::Str(text) => Atom::Text(text.value()),
            _ => Atom::Word(String::new()),
        },
        other => Atom::Word(other.to_string()),
    };
    tokens.into_iter().map(atom).collect()
}

fn read(text: &str) -> Vec<Atom> {
    let is_small = text.len() <= rmenhir_common::host::rust::MAX_CODE_SIZE;
    is_small.then(|| text.parse().ok()).flatten().map(atoms).unwrap_or_default()
}

/// Shows `visit` each atom, with those after it in its group, in the order of the text.
fn walk<'a>(atoms: &'a [Atom], visit: &mut dyn FnMut(&'a [Atom])) {
    for (index, atom) in atoms.iter().enumerate() {
        visit(&atoms[index..]);
        if let Atom::Group(inside) = atom {
            walk(inside, visit);
        }
    }
}

fn texts(atoms: &[Atom]) -> Vec<&str> {
    let mut texts = Vec::new();
    walk(atoms, &mut |rest| {
        if let Atom::Text(text) = &rest[0] {
            texts.push(text.as_str());
        }
    });
    texts
}

fn kind(name: &str) -> Option<SpecKind> {
    match name {
        "lexer" => Some(SpecKind::Lexer),
        "grammar" | "grammar_files" => Some(SpecKind::Grammar),
        _ => None,
    }
}

pub(super) fn package(spec: &Path) -> Option<&Path> {
    spec.ancestors()
        .skip(1)
        .find(|folder| folder.is_absolute() && folder.join("Cargo.toml").is_file())
}

/// A method is taken to be called on the latest `Build::new()`.
pub(super) fn by_build_script(package: &Path) -> Vec<Spec> {
    let file = |name: &str| std::fs::read_to_string(package.join(name)).unwrap_or_default();
    let manifest = file("Cargo.toml");
    let named = manifest.lines().find_map(|line| {
        line.strip_prefix("build")?.trim().strip_prefix('=')?.split(['"', '\'']).nth(1)
    });
    let script = read(&file(named.unwrap_or("build.rs")));
    let (everywhere, mut recipes) = (texts(&script), Vec::<Recipe>::new());
    walk(&script, &mut |rest| match (rest, recipes.last_mut()) {
        ([Atom::Word(ty), Atom::Word(colon), ..], _) if ty == "Build" && colon == ":" => {
            recipes.push(Recipe::default())
        }
        ([Atom::Word(dot), Atom::Word(name), Atom::Group(arguments), ..], Some(recipe))
            if dot == "." =>
        {
            let Some(kind) = kind(name) else { return recipe.set(name, || texts(arguments).pop()) };
            let files = paths(package, kind, arguments, &everywhere);
            match name.as_str() {
                "grammar_files" => recipe.specs.push((kind, files)),
                _ => recipe.specs.extend(files.into_iter().map(|file| (kind, vec![file]))),
            }
        }
        _ => {}
    });
    recipes.into_iter().flat_map(|recipe| recipe.finish(package, FrontDoor::Build)).collect()
}

/// The specs that the arguments name, or if none, that the script names `everywhere`. A hole such as
/// `{part}` is filled with each string of the script that makes it a file.
fn paths(package: &Path, kind: SpecKind, arguments: &[Atom], everywhere: &[&str]) -> Vec<PathBuf> {
    let is_spec =
        |text: &&str| text.ends_with(if kind == SpecKind::Lexer { ".mll" } else { ".mly" });
    let own = texts(arguments);
    let written = if own.iter().any(is_spec) { &own } else { everywhere };
    let mut paths = Vec::new();
    for text in written.iter().copied().filter(is_spec) {
        let Some(((before, _), (_, after))) = text.split_once('{').zip(text.split_once('}')) else {
            paths.push(text.into());
            continue;
        };
        paths.extend(
            everywhere.iter().map(|filling| PathBuf::from(format!("{before}{filling}{after}"))),
        );
    }
    paths.retain(|path: &PathBuf| package.join(path).is_file());
    paths
}

pub(super) fn by_macros(package: &Path) -> Vec<Spec> {
    let (mut pending, mut specs) =
        (["examples", "tests", "src"].map(|it| package.join(it)).to_vec(), Vec::new());
    for _ in 0..MAX_ENTRIES {
        let Some(path) = pending.pop() else { break };
        pending.extend(path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()));
        let is_rust = path.extension().is_some_and(|it| it == "rs") && path.is_file();
        let text = is_rust.then(|| std::fs::read_to_string(path).ok()).flatten();
        let Some(text) = text.filter(|text| text.contains(".ml")) else { continue };
        walk(&read(&text), &mut |rest| {
            if let [Atom::Word(name), Atom::Word(bang), Atom::Group(arguments), ..] = rest
                && let Some(kind) = kind(name).filter(|_| bang == "!")
            {
                specs.extend(invocation(kind, arguments).finish(package, FrontDoor::Macro));
            }
        });
    }
    specs
}

fn invocation(kind: SpecKind, arguments: &[Atom]) -> Recipe {
    let files =
        texts(arguments).into_iter().filter(|it| it.ends_with(".mly") || it.ends_with(".mll"));
    let mut recipe =
        Recipe { specs: vec![(kind, files.map(Into::into).collect())], ..Recipe::default() };
    walk(arguments, &mut |rest| {
        if let [Atom::Word(name), after @ ..] = rest {
            recipe.set(name, || texts(after.get(..1)?).pop());
        }
    });
    recipe
}
