//! The text of the core language, for `--emit` and for messages.

use crate::ast::Literal;
use crate::closure::Lifted;
use crate::decision::{Node, NodeId, Part, SUBJECT};
use crate::term::{Function, Head, Match, Operator, Term, Var};
use std::fmt::{self, Display, Formatter};

/// Deeper terms are indented no further.
const MAX_INDENT: usize = 40;

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (quote, bytes) = match self {
            Literal::Int(value) => return write!(f, "{value}"),
            Literal::Char(code) => (b'\'', &[*code][..]),
            Literal::Text(bytes) => (b'"', &**bytes),
        };
        let mut text = vec![quote];
        for &byte in bytes {
            match byte {
                b'\n' | b'\t' | b'\r' | b'\\' => text.extend(byte.escape_ascii()),
                8 => text.extend(b"\\b"),
                _ if byte == quote => text.extend([b'\\', quote]),
                b' '..=b'~' => text.push(byte),
                0x80.. if quote == b'"' => text.push(byte),
                _ => text.extend(format!("\\{byte:03}").bytes()),
            }
        }
        write!(f, "{}{}", String::from_utf8_lossy(&text), char::from(quote))
    }
}

impl Display for Var<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", if self.name.is_empty() { "_" } else { self.name }, self.number)
    }
}

impl Display for Part {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

fn commas(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Head<'_> {
    /// A pattern with this head, in parentheses if it binds less tightly than `needed`: `::` is 0,
    /// and a constructor's application 1. `field` is given a position, and what is needed there.
    pub fn show(&self, needed: u8, field: impl Fn(usize, u8) -> String) -> String {
        let all = |arity| commas((0..arity).map(|at| field(at, 0)));
        let (text, own) = match self {
            Head::Literal(literal @ Literal::Int(..0)) => (literal.to_string(), 1),
            Head::Literal(literal) => return literal.to_string(),
            Head::Constructor(constructor) => match (constructor.name, constructor.arity) {
                (name, 0) => return name.to_owned(),
                ("", arity) => return format!("({})", all(arity)),
                ("::", _) => (format!("{} :: {}", field(0, 1), field(1, 0)), 0),
                (name, 1) => (format!("{name} {}", field(0, 2)), 1),
                (name, arity) => (format!("{name} ({})", all(arity)), 1),
            },
        };
        if own < needed { format!("({text})") } else { text }
    }
}

#[derive(Default)]
pub struct Printer {
    pub text: String,
    indent: usize,
}

impl Printer {
    pub fn phrase(&mut self, term: &Term) {
        self.term(term);
        self.text += "\n;;\n";
    }

    pub fn lifted(&mut self, Lifted { function, captured }: &Lifted) {
        self.text += &format!("function {} [{}]", function.name, commas(captured));
        self.function(function, "=");
        self.text += "\n\n";
    }

    fn line(&mut self, text: impl Display) {
        self.text += &format!("\n{}{text}", "  ".repeat(self.indent.min(MAX_INDENT)));
    }

    fn indented(&mut self, job: impl FnOnce(&mut Self)) {
        self.indent += 1;
        job(self);
        self.indent -= 1;
    }

    /// A term that follows a sign: on the same line if it is simple, else below.
    fn after_sign(&mut self, term: &Term) {
        self.indented(|this| {
            if is_simple(term) {
                this.text.push(' ')
            } else {
                this.line("")
            }
            this.term(term);
        });
    }

    fn function(&mut self, function: &Function, sign: &str) {
        self.text += &format!(" ({}) {sign}", commas(&function.parameters));
        self.after_sign(&function.body);
    }

    fn enclosed(&mut self, term: &Term) {
        self.text.extend((!is_simple(term)).then_some('('));
        self.indented(|this| this.term(term));
        self.text.extend((!is_simple(term)).then_some(')'));
    }

    fn term(&mut self, term: &Term) {
        match term {
            Term::Literal(literal) => self.text += &literal.to_string(),
            Term::Var(var) => self.text += &var.to_string(),
            Term::Function(function) => {
                self.text += "fun";
                self.function(function, "->");
            }
            Term::Let(var, value, body) => {
                self.text += &format!("let {var} =");
                self.after_sign(value);
                self.rest(" in", body);
            }
            Term::LetRec(group, body) => {
                self.text += "let rec";
                for (at, function) in group.iter().enumerate() {
                    if at > 0 {
                        self.line("and");
                    }
                    self.text += &format!(" {}", function.name);
                    self.function(function, "=");
                }
                self.rest(" in", body);
            }
            Term::Sequence(terms) => {
                self.enclosed(&terms[0]);
                self.rest(";", &terms[1]);
            }
            Term::If(terms) => {
                self.text += "if ";
                self.enclosed(&terms[0]);
                self.text += " then";
                self.after_sign(&terms[1]);
                self.line("else");
                self.after_sign(&terms[2]);
            }
            Term::Match(matching) => self.matching(matching),
            Term::Operation(operator, operands, _) => self.operation(operator, operands),
        }
    }

    fn rest(&mut self, sign: &str, term: &Term) {
        self.text += sign;
        self.line("");
        self.term(term);
    }

    fn operation(&mut self, operator: &Operator, operands: &[Term]) {
        self.text += &match operator {
            Operator::Apply => "apply".to_owned(),
            Operator::Construct(constructor) => constructor.name.to_owned(),
            Operator::Primitive(primitive, _) => primitive.name.to_owned(),
            Operator::Call(name, _) => format!("call {name}"),
            Operator::Closure(name) => format!("closure {name}"),
            Operator::Captured(at) => format!("captured.{at}"),
            Operator::Patch(at) => format!("patch.{at}"),
        };
        for (at, operand) in operands.iter().enumerate() {
            self.text += if at == 0 { "(" } else { ", " };
            self.enclosed(operand);
        }
        self.text.extend((!operands.is_empty()).then_some(')'));
    }

    /// The tree, whose nodes are numbered from its root, and then the arms.
    fn matching(&mut self, Match { subject, arms, tree, .. }: &Match) {
        self.text += &format!("match {SUBJECT} = ");
        self.enclosed(subject);
        let name = |node: NodeId| format!("node {}", tree.nodes.len() - node.0);
        for (index, node) in tree.nodes.iter().enumerate().rev() {
            self.line(format!("{}: ", name(NodeId(index))));
            match node {
                Node::Fail => self.text += "fail",
                Node::Run { arm, bindings, otherwise } => {
                    self.text += &format!("arm {}", arm + 1);
                    self.text
                        .extend(bindings.iter().map(|(var, part)| format!(", {var} = {part}")));
                    self.text.extend(otherwise.map(|next| format!(", or else {}", name(next))));
                }
                Node::Switch { part, cases, default } => {
                    self.text += &format!("switch {part}");
                    for case in cases {
                        let pattern = case.head.show(0, |at, _| case.fields[at].to_string());
                        self.line(format!("  | {pattern} -> {}", name(case.next)));
                    }
                    default.iter().for_each(|&next| self.line(format!("  | _ -> {}", name(next))));
                }
            }
        }
        for (index, arm) in arms.iter().enumerate() {
            self.line(format!("arm {}", index + 1));
            if let Some(guard) = &arm.guard {
                self.text += " when ";
                self.enclosed(guard);
            }
            self.text += ":";
            self.after_sign(&arm.body);
        }
    }
}

fn is_simple(term: &Term) -> bool {
    matches!(term, Term::Literal(_) | Term::Var(_) | Term::Operation(..))
}
