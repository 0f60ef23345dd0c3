//! `--tree` on grammars as people write them. Random ones are in `random_ahead`.

use rmenhir_tests::{Scratch, assert_golden, root};

#[test]
fn shapes_views_slips_and_a_million_levels() {
    let scratch = Scratch::new();
    for file in std::fs::read_dir(root().join("tests/fixtures/trees")).unwrap().flatten() {
        scratch.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    scratch.rlex(&["lexer.mll"]).success();
    for grammar in ["parser.mly", "names.mly", "ocaml.mly"] {
        scratch.rmenhir(&[grammar, "--tree"]).success();
    }
    assert_golden("trees/outlines.txt", &scratch.compile_and_run(""));
}

#[test]
fn misplaced_names_are_refused() {
    let spec = "%token A B\n%start main\n%%\nmain: option(A A [@node Pair]) B both [@node two words]\n\
        both [@flatten]: A B [@node Both]\n";
    let scratch = Scratch::new();
    scratch.write("g.mly", spec);
    assert_golden("trees/names.txt", &scratch.rmenhir(&["g.mly", "--tree"]).failure());
}
