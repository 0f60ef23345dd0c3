//! The offside rule, in every input mode.
//!
//! A token is one character: `;` for NEWLINE, `{` and `}` for INDENT and DEDENT, `D` for the keyword
//! `def`, `S` for a string and `$` for the end. So is an error: `!` for a dedent to no level, `~` for
//! ambiguous tabs and `?` for the lexer's own. Options come before the `|` of an input.

use rmenhir_tests::Scratch;

const CASES: &[(&str, &str)] = &[
    ("|", "$"),
    ("|\n  \n", "$"),
    ("|a", "a;$"),
    ("|  a\nb\n", "{a;}b;$"),
    ("|a\n b\n  c\nd\n e\n  f", "a;{b;{c;}}d;{e;{f;}}$"),
    ("|a\r\n b\r\n\r\n c\r\n   ", "a;{b;c;}$"),
    ("|a # x\n     # y\n\n b\n# z\n c\n  # w", "a#;#{b;#c;#}$"),
    ("|a \\\n  b \"\n x\"\nc", "abS;c;$"),
    ("spans|a\n  b\nc", "a0..1 ;1..2 {4..4 b4..5 ;5..6 }6..6 c6..7 ;7..7 $7..7"),
    // Tabs and form feeds
    ("|a\n\tb\n\t c\n\td", "a;{b;{c;}d;}$"),
    ("|a\n\tb\n        c\n        d", "a;{b;~c;d;}$"),
    ("|a\n  b\n\tc", "a;{b;~{c;}}$"),
    ("tab 4|a\n\tb\n    c\n  \td", "a;{b;c;d;}$"),
    ("|a\n b\n  \x0C c\n\x0Cd", "a;{b;c;}d;$"),
    // Errors
    ("|a\n    b\n   c\n   d\n    e\nf", "a;{b;!c;d;e;}f;$"),
    ("|a\n    b\n c\n d\ne", "a;{b;!}c;d;e;$"),
    ("|a\n %b\n%\n c", "a;?{b;?c;}$"),
    ("|a:\n    b\n  c:\n    d\n  e\n    f\ng", "a:;{b;!c:;{d;}e;f;}g;$"),
    // Brackets
    ("|a(b\n  c # x\n\n)\nd", "a(bc#);d;$"),
    ("|a\n  b(\nc(\nd)\ne)\n  f", "a;{b(c(d)e);f;}$"),
    ("|a)\nb", "a);b;$"),
    // A closer of the wrong pair is one too many, or stands for the right one
    ("|a(b]\n c)\nd", "a(b]c);d;$"),
    ("|a(b]\n c\nd)", "a(b];{c;}d);$"),
    ("|a([b)\n c)\nd", "a([b)c);d;$"),
    ("|a([b)\n c])\nd", "a([b)c]);d;$"),
    ("lookahead 0|a(b]\n c)", "a(b];{c);}$"),
    // Brackets that are never closed
    ("|a(b:\n c\nd", "a(b:;{c;}d;$"),
    ("|a(b%\n c\nd", "a(b?;{c;}d;$"),
    ("|a(b\n", "a(b;$"),
    ("|a(b\n  def\nc", "a(b;{D;}c;$"),
    ("|a(b def c)", "a(bDc);$"),
    ("|a\n b(c\n  d\n e(\nf)\ng", "a;{b(cd;e(f);}g;$"),
    ("|a(b(\nc)\nd\ndef\ne)", "a(b(c);d;D;e);$"),
    ("|a(\n%b\n%c", "a(?;b;?c;$"),
    ("spans|a(\n\nb", "a0..1 (1..2 ;2..3 b4..5 ;5..5 $5..5"),
    ("lookahead 0|a(\nb\nc\ndef", "a(bc;D;$"),
    ("lookahead 3|a(\nb\nc\nd\ne)\nf", "a(bcde);f;$"),
];

#[test]
fn lines_become_blocks_in_every_input_mode() {
    let scratch = Scratch::new();
    for (name, directive) in [("text.mll", ""), ("bytes.mll", "%bytes"), ("stream.mll", "%stream")]
    {
        scratch.write(name, format!("{directive} {}", include_str!("programs/offside.mll")));
        scratch.rlex(&[name]).success();
    }
    // Tokens wait while a stream's buffer moves on, and no bracket is looked past twice.
    let long = format!("|a\n \"{0}\"(\nb\n\"{0}\"\nc", "x\n".repeat(100_000));
    let (many, stranded) = (format!("|{}", "(\n".repeat(9_999 / 2)), "(;".repeat(9_999 / 2) + "$");
    let cases = [CASES, &[(&long, "a;{S(;}b;S;c;$"), (&many, &stranded)]].concat();
    let inputs: Vec<_> = cases.iter().map(|(input, _)| *input).collect();
    scratch.write("main.rs", include_str!("programs/offside.rs"));
    let output = scratch.compile_and_run(inputs.join("\0"));
    assert_eq!(output.lines().count(), cases.len());
    for ((input, expected), actual) in cases.into_iter().zip(output.lines()) {
        assert_eq!(actual, expected, "{input:.80?}");
    }
}
