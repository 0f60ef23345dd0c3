//! The abstract syntax, with the names of Python's `ast` module. It lives in an arena, and borrows
//! names and plain strings from the source.

use crate::dump::nodes;
use rmenhir_runtime::Span;
use std::cell::Cell;

/// A node, and its bytes in the source.
pub struct Node<K> {
    pub kind: K,
    pub span: Span,
}

pub type Stmt<'a> = &'a Node<StmtKind<'a>>;
pub type Expr<'a> = &'a Node<ExprKind<'a>>;
pub type Pattern<'a> = &'a Node<PatternKind<'a>>;
pub type Block<'a> = &'a [Stmt<'a>];
pub type Exprs<'a> = &'a [Expr<'a>];
pub type Patterns<'a> = &'a [Pattern<'a>];
pub type Nodes<'a, K> = &'a [&'a Node<K>];

/// The context that every expression has until it turns out to be a target.
pub fn load() -> Cell<Context> {
    Cell::new(Context::Load)
}

/// The value of a literal.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    None,
    Ellipsis,
    Bool(bool),
    Int(u64),
    /// The decimal digits of a larger integer.
    BigInt(&'a str),
    Float(f64),
    Imaginary(f64),
    /// UTF-8, in which surrogates are encoded like other code points.
    Str(&'a [u8]),
    Bytes(&'a [u8]),
}

nodes! {
    enum StmtKind {
        FunctionDef {
            name: &'a str, args: &'a Parameters<'a>, body: Block<'a>, decorator_list: Exprs<'a>,
            returns: Option<Expr<'a>>
        }
        AsyncFunctionDef {
            name: &'a str, args: &'a Parameters<'a>, body: Block<'a>, decorator_list: Exprs<'a>,
            returns: Option<Expr<'a>>
        }
        ClassDef {
            name: &'a str, bases: Exprs<'a>, keywords: Nodes<'a, Keyword<'a>>, body: Block<'a>,
            decorator_list: Exprs<'a>
        }
        Return { value: Option<Expr<'a>> }
        Delete { targets: Exprs<'a> }
        Assign { targets: Exprs<'a>, value: Expr<'a> }
        AugAssign { target: Expr<'a>, op: Binary, value: Expr<'a> }
        AnnAssign { target: Expr<'a>, annotation: Expr<'a>, value: Option<Expr<'a>>, simple: bool }
        For { target: Expr<'a>, iter: Expr<'a>, body: Block<'a>, orelse: Block<'a> }
        AsyncFor { target: Expr<'a>, iter: Expr<'a>, body: Block<'a>, orelse: Block<'a> }
        While { test: Expr<'a>, body: Block<'a>, orelse: Block<'a> }
        If { test: Expr<'a>, body: Block<'a>, orelse: Block<'a> }
        With { items: &'a [WithItem<'a>], body: Block<'a> }
        AsyncWith { items: &'a [WithItem<'a>], body: Block<'a> }
        Match { subject: Expr<'a>, cases: &'a [MatchCase<'a>] }
        Raise { exc: Option<Expr<'a>>, cause: Option<Expr<'a>> }
        Try { body: Block<'a>, handlers: Nodes<'a, Handler<'a>>, orelse: Block<'a>, finalbody: Block<'a> }
        TryStar { body: Block<'a>, handlers: Nodes<'a, Handler<'a>>, orelse: Block<'a>, finalbody: Block<'a> }
        Assert { test: Expr<'a>, msg: Option<Expr<'a>> }
        Import { names: Nodes<'a, Alias<'a>> }
        ImportFrom { module: Option<&'a str>, names: Nodes<'a, Alias<'a>>, level: usize }
        Global { names: &'a [&'a str] }
        Nonlocal { names: &'a [&'a str] }
        Expr { value: Expr<'a> }
        Pass {}
        Break {}
        Continue {}
    }

    enum ExprKind {
        BoolOp { op: Logical, values: Exprs<'a> }
        NamedExpr { target: Expr<'a>, value: Expr<'a> }
        BinOp { left: Expr<'a>, op: Binary, right: Expr<'a> }
        UnaryOp { op: Unary, operand: Expr<'a> }
        Lambda { args: &'a Parameters<'a>, body: Expr<'a> }
        IfExp { test: Expr<'a>, body: Expr<'a>, orelse: Expr<'a> }
        Dict { keys: &'a [Option<Expr<'a>>], values: Exprs<'a> }
        Set { elts: Exprs<'a> }
        ListComp { elt: Expr<'a>, generators: &'a [Comprehension<'a>] }
        SetComp { elt: Expr<'a>, generators: &'a [Comprehension<'a>] }
        DictComp { key: Expr<'a>, value: Expr<'a>, generators: &'a [Comprehension<'a>] }
        GeneratorExp { elt: Expr<'a>, generators: &'a [Comprehension<'a>] }
        Await { value: Expr<'a> }
        Yield { value: Option<Expr<'a>> }
        YieldFrom { value: Expr<'a> }
        Compare { left: Expr<'a>, ops: &'a [Relation], comparators: Exprs<'a> }
        Call { func: Expr<'a>, args: Exprs<'a>, keywords: Nodes<'a, Keyword<'a>> }
        FormattedValue { value: Expr<'a>, conversion: i8, format_spec: Option<Expr<'a>> }
        JoinedStr { values: Exprs<'a> }
        Constant { value: Value<'a>, kind: Option<&'a str> }
        Attribute { value: Expr<'a>, attr: &'a str, ctx: Cell<Context> }
        Subscript { value: Expr<'a>, slice: Expr<'a>, ctx: Cell<Context> }
        Starred { value: Expr<'a>, ctx: Cell<Context> }
        Name { id: &'a str, ctx: Cell<Context> }
        List { elts: Exprs<'a>, ctx: Cell<Context> }
        Tuple { elts: Exprs<'a>, ctx: Cell<Context> }
        Slice { lower: Option<Expr<'a>>, upper: Option<Expr<'a>>, step: Option<Expr<'a>> }
    }

    enum PatternKind {
        MatchValue { value: Expr<'a> }
        MatchSingleton { value: Value<'a> }
        MatchSequence { patterns: Patterns<'a> }
        MatchMapping { keys: Exprs<'a>, patterns: Patterns<'a>, rest: Option<&'a str> }
        MatchClass { cls: Expr<'a>, patterns: Patterns<'a>, kwd_attrs: &'a [&'a str], kwd_patterns: Patterns<'a> }
        MatchStar { name: Option<&'a str> }
        MatchAs { pattern: Option<Pattern<'a>>, name: Option<&'a str> }
        MatchOr { patterns: Patterns<'a> }
    }
}

nodes! {
    struct Module "Module" { body: Block<'a>, type_ignores: &'a [usize] }
    struct Parameters "arguments" {
        posonlyargs: Nodes<'a, Arg<'a>>, args: Nodes<'a, Arg<'a>>, vararg: Option<&'a Node<Arg<'a>>>,
        kwonlyargs: Nodes<'a, Arg<'a>>, kw_defaults: &'a [Option<Expr<'a>>],
        kwarg: Option<&'a Node<Arg<'a>>>, defaults: Exprs<'a>
    }
    struct Arg "arg" { arg: &'a str, annotation: Option<Expr<'a>> }
    struct Keyword "keyword" { arg: Option<&'a str>, value: Expr<'a> }
    struct Alias "alias" { name: &'a str, asname: Option<&'a str> }
    struct WithItem "withitem" { context_expr: Expr<'a>, optional_vars: Option<Expr<'a>> }
    struct Handler "ExceptHandler" { r#type: Option<Expr<'a>>, name: Option<&'a str>, body: Block<'a> }
    struct MatchCase "match_case" { pattern: Pattern<'a>, guard: Option<Expr<'a>>, body: Block<'a> }
    struct Comprehension "comprehension" { target: Expr<'a>, iter: Expr<'a>, ifs: Exprs<'a>, is_async: bool }
}

nodes! {
    Context = Load | Store | Del;
    Logical = And | Or;
    Unary = Invert | Not | UAdd | USub;
    Binary = Add | Sub | Mult | MatMult | Div | Mod | Pow | LShift | RShift | BitOr | BitXor | BitAnd | FloorDiv;
    Relation = Eq | NotEq | Lt | LtE | Gt | GtE | Is | IsNot | In | NotIn;
}
