//! Users check generated code in, so what a release wrote must run with every compatible runtime.
//! Each folder in `released/` has that release's output, and is never regenerated.

use rmenhir_tests::{Scratch, root};

const MAIN: &str = r#"
mod code;
mod lexer;
mod table;
use rmenhir_runtime::Lexbuf;

fn main() {
    let text = "1 plus 2 #three# and é; 4 5; ? ; 6;";
    println!("{:?}", code::main(lexer::token, &mut Lexbuf::new(text)).unwrap());
    println!("{:?}", table::main(lexer::token, &mut Lexbuf::new(text)).unwrap());
}"#;

#[test]
fn code_from_earlier_releases_still_runs() {
    for release in std::fs::read_dir(root().join("tests/released")).unwrap() {
        let (folder, scratch) = (release.unwrap().path(), Scratch::new());
        for name in ["code.rs", "lexer.rs", "table.rs"] {
            scratch.write(name, std::fs::read(folder.join(name)).unwrap());
        }
        let printed = scratch.write("main.rs", MAIN).compile_and_run("");
        assert_eq!(printed, "[Ok(3), Err(29), Err(33), Ok(6)]\n".repeat(2), "{folder:?}");
    }
}
