//! Real clients.

use rmenhir_tests::{Scratch, root, run, tool};
use std::process::Command;

#[test]
#[ignore = "needs neovim"]
fn neovim_sees_a_conflict_mends_it_and_renames_a_token() {
    let scratch = Scratch::new();
    let grammar = "/* 😀 */ %token INT PLUS EOF\n%start <()> main\n%%\nmain: sum EOF {}\nsum: INT {} | sum PLUS sum {}\n";
    scratch.write("parser.mly", grammar).write("lexer.mll", "rule token = parse '+' { PLUS }\n");
    std::fs::create_dir(scratch.path("bin")).unwrap();
    std::os::unix::fs::symlink(tool("rmenhir"), scratch.path("bin/rmenhir")).unwrap();
    let path = format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap());
    let mut neovim = Command::new("nvim");
    neovim
        .args(["--headless", "-n", "-i", "NONE", "-u"])
        .arg(root().join("editors/neovim/rmenhir.lua"));
    neovim.args(["parser.mly", "-S"]).arg(root().join("tests/tests/editor/neovim.lua"));
    for name in ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(name, scratch.path("home"));
    }
    run(neovim.env("PATH", path).current_dir(scratch.path("")), "").success();
    let mended = scratch.read("parser.mly");
    assert_eq!(mended.replace("%left ADD\n", ""), grammar.replace("PLUS", "ADD"));
    assert!(mended.contains("%left ADD\n"), "{mended}");
    assert_eq!(scratch.read("lexer.mll"), "rule token = parse '+' { ADD }\n");
}
