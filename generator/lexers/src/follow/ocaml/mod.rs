//! From OCaml to [`Expr`]. Nothing is refused: what is not understood is kept as a list of its words.

mod words;

use super::expr::{Arm, Expr, Item, Test, UNKNOWN, Value};
use super::program::Code;
use words::Word::{self, Group, Literal, Plain, Qualified};
use words::{MAX_DEPTH, words};

pub(super) fn action(code: &Code) -> Expr {
    match &words(code)[..] {
        [Group(_, inside)] => Reader { rest: inside, depth: 0 }.all(),
        _ => UNKNOWN,
    }
}

pub(super) fn items(code: &Code) -> Vec<Item> {
    let (words, mut items) = (words(code), Vec::new());
    let mut reader = Reader { rest: &words, depth: 0 };
    while let Some(word) = reader.next() {
        if matches!(word, Plain("let" | "and")) {
            let (mut names, body) = reader.binding();
            let name = names.pop().unwrap_or_default();
            items.push(match body {
                Expr::Closure(parameters, body) => Item { name, parameters, body: *body },
                body => Item { name, parameters: Vec::new(), body },
            });
        }
    }
    items
}

struct Reader<'a> {
    rest: &'a [Word<'a>],
    depth: usize,
}

const KEYWORDS: [&str; 20] = [
    "and",
    "as",
    "else",
    "exception",
    "external",
    "fun",
    "function",
    "if",
    "in",
    "include",
    "let",
    "match",
    "mod",
    "module",
    "open",
    "then",
    "try",
    "type",
    "when",
    "with",
];

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_') && !KEYWORDS.contains(&word)
}

/// How tightly an operator binds.
fn level(operator: &str) -> Option<u8> {
    Some(match operator {
        "|" | "->" | "." | ":" => return None,
        ":=" | "<-" => 1,
        "," => 2,
        "||" => 3,
        "&&" => 4,
        "!=" => 5,
        "mod" => 8,
        _ => match operator.as_bytes()[0] {
            b'=' | b'<' | b'>' | b'|' | b'&' | b'$' => 5,
            b'@' | b'^' | b':' => 6,
            b'+' | b'-' => 7,
            b'*' | b'/' | b'%' => 8,
            _ => return None,
        },
    })
}

/// The variables of a pattern.
fn names(pattern: &[Word]) -> Vec<String> {
    let own = |word: &Word| match word {
        Plain(name) if is_name(name) && !name.starts_with(char::is_uppercase) => {
            vec![name.to_string()]
        }
        Group(_, inside) => names(inside),
        _ => Vec::new(),
    };
    pattern.iter().take_while(|word| !matches!(word, Plain(":"))).flat_map(own).collect()
}

/// One name for each parameter. Labelled ones are left out, as they are of calls.
fn parameters(words: &[Word]) -> Vec<String> {
    let is_label = |index: usize| index > 0 && matches!(words[index - 1], Plain("~" | "?"));
    let words = words.iter().enumerate().take_while(|(_, word)| !matches!(word, Plain(":")));
    let plain =
        words.filter(|&(index, word)| !is_label(index) && !matches!(word, Plain("~" | "?")));
    plain.map(|(_, word)| names(std::slice::from_ref(word)).pop().unwrap_or_default()).collect()
}

fn elements<'a>(list: &'a [Word<'a>]) -> impl Iterator<Item = &'a [Word<'a>]> {
    list.split(|word| matches!(word, Plain(";"))).filter(|element| !element.is_empty())
}

fn tests(pattern: &[Word]) -> Vec<Test> {
    let case = |case: &[Word]| match case {
        [Group("(", inside)] | [Group("(", inside), Plain("as"), _] => tests(inside),
        [Literal(value)] | [Plain("Some"), Literal(value)] => vec![Test::Is(value.clone())],
        [Group("[", inside)] => vec![Test::Is(Value::List(elements(inside).count()))],
        [Plain(_), Plain("::"), Plain(_)] => vec![Test::Longer],
        [Plain("exception"), ..] => vec![Test::Is(Value::Absent)],
        [Plain("Some"), ..] => vec![Test::Present],
        [Word::Token(token), ..] => vec![Test::Is(Value::Token(*token))],
        [Plain(name)] if !name.starts_with(char::is_uppercase) => vec![Test::Any],
        _ => vec![Test::Unknown],
    };
    pattern.split(|word| matches!(word, Plain("|"))).flat_map(case).collect()
}

fn apply(function: Expr, mut arguments: Vec<Expr>) -> Expr {
    let one = Expr::Value(Value::Int(1));
    match function {
        function if arguments.is_empty() => function,
        Expr::Name(name) => match (name.as_str(), &arguments[..]) {
            ("raise" | "raise_notrace" | "failwith" | "invalid_arg" | "exit", _)
            | ("assert", [Expr::Value(Value::Int(0))]) => Expr::Fail(arguments),
            ("Some" | "Ok" | "ref", [_]) => arguments.remove(0),
            ("incr", [Expr::Name(counter)]) => Expr::update(counter.clone(), "+", one),
            ("decr", [Expr::Name(counter)]) => Expr::update(counter.clone(), "-", one),
            _ => Expr::Call(name, arguments),
        },
        Expr::Token(token, _) => Expr::Token(token, arguments),
        Expr::Call(name, first) => Expr::Call(name, first.into_iter().chain(arguments).collect()),
        other => Expr::parts([other].into_iter().chain(arguments)),
    }
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<&'a Word<'a>> {
        self.rest.split_off_first()
    }

    fn eat(&mut self, text: &str) -> bool {
        matches!(self.rest, [Plain(first), ..] if *first == text) && self.next().is_some()
    }

    /// The words before the first of `ends`, which is not read.
    fn until(&mut self, ends: &[&str]) -> &'a [Word<'a>] {
        let is_end = |word: &Word| matches!(word, Plain(text) if ends.contains(text));
        let (taken, rest) =
            self.rest.split_at(self.rest.iter().take_while(|it| !is_end(it)).count());
        self.rest = rest;
        taken
    }

    fn all(mut self) -> Expr {
        let mut parts = vec![self.sequence()];
        while !self.rest.is_empty() {
            parts.extend(self.atom().or_else(|| self.next().and(None)));
        }
        if parts.len() == 1 { parts.remove(0) } else { Expr::parts(parts) }
    }

    fn sequence(&mut self) -> Expr {
        let mut steps = vec![self.expr(1)];
        while self.eat(";") && !matches!(self.rest, [] | [Plain("|" | "in" | "with"), ..]) {
            steps.push(self.expr(1));
        }
        if steps.len() == 1 { steps.remove(0) } else { Expr::Block(steps) }
    }

    /// An expression whose operators have at least this level.
    fn expr(&mut self, lowest: u8) -> Expr {
        let outer = self.depth;
        self.depth += 1;
        let mut left = if self.depth < MAX_DEPTH { self.operand() } else { UNKNOWN };
        while let [Plain(operator), ..] = self.rest
            && let Some(level) =
                level(operator).filter(|&it| it >= lowest && self.depth < MAX_DEPTH)
        {
            self.next();
            self.depth += 1;
            let right = self.expr(level + u8::from(!matches!(level, 1 | 6)));
            left = match (*operator, left) {
                (":=", Expr::Name(name)) => Expr::Assign(name, Box::new(right)),
                ("@@", left) => apply(left, vec![right]),
                ("|>", left) => apply(right, vec![left]),
                ("=", left) => Expr::binary("==", left, right),
                ("<>", left) => Expr::binary("!=", left, right),
                (operator, left) => Expr::binary(operator, left, right),
            };
        }
        self.depth = outer;
        left
    }

    fn operand(&mut self) -> Expr {
        if self.eat("let") {
            let mut steps = Vec::new();
            while steps.is_empty() || self.eat("and") {
                let (names, value) = self.binding();
                steps.push(Expr::Let(names, Box::new(value)));
            }
            steps.extend(self.eat("in").then(|| self.sequence()));
            Expr::Block(steps)
        } else if self.eat("if") {
            let condition = self.sequence();
            let [yes, no] =
                ["then", "else"].map(|it| if self.eat(it) { self.expr(1) } else { UNKNOWN });
            Expr::branch(condition, yes, no)
        } else if self.eat("match") {
            Expr::Match(Box::new(self.sequence()), self.arms())
        } else if self.eat("try") {
            let (subject, value) =
                (Expr::Tried(Box::new(self.sequence())), Expr::Name(String::new()));
            let mut arms = self.arms();
            arms.insert(0, Arm { names: vec![String::new()], ..Arm::new(Test::Present, value) });
            Expr::Match(Box::new(subject), arms)
        } else if self.eat("function") {
            let body = Expr::Match(Box::new(Expr::Name(String::new())), self.arms());
            Expr::Closure(vec![String::new()], Box::new(body))
        } else if self.eat("fun") {
            let parameters = parameters(self.until(&["->"]));
            self.next();
            Expr::Closure(parameters, Box::new(self.sequence()))
        } else if self.eat("while") || self.eat("for") {
            let (head, body) = self
                .rest
                .split_at(self.rest.iter().take_while(|it| !matches!(it, Group("do", _))).count());
            self.rest = body;
            let head = Reader { rest: head, depth: self.depth }.all();
            Expr::repeated([head].into_iter().chain(self.atom()).collect())
        } else {
            let function = self.atom().unwrap_or(UNKNOWN);
            apply(function, std::iter::from_fn(|| self.atom()).collect())
        }
    }

    /// What follows `let`: the names that it binds, and their value.
    fn binding(&mut self) -> (Vec<String>, Expr) {
        self.eat("rec");
        let head = self.until(&["=", "in"]);
        let value = if self.eat("=") { self.sequence() } else { UNKNOWN };
        match (head, value) {
            ([Plain(name), rest @ ..], value) if !matches!(rest, [] | [Plain("," | ":"), ..]) => {
                let (more, body) = match value {
                    Expr::Closure(more, body) => (more, body),
                    body => (Vec::new(), Box::new(body)),
                };
                (vec![name.to_string()], Expr::Closure([parameters(rest), more].concat(), body))
            }
            (_, value) => (names(head), value),
        }
    }

    fn arms(&mut self) -> Vec<Arm> {
        self.eat("with");
        self.eat("|");
        let mut arms = Vec::new();
        while arms.is_empty() || self.eat("|") {
            let pattern = self.until(&["->", "when"]);
            let guard = self.eat("when").then(|| self.expr(1));
            self.eat("->");
            let arm =
                Arm { tests: tests(pattern), names: names(pattern), guard, body: self.sequence() };
            // An exception is not matched by the patterns before it.
            let is_handler = matches!(pattern, [Plain("exception"), ..]);
            if is_handler
                && let Some(last) =
                    arms.last_mut().filter(|it: &&mut Arm| matches!(it.tests[..], [Test::Any]))
            {
                last.tests = vec![Test::Present];
            }
            arms.push(arm);
        }
        arms
    }

    fn atom(&mut self) -> Option<Expr> {
        // Labelled arguments are passed over, and a reference is what it holds.
        loop {
            self.rest = match self.rest {
                [Plain("~" | "?"), _, Plain(":"), _, rest @ ..]
                | [Plain("~" | "?"), _, rest @ ..]
                | [Plain("!" | "`"), rest @ ..] => rest,
                _ => break,
            };
        }
        let inner = |rest| Reader { rest, depth: self.depth + 1 };
        let mut atom = match self.rest.first()? {
            Plain(name) if is_name(name) => Expr::Name(name.to_string()),
            Plain(_) => return None,
            Qualified(name) => Expr::Name(format!(".{name}")),
            Word::Token(token) => Expr::Token(*token, Vec::new()),
            Literal(value) => Expr::Value(value.clone()),
            Group("[", inside) if inside.is_empty() => Expr::Value(Value::List(0)),
            Group("[", inside) => {
                Expr::Call("[]".into(), elements(inside).map(|it| inner(it).all()).collect())
            }
            Group("{", inside) => Expr::parts(elements(inside).map(|it| inner(it).all())),
            Group(_, inside) => inner(inside).all(),
        };
        self.next();
        if matches!(self.rest, [Plain("."), _, ..]) {
            atom = Expr::parts([atom]);
        }
        while let [Plain("."), _, rest @ ..] = self.rest {
            self.rest = rest;
        }
        Some(atom)
    }
}
