//! What the grammar's actions build with. A fault that the grammar lets through is noted here, and
//! parsing goes on.

use crate::ast::{ExprKind::*, *};
use bumpalo::Bump;
use num_bigint::BigUint;
use rmenhir_runtime::{Error, Span};
use std::cell::RefCell;
use unicode_normalization::UnicodeNormalization;

/// Python converts no longer integer to or from decimal, since that takes quadratic time.
const MAX_DIGITS: usize = 4_300;
/// Python's limit on the nesting of brackets.
const MAX_TARGET_DEPTH: usize = 200;

pub struct Builder<'a> {
    pub source: &'a str,
    pub arena: &'a Bump,
    pub faults: RefCell<Vec<Error>>,
}

impl<'a> Builder<'a> {
    #[cold]
    pub fn refuse(&self, span: Span, message: &str) {
        self.faults.borrow_mut().push(Error::new(span, message));
    }

    #[inline]
    pub fn node<K>(&self, span: Span, kind: K) -> &'a Node<K> {
        self.arena.alloc(Node { kind, span })
    }

    pub fn one<T>(&self, item: T) -> &'a [T] {
        std::slice::from_ref(self.arena.alloc(item))
    }

    pub fn list<T>(&self, items: Vec<T>) -> &'a [T] {
        self.arena.alloc_slice_fill_iter(items)
    }

    pub fn join<T: Copy>(&self, first: T, rest: Vec<T>) -> &'a [T] {
        let item = |index| if index == 0 { first } else { rest[index - 1] };
        self.arena.alloc_slice_fill_with(rest.len() + 1, item)
    }

    /// The items that `choose` gives for some of `all`.
    pub fn select<S, T>(&self, all: &[S], choose: impl Fn(&S) -> Option<T>) -> &'a [T] {
        let (count, mut items) =
            (all.iter().filter_map(&choose).count(), all.iter().filter_map(&choose));
        self.arena.alloc_slice_fill_with(count, |_| items.next().expect("they were counted"))
    }

    pub fn unzip<A: Copy, B: Copy>(&self, pairs: &[(A, B)]) -> (&'a [A], &'a [B]) {
        (self.select(pairs, |pair| Some(pair.0)), self.select(pairs, |pair| Some(pair.1)))
    }

    pub fn block(&self, lines: &[Block<'a>]) -> Block<'a> {
        if let [only] = lines {
            return only;
        }
        let count = lines.iter().map(|line| line.len()).sum();
        let mut all = lines.iter().copied().flatten();
        self.arena.alloc_slice_fill_with(count, |_| *all.next().expect("they were counted"))
    }

    /// The text of a token, which is empty if a repair inserted it.
    #[inline]
    pub fn text(&self, span: Span) -> &'a str {
        &self.source[span.range()]
    }

    #[inline]
    pub fn name(&self, span: Span) -> &'a str {
        let text = self.text(span);
        if text.is_ascii() { text } else { self.normalised(text) }
    }

    #[cold]
    fn normalised(&self, name: &str) -> &'a str {
        self.arena.alloc_str(&name.nfkc().collect::<String>())
    }

    pub fn dotted(&self, parts: &[&'a str]) -> &'a str {
        if let [only] = parts { only } else { self.arena.alloc_str(&parts.join(".")) }
    }

    #[inline]
    pub fn variable(&self, span: Span, id: &'a str) -> Expr<'a> {
        self.node(span, Name { id, ctx: load() })
    }

    pub fn constant(&self, span: Span, value: Value<'a>) -> Expr<'a> {
        self.node(span, Constant { value, kind: None })
    }

    pub fn tuple(&self, span: Span, elts: Exprs<'a>) -> Expr<'a> {
        self.node(span, Tuple { elts, ctx: load() })
    }

    pub fn handler(
        &self,
        span: Span,
        caught: Option<(Expr<'a>, Option<&'a str>)>,
        body: Block<'a>,
    ) -> &'a Node<Handler<'a>> {
        let (r#type, name) = caught.unzip();
        self.node(span, Handler { r#type, name: name.flatten(), body })
    }

    pub fn integer(&self, span: Span) -> Value<'a> {
        if let Ok(small) = self.text(span).parse() {
            return Value::Int(small);
        }
        let text = self.text(span).replace('_', "");
        let (digits, radix) = match text.as_bytes().get(1) {
            Some(b'x' | b'X') => (&text[2..], 16),
            Some(b'o' | b'O') => (&text[2..], 8),
            Some(b'b' | b'B') => (&text[2..], 2),
            _ => (&text[..], 10),
        };
        let digits = digits.trim_start_matches('0');
        if let Ok(small) = u64::from_str_radix(if digits.is_empty() { "0" } else { digits }, radix)
        {
            return Value::Int(small);
        }
        let affordable = Some(digits.as_bytes()).filter(|digits| digits.len() <= 4 * MAX_DIGITS);
        let number = affordable.and_then(|digits| BigUint::parse_bytes(digits, radix));
        match number.map(|number| number.to_string()) {
            Some(decimal) if decimal.len() <= MAX_DIGITS => {
                Value::BigInt(self.arena.alloc_str(&decimal))
            }
            _ => {
                self.refuse(
                    span,
                    &format!("this integer has more than {MAX_DIGITS} decimal digits"),
                );
                Value::Int(0)
            }
        }
    }

    pub fn float(&self, span: Span) -> f64 {
        self.text(span).replace(['_', 'j', 'J'], "").parse().unwrap_or_default()
    }

    /// The operator of a token such as `+=`.
    pub fn augmented(&self, span: Span) -> Binary {
        match self.text(span) {
            "-=" => Binary::Sub,
            "*=" => Binary::Mult,
            "@=" => Binary::MatMult,
            "/=" => Binary::Div,
            "//=" => Binary::FloorDiv,
            "%=" => Binary::Mod,
            "**=" => Binary::Pow,
            "<<=" => Binary::LShift,
            ">>=" => Binary::RShift,
            "&=" => Binary::BitAnd,
            "|=" => Binary::BitOr,
            "^=" => Binary::BitXor,
            _ => Binary::Add,
        }
    }

    /// Makes an expression the target of an assignment or of `del`.
    pub fn target(&self, target: Expr<'a>, context: Context) -> Expr<'a> {
        if let Err((span, message)) = set_context(target, context, 0) {
            self.refuse(span, message);
        }
        target
    }

    /// The same for an augmented or annotated assignment, which cannot unpack.
    pub fn single_target(&self, target: Expr<'a>) -> Expr<'a> {
        if matches!(target.kind, List { .. } | Tuple { .. } | Starred { .. }) {
            self.refuse(target.span, "only a single target can stand here");
            return target;
        }
        self.target(target, Context::Store)
    }
}

fn set_context(
    target: Expr<'_>,
    context: Context,
    depth: usize,
) -> Result<(), (Span, &'static str)> {
    match &target.kind {
        _ if depth > MAX_TARGET_DEPTH => return Err((target.span, "this is nested too deeply")),
        Name { ctx, .. } | Attribute { ctx, .. } | Subscript { ctx, .. } => ctx.set(context),
        List { elts, ctx } | Tuple { elts, ctx } => {
            ctx.set(context);
            elts.iter().try_for_each(|item| set_context(item, context, depth + 1))?;
        }
        Starred { value, ctx } if context == Context::Store => {
            ctx.set(context);
            set_context(value, context, depth)?;
        }
        _ if context == Context::Del => return Err((target.span, "this cannot be deleted")),
        _ => return Err((target.span, "this cannot be assigned to")),
    }
    Ok(())
}
