//! Seeded random specs in every input mode, and through ocamllex, against the naive matcher.
//!
//! `LEXER_SEED` picks other specs.

use crate::model::{NAMES, Rule};
use fastrand::Rng;
use rmenhir_tests::Scratch;

const RULES: usize = 40;
const INPUTS: usize = 40;

pub struct Trial {
    pub bytes: bool,
    pub rules: Vec<Rule>,
    pub inputs: Vec<Vec<char>>,
}

pub fn seed() -> u64 {
    std::env::var("LEXER_SEED").map_or(1, |seed| seed.parse().unwrap())
}

impl Trial {
    fn new(bytes: bool) -> Trial {
        let rng = &mut Rng::with_seed(2 * seed() + u64::from(bytes));
        let alphabet: &[char] = if bytes {
            &['a', 'b', ' ', 'A', '\u{FF}']
        } else {
            &['a', 'b', ' ', 'A', 'é', '€', '😀']
        };
        let rules = (0..RULES).map(|_| Rule::random(rng, alphabet)).collect();
        // Long inputs reach the vector scans.
        let input = |index| {
            let length = if index % 10 == 9 { 22 } else { index % 10 };
            let used = rng.usize(2..=alphabet.len());
            (0..length).map(|_| alphabet[rng.usize(..used)]).collect()
        };
        Trial { bytes, rules, inputs: (0..INPUTS).map(input).collect() }
    }

    /// Adds half as many rules again, with trailing contexts.
    fn with_contexts(mut self) -> Trial {
        let rng = &mut Rng::with_seed(seed() + if self.bytes { 1 << 32 } else { 1 << 33 });
        let alphabet = ['a', 'b', ' ', 'é'];
        for _ in 0..RULES / 2 {
            let mut rule = Rule::random(rng, &alphabet);
            rule.add_contexts(rng, &alphabet, true);
            self.rules.push(rule);
        }
        self
    }

    fn encoder(&self) -> fn(&[char]) -> Vec<u8> {
        match self.bytes {
            true => |text| text.iter().map(|&character| character as u8).collect(),
            false => |text| String::from_iter(text).into_bytes(),
        }
    }

    /// `action` is given the number of a clause, and each binding's name and type.
    fn spec(
        &self,
        result: &str,
        action: impl Fn(usize, Vec<(&str, (bool, bool))>) -> String,
    ) -> String {
        let mut text = String::new();
        for (number, rule) in self.rules.iter().enumerate() {
            let (keyword, kind) = (
                if number == 0 { "rule" } else { "and" },
                if rule.shortest { "shortest" } else { "parse" },
            );
            text += &format!("{keyword} r{number} {result} = {kind}\n");
            for (index, clause) in rule.clauses.iter().enumerate() {
                let bindings = (0..NAMES.len())
                    .filter_map(|name| Some((NAMES[name], clause.pattern.binding(name)?)));
                let action = if clause.skips {
                    format!("r{number}(lexbuf)")
                } else {
                    action(index, bindings.collect())
                };
                text += &format!("  | {} {{ {action} }}\n", clause.pattern.text());
            }
        }
        text
    }

    pub fn input_lines(&self) -> Vec<u8> {
        self.inputs.iter().flat_map(|input| [self.encoder()(input), vec![b'\n']].concat()).collect()
    }

    /// `output` has a line for each rule and input, with a `;` after each result.
    pub fn check(&self, output: &str) {
        let mut lines = output.lines();
        for rule in &self.rules {
            for input in &self.inputs {
                let expected = rule.expected(input, self.encoder());
                let actual: Vec<_> = lines.next().unwrap().split_terminator(';').collect();
                let agree = actual.len() == expected.len()
                    && expected.iter().zip(&actual).all(|(allowed, line)| allowed.contains(*line));
                let clauses: Vec<_> = rule
                    .clauses
                    .iter()
                    .map(|clause| (clause.pattern.text(), clause.skips))
                    .collect();
                assert!(
                    agree,
                    "{clauses:?}\nshortest: {}\n{input:?}\n{expected:?}\n{actual:?}",
                    rule.shortest
                );
            }
        }
    }

    /// The program checks that streams agree with memory, for every size of chunk.
    pub fn run_rlex(&self) -> String {
        let (symbol, text) = if self.bytes { ("u8", "&[u8]") } else { ("char", "&str") };
        let rules = self.spec("-> String", |clause, bindings| {
            let shown = bindings.iter().map(|&(name, (single, optional))| {
                let ty = if single { symbol } else { text };
                format!(
                    " + &<{}>::show({name})",
                    if optional { format!("Option<{ty}>") } else { ty.to_owned() }
                )
            });
            format!("String::from(\"clause{clause}\"){}", shown.collect::<String>())
        });
        let (scratch, bytes) = (Scratch::new(), if self.bytes { "%bytes" } else { "" });
        for (name, directive) in [("memory.mll", ""), ("stream.mll", "%stream")] {
            scratch.write(name, format!("{bytes} {directive} {{ use crate::Show; }}\n{rules}"));
            scratch.rlex(&[name]).success();
        }
        let open = if self.bytes {
            "Lexbuf::from_bytes(input)"
        } else {
            "Lexbuf::new(std::str::from_utf8(input).unwrap())"
        };
        let list: String = (0..self.rules.len()).map(|number| format!("r{number} ")).collect();
        let main =
            format!("{}\ndrive!(input => {open}; {list});", include_str!("programs/drive.rs"));
        scratch.write("main.rs", main).compile_and_run(self.input_lines())
    }
}

#[test]
fn text_agrees_with_the_naive_matcher() {
    let trial = Trial::new(false).with_contexts();
    trial.check(&trial.run_rlex());
}

#[test]
fn bytes_agree_with_the_naive_matcher() {
    let trial = Trial::new(true).with_contexts();
    trial.check(&trial.run_rlex());
}

/// The specs and inputs are those of the test above without trailing context, so ocamllex and rlex agree on clauses, on
/// spans, and on bindings where these are unambiguous.
#[test]
#[ignore = "needs ocamllex and ocaml"]
fn ocamllex_agrees_with_the_naive_matcher() {
    let trial = Trial::new(true);
    let rules = trial.spec("", |clause, bindings| {
        let shown = bindings.iter().map(|(name, _)| format!(" ^ show (Obj.repr {name})"));
        format!("\"clause{clause}\"{}", shown.collect::<String>())
    });
    // Values of any type are shown, since ocamllex makes some options that are never `None`.
    let header = r#"
        let hex = String.fold_left (fun text c -> Printf.sprintf "%s%02x" text (Char.code c)) " ="
        let rec show value =
          if value == Obj.repr None then " none"
          else if Obj.is_int value then hex (String.make 1 (Obj.obj value))
          else if Obj.tag value = Obj.string_tag then hex (Obj.obj value)
          else show (Obj.field value 0)"#;
    let list: String = (0..RULES).map(|number| format!("r{number}; ")).collect();
    let trailer = r#"
        let rec drive rule (b : Lexing.lexbuf) =
          let result = try rule b with Failure _ ->
            b.lex_curr_pos <- min (b.lex_start_pos + 1) b.lex_buffer_len; "error" in
          Printf.printf "%d %d %s;" b.lex_start_pos b.lex_curr_pos result;
          if b.lex_curr_pos > b.lex_start_pos then drive rule b else print_newline ()
        let rec lines () = match input_line stdin with line -> line :: lines () | exception End_of_file -> []
        let inputs = lines ()
        let () = List.iter (fun rule -> List.iter (fun line -> drive rule (Lexing.from_string line)) inputs)"#;
    let scratch = Scratch::new();
    scratch.write("peer.mll", format!("{{{header}}}\n{rules}{{{trailer} [{list}]}}"));
    scratch.run("ocamllex", &["-q", "peer.mll"], "").success();
    trial.check(&scratch.run("ocaml", &["-w", "-a", "peer.ml"], trial.input_lines()).success());
}
