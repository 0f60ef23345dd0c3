//! The examples of the README and the manual.
#![cfg(unix)]

macro_rules! pages {
    ($($name:ident: $page:literal,)*) => {$(
        #[test]
        fn $name() {
            let target = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates");
            rmenhir_tests::manual::check_page($page, &target);
        }
    )*};
}

pages! {
    readme: "README.md",
    tutorial: "docs/tutorial.md",
    lexers: "docs/lexers.md",
    grammars: "docs/grammars.md",
    commands: "docs/commands.md",
    errors: "docs/errors.md",
    samples: "docs/samples.md",
    migrating: "docs/migrating.md",
    rewriting: "docs/rewriting.md",
}
