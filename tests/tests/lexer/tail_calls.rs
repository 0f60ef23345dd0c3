//! Seeded random actions, against a model of what the manual says of calls in tail position.

use fastrand::Rng;
use rmenhir_tests::Scratch;

const PAIRS: usize = 25;
const LETTERS: [char; 4] = ['a', 'b', 'c', 'd'];

const HEADER: &str = r#"{
use rmenhir_runtime::{Error, Lexbuf};
struct Noisy { id: usize, text: String }
impl Noisy { fn view(&self) -> &str { &self.text } }
impl Drop for Noisy { fn drop(&mut self) { print!("drop{} ", self.id) } }
fn noisy(id: usize) -> Noisy { Noisy { id, text: "t".repeat(id % 5) } }
fn quiet() -> (u8, u8) { (0, 0) }
fn touch<T>(_: &T) {}
fn impostor(_: &mut Lexbuf<'_>, n: usize, _: &str) -> Result<usize, Error> { print!("impostor "); Ok(n + 77) }
}
rule leaf(n: usize, s: &str) -> usize = parse "" { print!("leaf "); n + s.len() }
"#;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Noisy,
    /// It has no destructor.
    Quiet,
    /// It hides a rule.
    Impostor,
}

struct Local {
    name: String,
    kind: Kind,
    mentioned: bool,
}

#[derive(Clone, Copy)]
enum Callee {
    /// One of the pair, which lead back to each other.
    Rule(usize),
    Leaf,
    Impostor,
}

enum Step {
    Bind(usize),
    Block(Vec<Step>),
    /// The first branch is taken if `n` is a multiple of the number.
    If(usize, Vec<Step>, Vec<Step>),
    Value,
    /// With the local that its argument borrows.
    Call(Callee, Option<usize>),
}

struct Writer {
    random: Rng,
    pair: usize,
    locals: Vec<Local>,
    scope: Vec<usize>,
    text: String,
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn resolve(&self, name: &str) -> Option<usize> {
        self.scope.iter().copied().rfind(|&id| self.locals[id].name == name)
    }

    /// A new local, its name and its value.
    fn bind(&mut self) -> (Step, String, String) {
        let id = self.locals.len();
        let name = self.pick(&["x", "y", "_g"]).to_owned();
        let (kind, name, value) = match self.random.u8(..12) {
            0 => (Kind::Impostor, format!("r{}_{}", self.pair, id % 2), "impostor".to_owned()),
            1..4 => (Kind::Quiet, name, self.pick(&["quiet()", "n + 1", "s.trim()"]).to_owned()),
            _ => (Kind::Noisy, name, format!("noisy({id})")),
        };
        self.locals.push(Local { name: name.clone(), kind, mentioned: false });
        self.scope.push(id);
        (Step::Bind(id), name, value)
    }

    fn mention(&mut self, wanted: impl Fn(Kind) -> bool) -> Option<(usize, String)> {
        let name = self.pick(&["x", "y", "_g"]);
        let id = self.resolve(name).filter(|&id| wanted(self.locals[id].kind))?;
        self.locals[id].mentioned = true;
        Some((id, name.to_owned()))
    }

    fn statement(&mut self, depth: usize) -> Option<Step> {
        match self.random.u8(..if depth == 0 { 8 } else { 10 }) {
            0..3 => {
                let (step, name, value) = self.bind();
                let form = self.pick(&[
                    "let N = V; ",
                    "let (N, _) = (V, 0); ",
                    "let Some(N) = Some(V) else { panic!() }; ",
                ]);
                self.text += &form.replace('N', &name).replace('V', &value);
                Some(step)
            }
            3..7 => {
                let (_, name) = self.mention(|_| true)?;
                let form = self.pick(&[
                    "touch(&N); ",
                    "assert!(size_of_val(&N) > 0); ",
                    "(|| touch(&N))(); ",
                ]);
                self.text += &form.replace('N', &name);
                None
            }
            7 => {
                self.text += "(|x: u8, _g: u8| x + _g)(0, 0); ";
                None
            }
            8 => Some(Step::Block(self.block(depth - 1, |_, _| Vec::new()))),
            _ => {
                let every = self.random.usize(2..4);
                self.text += &format!("if n % {every} == 0 ");
                Some(Step::If(
                    every,
                    self.block(depth - 1, |writer, _| vec![writer.call(true)]),
                    Vec::new(),
                ))
            }
        }
    }

    fn block(&mut self, depth: usize, end: fn(&mut Self, usize) -> Vec<Step>) -> Vec<Step> {
        let mark = self.scope.len();
        self.text += "{ ";
        let mut steps: Vec<_> =
            (0..self.random.usize(..5)).filter_map(|_| self.statement(depth)).collect();
        steps.extend(end(self, depth));
        self.text += "} ";
        self.scope.truncate(mark);
        steps
    }

    fn tail(&mut self, depth: usize) -> Vec<Step> {
        let mark = self.scope.len();
        match self.random.u8(..if depth == 0 { 8 } else { 16 }) {
            0 => {
                self.text += "n * 2 ";
                vec![Step::Value]
            }
            1..8 => {
                let returns = self.random.u8(..3) == 0;
                vec![self.call(returns)]
            }
            8..11 => {
                let every = self.random.usize(2..4);
                self.text += &format!("if n % {every} == 0 ");
                let first = self.block(depth - 1, Self::tail);
                self.text += "else ";
                vec![Step::If(every, first, self.block(depth - 1, Self::tail))]
            }
            form => {
                let (bind, name, value) = self.bind();
                let (open, close) = match form {
                    11 => (format!("if let Some({name}) = Some({value}) "), "else { panic!() } "),
                    12 => {
                        (format!("match Some({value}) {{ Some({name}) =>"), ", None => panic!() } ")
                    }
                    _ => (format!("match {value} {{ {name} =>"), "} "),
                };
                self.text += &open;
                let in_block = form == 11 || self.random.bool();
                let rest =
                    if in_block { self.block(depth - 1, Self::tail) } else { self.tail(depth - 1) };
                self.text += close;
                self.scope.truncate(mark);
                std::iter::once(bind).chain(rest).collect()
            }
        }
    }

    fn call(&mut self, returns: bool) -> Step {
        let side = self.random.usize(..2);
        let rule = format!("r{}_{side}", self.pair);
        let (callee, name) = match self.resolve(&rule) {
            _ if self.random.u8(..8) == 0 => (Callee::Leaf, "leaf".to_owned()),
            Some(_) => (Callee::Impostor, rule),
            None => (Callee::Rule(side), rule),
        };
        let borrowed =
            self.random.bool().then(|| self.mention(|kind| kind == Kind::Noisy)).flatten();
        let argument = match &borrowed {
            Some((_, local)) => self
                .pick(&[
                    "&N.text",
                    "N.view()",
                    "N.text.as_str()",
                    "&N.text[..]",
                    "{ let v = N.view(); v }",
                ])
                .replace('N', local),
            None => self.pick(&["s", "&s[..]", "s.trim()", "&*s"]).to_owned(),
        };
        let form = match callee {
            _ if returns => self.pick(&["return C ", "return Ok(C?) "]),
            Callee::Impostor => "C? ",
            _ => self.pick(&["C ", "C? "]),
        };
        self.text += &form.replace('C', &format!("{name}(lexbuf, n + 1, {argument})"));
        Step::Call(callee, borrowed.map(|(id, _)| id))
    }
}

struct Model<'a> {
    locals: &'a [Local],
    actions: &'a [Vec<Vec<Step>>],
    input: std::str::Chars<'a>,
    log: String,
    /// How many calls that dropped something were jumps, and how many were not.
    counts: &'a mut [usize; 2],
}

impl Model<'_> {
    /// `length` is that of the parameter `s`.
    fn rule(&mut self, side: usize, n: usize, length: usize) -> usize {
        let Some(letter) = self.input.next() else {
            self.log += "end ";
            return n + length;
        };
        let Some(clause) = LETTERS.iter().position(|&known| known == letter) else {
            return self.rule(1 - side, n, length);
        };
        self.log += &format!("{letter}{side} ");
        let mut alive = Vec::new();
        let result = self.steps(&self.actions[side][clause], &mut alive, n, length);
        self.drop_down_to(0, &mut alive);
        result.expect("an action has a value")
    }

    fn drop_down_to(&mut self, mark: usize, alive: &mut Vec<usize>) {
        for id in alive.drain(mark..).rev() {
            self.log += &format!("drop{id} ");
        }
    }

    fn steps(
        &mut self,
        steps: &[Step],
        alive: &mut Vec<usize>,
        n: usize,
        length: usize,
    ) -> Option<usize> {
        let mark = alive.len();
        let result = steps.iter().find_map(|step| match *step {
            Step::Bind(id) => {
                alive.extend((self.locals[id].kind == Kind::Noisy).then_some(id));
                None
            }
            Step::Block(ref inner) => self.steps(inner, alive, n, length),
            Step::If(every, ref first, ref second) => {
                self.steps(if n.is_multiple_of(every) { first } else { second }, alive, n, length)
            }
            Step::Value => Some(n * 2),
            Step::Call(callee, borrowed) => {
                let length = borrowed.map_or(length, |id| id % 5);
                let (word, result) = match callee {
                    Callee::Impostor => ("impostor ", n + 1 + 77),
                    Callee::Leaf => ("leaf ", n + 1 + length),
                    Callee::Rule(side) => {
                        let jumps =
                            borrowed.is_none() && alive.iter().all(|&id| self.locals[id].mentioned);
                        self.counts[usize::from(!jumps)] += usize::from(!alive.is_empty());
                        if jumps {
                            self.drop_down_to(0, alive);
                        }
                        ("", self.rule(side, n + 1, length))
                    }
                };
                self.log += word;
                Some(result)
            }
        });
        self.drop_down_to(mark.min(alive.len()), alive);
        result
    }
}

fn trial(seed: u64) {
    let mut writer = Writer {
        random: Rng::with_seed(seed),
        pair: 0,
        locals: Vec::new(),
        scope: Vec::new(),
        text: HEADER.to_owned(),
    };
    let inputs: Vec<String> = (0..30)
        .map(|_| (0..6).map(|_| writer.pick(&['a', 'b', 'c', 'd', 'z'])).collect())
        .collect();
    let (mut expected, mut counts) = (String::new(), [0; 2]);
    for pair in 0..PAIRS {
        writer.pair = pair;
        let actions = [0, 1].map(|side| {
            writer.text += &format!(
                "and r{pair}_{side}(n: usize, s: &str) = parse\n| eof {{ print!(\"end \"); n + s.len() }}\n\
                 | 'z' {{ r{pair}_{}(lexbuf, n, s) }}\n",
                1 - side
            );
            Vec::from(LETTERS.map(|letter| {
                writer.text += &format!("| '{letter}' {{ print!(\"{letter}{side} \"); ");
                let steps = writer.block(2, Writer::tail);
                writer.text += "}\n";
                steps
            }))
        });
        for input in &inputs {
            let mut model = Model {
                locals: &writer.locals,
                actions: &actions,
                input: input.chars(),
                log: String::new(),
                counts: &mut counts,
            };
            let result = model.rule(0, 0, 0);
            expected += &format!("{}= {result} r{pair}_0 {input}\n", model.log);
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
    let run = |pair| {
        format!(
            "for input in {inputs:?} {{ let result = r{pair}_0(&mut Lexbuf::new(input), 0, \"\").unwrap(); println!(\"= {{result}} r{pair}_0 {{input}}\"); }}\n"
        )
    };
    let spec =
        format!("{}{{ fn main() {{ {} }} }}", writer.text, (0..PAIRS).map(run).collect::<String>());
    let scratch = Scratch::new();
    scratch.write("lexer.mll", &spec).rlex(&["lexer.mll"]).success();
    scratch.write("main.rs", "#![allow(warnings)] include!(\"lexer.rs\");");
    let actual = scratch.compile_and_run("");
    assert_eq!(actual.lines().count(), expected.lines().count());
    for (actual, expected) in actual.lines().zip(expected.lines()) {
        assert_eq!(actual, expected, "seed {seed}\n{spec}");
    }
}

#[test]
fn random_actions_give_the_results_and_drop_order_of_the_manual() {
    trial(1);
}

#[test]
#[ignore = "slow"]
fn more_random_actions() {
    (2..10).for_each(trial);
}
