//! The examples of the README and the manual.
#![cfg(unix)]

macro_rules! pages {
    ($($name:ident: $page:literal,)*) => {$(
        #[test]
        fn $name() {
            rmenhir_tests::manual::check_page($page, &rmenhir_tests::crates_target());
        }
    )*};
}

pages! {
    readme: "README.md",
    tutorial: "docs/tutorial.md",
    lexers: "docs/lexers.md",
    grammars: "docs/grammars.md",
    interface: "docs/interface.md",
    recipes: "docs/recipes.md",
    commands: "docs/commands.md",
    errors: "docs/errors.md",
    repair: "docs/repair.md",
    glr: "docs/glr.md",
    trees: "docs/trees.md",
    python: "docs/python.md",
    samples: "docs/samples.md",
    miniml: "docs/miniml.md",
    minijava: "docs/minijava.md",
    migrating: "docs/migrating.md",
    rewriting: "docs/rewriting.md",
}

#[test]
#[ignore = "slow"]
fn readme_with_cargo_building_its_samples() {
    let text = std::fs::read_to_string(rmenhir_tests::root().join("README.md")).unwrap();
    rmenhir_tests::manual::check_text("README.md", &text, &rmenhir_tests::crates_target());
}
