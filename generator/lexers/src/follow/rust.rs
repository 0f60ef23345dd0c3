//! From Rust to [`Expr`].

use super::expr::{Arm, Expr, Item, Test, TokenId, UNKNOWN, Value};
use super::program::Code;
use proc_macro2::{Ident, TokenStream, TokenTree};
use rmenhir_common::host::rust::parse;
use syn::ext::IdentExt;
use syn::{BinOp, Lit, Pat, Stmt};

pub(super) fn action(code: &Code) -> Expr {
    parse(code.text, code.loc).map_or(UNKNOWN, |block| Rust(code).block(&block))
}

pub(super) fn items(code: &Code) -> Vec<Item> {
    let file = parse::<syn::File>(code.text, code.loc);
    file.iter().flat_map(|file| &file.items).filter_map(|item| Rust(code).item(item)).collect()
}

struct Rust<'a>(&'a Code<'a>);

fn word(ident: &Ident) -> String {
    ident.unraw().to_string()
}

fn last(path: &syn::Path) -> &Ident {
    &path.segments.last().expect("a path has a segment").ident
}

/// The variable that `x` or `*x` is.
fn variable(expr: &syn::Expr) -> Option<String> {
    match expr {
        syn::Expr::Path(it) => it.path.get_ident().map(word),
        syn::Expr::Unary(it) => variable(&it.expr),
        _ => None,
    }
}

fn literal(literal: &Lit) -> Value {
    let text = |bytes: &[u8]| Value::Text(bytes.into());
    match literal {
        Lit::Str(it) => text(it.value().as_bytes()),
        Lit::ByteStr(it) => text(&it.value()),
        Lit::Byte(it) => text(&[it.value()]),
        Lit::Char(it) => text(it.value().to_string().as_bytes()),
        Lit::Int(it) => it.base10_parse().map_or(Value::Unknown, Value::Int),
        Lit::Bool(it) => Value::Int(it.value.into()),
        _ => Value::Unknown,
    }
}

fn names(pattern: &Pat) -> Vec<String> {
    match pattern {
        Pat::Ident(it) => vec![word(&it.ident)],
        Pat::Guard(it) => names(&it.pat),
        Pat::Paren(it) => names(&it.pat),
        Pat::Reference(it) => names(&it.pat),
        Pat::Type(it) => names(&it.pat),
        Pat::Or(it) => it.cases.iter().flat_map(names).collect(),
        Pat::Slice(it) => it.elems.iter().flat_map(names).collect(),
        Pat::Struct(it) => it.fields.iter().flat_map(|field| names(&field.pat)).collect(),
        Pat::Tuple(it) => it.elems.iter().flat_map(names).collect(),
        Pat::TupleStruct(it) => it.elems.iter().flat_map(names).collect(),
        _ => Vec::new(),
    }
}

/// `value`, after which the variable is no longer known.
fn spoiling(name: String, value: Expr) -> Expr {
    let kept = Expr::Let(vec![String::new()], Box::new(value));
    Expr::Block(vec![kept, Expr::Assign(name, Box::new(UNKNOWN)), Expr::Name(String::new())])
}

impl Rust<'_> {
    fn item(&self, item: &syn::Item) -> Option<Item> {
        let variable = |name, body| Item { name, parameters: Vec::new(), body };
        Some(match item {
            syn::Item::Const(it) => variable(word(&it.ident), self.expr(&it.expr)),
            syn::Item::Static(it) => variable(word(&it.ident), self.expr(&it.expr)),
            syn::Item::Macro(it) => variable(String::new(), self.invocation(&it.mac)),
            syn::Item::Fn(it) => {
                let name = |input: &syn::FnArg| match input {
                    syn::FnArg::Typed(typed) => names(&typed.pat).pop().unwrap_or_default(),
                    syn::FnArg::Receiver(_) => String::new(),
                };
                let parameters = it.sig.inputs.iter().map(name).chain([String::new()]).collect();
                Item { name: word(&it.sig.ident), parameters, body: self.block(&it.block) }
            }
            _ => return None,
        })
    }

    fn token(&self, ident: &Ident) -> Option<TokenId> {
        self.0.token(ident.span().byte_range().start)
    }

    fn block(&self, block: &syn::Block) -> Expr {
        Expr::Block(block.stmts.iter().map(|statement| self.statement(statement)).collect())
    }

    fn statement(&self, statement: &Stmt) -> Expr {
        match statement {
            Stmt::Local(local) => {
                let value = local.init.as_ref().map_or(UNKNOWN, |init| self.expr(&init.expr));
                Expr::Let(names(&local.pat), Box::new(value))
            }
            Stmt::Expr(expr @ syn::Expr::MethodCall(call), Some(_)) => {
                match variable(&call.receiver) {
                    Some(name) => spoiling(name, self.expr(expr)),
                    None => self.expr(expr),
                }
            }
            Stmt::Expr(expr, _) => self.expr(expr),
            Stmt::Macro(it) => self.invocation(&it.mac),
            Stmt::Item(_) => UNKNOWN,
        }
    }

    fn each<'e>(&self, exprs: impl IntoIterator<Item = &'e syn::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&self, expr: &syn::Expr) -> Expr {
        use syn::Expr as E;
        let boxed = |expr| Box::new(self.expr(expr));
        let or_unit = |expr: Option<&E>| expr.map_or(UNKNOWN, |expr| self.expr(expr));
        match expr {
            E::Lit(it) => Expr::Value(literal(&it.lit)),
            E::Path(it) => self.name(last(&it.path)),
            E::Call(it) => match &*it.func {
                E::Path(function) => self.call(&function.path, self.each(&it.args)),
                other => Expr::parts(self.each([other].into_iter().chain(&it.args))),
            },
            E::MethodCall(it) => {
                let arguments = self.each([&*it.receiver].into_iter().chain(&it.args));
                Expr::Call(format!(".{}", word(&it.method)), arguments)
            }
            E::Struct(it) => self.call(&it.path, self.each(it.fields.iter().map(|it| &it.expr))),
            E::Macro(it) => self.invocation(&it.mac),
            E::Binary(it) => self.binary(it),
            E::Unary(it) => match it.op {
                syn::UnOp::Not(_) => Expr::Call("not".into(), vec![self.expr(&it.expr)]),
                syn::UnOp::Neg(_) => {
                    Expr::binary("-", Expr::Value(Value::Int(0)), self.expr(&it.expr))
                }
                _ => self.expr(&it.expr),
            },
            E::Reference(it) => match it.mutability.as_ref().and_then(|_| variable(&it.expr)) {
                Some(name) => spoiling(name, self.expr(&it.expr)),
                None => self.expr(&it.expr),
            },
            E::Assign(it) => Expr::Assign(variable(&it.left).unwrap_or_default(), boxed(&it.right)),
            E::Cast(it) => Expr::parts([self.expr(&it.expr)]),
            E::Field(it) => Expr::parts([self.expr(&it.base)]),
            E::Index(it) => Expr::parts(self.each([&*it.expr, &it.index])),
            E::Array(it) => Expr::parts(self.each(&it.elems)),
            E::Tuple(it) => Expr::parts(self.each(&it.elems)),
            E::Paren(it) => self.expr(&it.expr),
            E::Try(it) => self.expr(&it.expr),
            E::Block(it) => self.block(&it.block),
            E::Unsafe(it) => self.block(&it.block),
            E::Closure(it) => {
                Expr::Closure(it.inputs.iter().flat_map(names).collect(), boxed(&it.body))
            }
            E::Return(it) => Expr::Return(Box::new(or_unit(it.expr.as_deref()))),
            E::If(it) => {
                let otherwise = or_unit(it.else_branch.as_ref().map(|(_, branch)| &**branch));
                self.conditional(&it.cond, self.block(&it.then_branch), otherwise)
            }
            E::Match(it) => {
                let arms = it.arms.iter().map(|arm| self.arm(&arm.pat, self.expr(&arm.body)));
                Expr::Match(boxed(&it.expr), arms.collect())
            }
            E::While(it) => Expr::repeated(vec![self.expr(&it.cond), self.block(&it.body)]),
            E::ForLoop(it) => Expr::repeated(vec![self.expr(&it.expr), self.block(&it.body)]),
            E::Loop(it) => Expr::repeated(vec![self.block(&it.body)]),
            E::Let(it) => Expr::parts([self.expr(&it.expr)]),
            _ => UNKNOWN,
        }
    }

    fn name(&self, ident: &Ident) -> Expr {
        match self.token(ident) {
            Some(token) => Expr::Token(token, Vec::new()),
            None if ident == "None" => Expr::Value(Value::Absent),
            None => Expr::Name(word(ident)),
        }
    }

    fn call(&self, function: &syn::Path, mut arguments: Vec<Expr>) -> Expr {
        let name = word(last(function));
        match (self.token(last(function)), name.as_str()) {
            (Some(token), _) => Expr::Token(token, arguments),
            (_, "Ok" | "Some") if arguments.len() == 1 => arguments.remove(0),
            (_, "Err") => Expr::Fail(arguments),
            _ if function.segments.len() == 1 || function.segments[0].ident == "self" => {
                Expr::Call(name, arguments)
            }
            _ => Expr::Call(format!(".{name}"), arguments),
        }
    }

    /// Of a macro's input, only the literals and the names are kept.
    fn invocation(&self, invocation: &syn::Macro) -> Expr {
        let mut atoms = Vec::new();
        self.atoms(invocation.tokens.clone(), &mut atoms);
        match word(last(&invocation.path)).as_str() {
            "panic" | "unreachable" | "todo" | "unimplemented" | "bail" => Expr::Fail(atoms),
            _ => Expr::parts(atoms),
        }
    }

    fn atoms(&self, tokens: TokenStream, atoms: &mut Vec<Expr>) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.atoms(group.stream(), atoms),
                TokenTree::Ident(ident) if ident != "Token" => atoms.push(self.name(&ident)),
                TokenTree::Literal(it) => atoms.push(Expr::Value(literal(&Lit::new(it)))),
                _ => {}
            }
        }
    }

    fn binary(&self, binary: &syn::ExprBinary) -> Expr {
        let (operator, assigns) = match binary.op {
            BinOp::Add(_) => ("+", false),
            BinOp::Sub(_) => ("-", false),
            BinOp::And(_) => ("&&", false),
            BinOp::Or(_) => ("||", false),
            BinOp::Eq(_) => ("==", false),
            BinOp::Ne(_) => ("!=", false),
            BinOp::Lt(_) => ("<", false),
            BinOp::Le(_) => ("<=", false),
            BinOp::Gt(_) => (">", false),
            BinOp::Ge(_) => (">=", false),
            BinOp::AddAssign(_) => ("+", true),
            BinOp::SubAssign(_) => ("-", true),
            BinOp::MulAssign(_)
            | BinOp::BitOrAssign(_)
            | BinOp::BitAndAssign(_)
            | BinOp::BitXorAssign(_) => ("", true),
            _ => ("", false),
        };
        match variable(&binary.left).filter(|_| assigns) {
            Some(name) => Expr::update(name, operator, self.expr(&binary.right)),
            None => Expr::binary(operator, self.expr(&binary.left), self.expr(&binary.right)),
        }
    }

    fn conditional(&self, condition: &syn::Expr, yes: Expr, no: Expr) -> Expr {
        let syn::Expr::Let(binding) = condition else {
            return Expr::branch(self.expr(condition), yes, no);
        };
        let arms = vec![self.arm(&binding.pat, yes), Arm::new(Test::Any, no)];
        Expr::Match(Box::new(self.expr(&binding.expr)), arms)
    }

    fn arm(&self, pattern: &Pat, body: Expr) -> Arm {
        let guard = if let Pat::Guard(it) = pattern { Some(self.expr(&it.guard)) } else { None };
        Arm { tests: self.tests(pattern), names: names(pattern), guard, body }
    }

    fn tests(&self, pattern: &Pat) -> Vec<Test> {
        let constructor = |name: &Ident| match self.token(name) {
            Some(token) => Test::Is(Value::Token(token)),
            None if name == "None" || name == "Err" => Test::Is(Value::Absent),
            None if name == "Some" || name == "Ok" => Test::Present,
            None if word(name).starts_with(char::is_uppercase) => Test::Unknown,
            None => Test::Any,
        };
        vec![match pattern {
            Pat::Guard(it) => return self.tests(&it.pat),
            Pat::Paren(it) => return self.tests(&it.pat),
            Pat::Reference(it) => return self.tests(&it.pat),
            Pat::Or(it) => return it.cases.iter().flat_map(|case| self.tests(case)).collect(),
            Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) => return self.tests(inner),
            Pat::Ident(it) => constructor(&it.ident),
            Pat::Path(it) => constructor(last(&it.path)),
            Pat::TupleStruct(it) => match it.elems.first() {
                Some(inner @ Pat::Lit(_)) if it.path.is_ident("Some") => return self.tests(inner),
                _ => constructor(last(&it.path)),
            },
            Pat::Lit(it) => Test::Is(literal(&it.lit)),
            Pat::Wild(_) => Test::Any,
            _ => Test::Unknown,
        }]
    }
}
