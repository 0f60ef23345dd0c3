//! The syntax tree that every contestant builds.

pub type Names<'a> = Vec<&'a str>;

#[derive(Hash)]
pub struct Block<'a> {
    pub constants: Vec<(&'a str, Expr<'a>)>,
    pub variables: Vec<(Names<'a>, Type<'a>)>,
    pub routines: Vec<Routine<'a>>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Hash)]
pub struct Routine<'a> {
    pub name: &'a str,
    /// Each with whether it is passed by reference.
    pub parameters: Vec<(bool, Names<'a>, &'a str)>,
    pub result: Option<&'a str>,
    pub block: Block<'a>,
}

#[derive(Hash)]
pub enum Type<'a> {
    Named(&'a str),
    Pointer(&'a str),
    Array(i64, i64, Box<Type<'a>>),
}

#[derive(Hash)]
pub enum Statement<'a> {
    Empty,
    Assign(Expr<'a>, Expr<'a>),
    Call(&'a str, Vec<Expr<'a>>),
    Compound(Vec<Statement<'a>>),
    If(Expr<'a>, Box<Statement<'a>>, Option<Box<Statement<'a>>>),
    While(Expr<'a>, Box<Statement<'a>>),
    Repeat(Vec<Statement<'a>>, Expr<'a>),
    For(&'a str, Box<(Expr<'a>, bool, Expr<'a>)>, Box<Statement<'a>>),
    With(Expr<'a>, Box<Statement<'a>>),
}

#[derive(Hash)]
pub enum Expr<'a> {
    Nil,
    Int(i64),
    Real(&'a str),
    String(&'a str),
    Name(&'a str),
    Field(Box<Expr<'a>>, &'a str),
    Call(Box<(&'a str, Vec<Expr<'a>>)>),
    Unary(Op, Box<Expr<'a>>),
    Binary(Op, Box<[Expr<'a>; 2]>),
}

#[derive(Hash)]
pub enum Op {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    In,
    Add,
    Subtract,
    Or,
    Multiply,
    Divide,
    Div,
    Mod,
    And,
    Not,
    Index,
    Deref,
}

pub fn binary<'a>(left: Expr<'a>, op: Op, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(op, Box::new([left, right]))
}
