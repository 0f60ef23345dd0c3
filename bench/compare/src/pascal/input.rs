//! One long Pascal program. Its syntax is right, and it means nothing.
//!
//! It is a list of procedures and functions with `const` and `var` sections. One routine in eight
//! has its keywords in capitals.

use fastrand::Rng;

const NOUNS: &str = "count index total value node next item buffer length result left right \
    key table line token symbol offset width input order data error found temp first last \
    format record_size end_mark door type_id program_name";
const PROSE: &str = "the a of to is this next list entry must be when empty we check update \
    pointer before after each loop keeps sorted table returns first free slot";

pub fn generate(rng: &mut Rng, size: usize) -> String {
    let nouns: Vec<&str> = NOUNS.split(' ').collect();
    let mut names = Vec::from(["i", "j", "k", "n", "x", "p", "ch"].map(String::from));
    for _ in 0..300 {
        let [head, tail] = [(); 2].map(|()| nouns[rng.usize(..nouns.len())]);
        let compound = format!("{head}{}{}", tail[..1].to_uppercase(), &tail[1..]);
        names.push(if rng.bool() { head.to_owned() } else { compound });
    }
    let mut writer = Writer { rng, names, prose: PROSE.split(' ').collect(), capitals: false };
    let mut text = "program bench(input, output);\n\n".to_owned();
    while text.len() < size {
        text += &writer.routine();
    }
    text + &writer.block(2, "") + ".\n"
}

struct Writer<'a> {
    rng: &'a mut Rng,
    names: Vec<String>,
    prose: Vec<&'static str>,
    capitals: bool,
}

impl Writer<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn list(
        &mut self,
        most: usize,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.rng.usize(1..=most)).map(|_| item(self)).collect::<Vec<_>>().join(separator)
    }

    /// Fills in a template: `N` is a name, `V` a variable, `E` an expression, `C` a condition, `A`
    /// arguments, `T` a type, `I` an integer and `W` some words. Its letters are keywords.
    fn fill(&mut self, template: &str, depth: u32) -> String {
        let part = |character: char| match character {
            'N' => {
                // Short names are the most used.
                let bound = self.rng.usize(1..=self.names.len());
                let index = if self.rng.u8(..4) == 0 { bound % 7 } else { self.rng.usize(..bound) };
                self.names[index].clone()
            }
            'V' => self.one_of(&["N", "N", "N", "N", "N", "N[E]", "N.N", "N^.N"], 0),
            'E' if depth == 0 => self.one_of(&["N", "N", "I"], 0),
            'E' => self.one_of(
                &[
                    "V",
                    "V",
                    "V",
                    "V",
                    "I",
                    "I",
                    "E + E",
                    "E - E",
                    "E * E",
                    "E div I",
                    "E mod N",
                    "(E + E) / I.I",
                    "N(A)",
                ],
                depth - 1,
            ),
            'C' => self.one_of(
                &[
                    "E = E",
                    "E < E",
                    "E >= E",
                    "V <> nil",
                    "not V",
                    "(E > E) and (V <= E)",
                    "V or (N = 'W')",
                ],
                1,
            ),
            'A' => self.list(3, ", ", |writer| writer.fill("E", depth)),
            'T' if self.rng.u8(..5) == 0 => self.one_of(&["array [1..I] of N", "^N"], 0),
            'T' => self.pick(&["integer", "integer", "real", "boolean", "char"]).to_owned(),
            'I' => {
                let bound = [2, 10, 10, 100, 1000][self.rng.usize(..5)];
                self.rng.u32(..bound).to_string()
            }
            'W' => self.list(3 + 4 * depth as usize, " ", |writer| {
                writer.prose[writer.rng.usize(..writer.prose.len())].to_owned()
            }),
            _ if self.capitals => character.to_ascii_uppercase().to_string(),
            _ => character.to_string(),
        };
        template.chars().map(part).collect()
    }

    fn one_of(&mut self, templates: &[&'static str], depth: u32) -> String {
        let template = self.pick(templates);
        self.fill(template, depth)
    }

    fn routine(&mut self) -> String {
        self.capitals = self.rng.u8(..8) == 0;
        let parameters =
            self.list(3, "; ", |writer| writer.one_of(&["N: N", "N, N: N", "var N: N"], 0));
        let (head, tail) =
            if self.rng.bool() { ("procedure N", ";\n") } else { ("function N", ": N;\n") };
        [
            self.one_of(&["(* W.\n   W. *)\n", "{ W }\n", ""], 3),
            format!("{}({parameters}){}", self.fill(head, 0), self.fill(tail, 0)),
            self.one_of(&["const\n  N = I;\n", "", ""], 0),
            self.fill("var\n", 0),
            self.list(4, "", |writer| {
                writer.one_of(&["  N: T;\n", "  N, N: T;\n", "  N: T; { W }\n"], 1)
            }),
            self.block(3, ""),
            ";\n\n".to_owned(),
        ]
        .concat()
    }

    fn statements(&mut self, depth: u32, indent: &str) -> String {
        let inner = format!("{indent}  ");
        self.list(2 + 2 * depth as usize, ";\n", |writer| {
            let comment = match writer.rng.u8(..8) {
                0 => writer.fill(&format!("{inner}{{ W }}\n"), 2),
                _ => String::new(),
            };
            format!("{comment}{inner}{}", writer.statement(depth, &inner))
        })
    }

    fn block(&mut self, depth: u32, indent: &str) -> String {
        let body = self.statements(depth, indent);
        format!("{}\n{body}\n{indent}{}", self.fill("begin", 0), self.fill("end", 0))
    }

    /// What a `then` or a `do` governs.
    fn body(&mut self, depth: u32, indent: &str) -> String {
        match self.rng.bool() {
            true => format!("\n{indent}{}", self.block(depth - 1, indent)),
            false => format!("\n{indent}  {}", self.statement(0, indent)),
        }
    }

    fn statement(&mut self, depth: u32, indent: &str) -> String {
        match if depth == 0 { 0 } else { self.rng.u8(..16) } {
            0..10 => {
                self.one_of(&["V := E", "V := E", "V := E", "N := N + 1", "N(A)", "N('W', N)"], 2)
            }
            10..13 => {
                let heads = [
                    "if C then",
                    "while C do",
                    "for N := I to E do",
                    "for N := E downto 1 do",
                    "with V do",
                ];
                self.one_of(&heads, 1) + &self.body(depth, indent)
            }
            13..15 => {
                let (then, otherwise) = (self.fill("if C then", 1), self.fill("else", 0));
                format!(
                    "{then}{}\n{indent}{otherwise}{}",
                    self.body(depth, indent),
                    self.body(depth, indent)
                )
            }
            _ => {
                let (head, tail) = (self.fill("repeat", 0), self.fill("until C", 1));
                format!("{head}\n{}\n{indent}{tail}", self.statements(depth - 1, indent))
            }
        }
    }
}
