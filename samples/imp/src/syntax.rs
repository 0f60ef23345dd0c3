//! The lexer and the grammar, written inline: there is no build script.

use crate::ast::{Expr, Expression, Operator, Program, Statement, Stmt, Variables};
use Token::*;
use common::Node;
use rmenhir_macros::{grammar, lexer};
use rmenhir_runtime::{Error, Lexbuf};

pub fn parse(text: &str) -> Result<Program<'_>, Error> {
    let mut variables = Variables::default();
    let body = program(token, &mut Lexbuf::new(text), &mut variables)?;
    Ok(Program { variables, body })
}

lexer! {
    let digit = ['0'-'9']
    let letter = ['a'-'z' 'A'-'Z' '_']

    rule token -> Token<'input> = parse
      | [' ' '\t' '\n']+ | "//" [^ '\n']* { token(lexbuf) }
      | "/*"    { comment(lexbuf)?; token(lexbuf) }
      | "if"    { IF }
      | "else"  { ELSE }
      | "while" { WHILE }
      | "print" { PRINT }
      | "true"  { NUMBER(1) }
      | "false" { NUMBER(0) }
      | letter (letter | digit)* as name { NAME(name) }
      | digit+ as text
        { NUMBER(text.parse().map_err(|_| lexbuf.error("this number does not fit in 32 bits"))?) }
      | '+' { PLUS } | '-' { MINUS } | '*' { TIMES } | '/' { DIVIDE } | '%' { REMAINDER }
      | "==" { EQ } | "!=" { NE } | '<' { LT } | "<=" { LE } | '>' { GT } | ">=" { GE }
      | "&&" { AND } | "||" { OR } | '!' { NOT }
      | '(' { LPAR } | ')' { RPAR } | '{' { LBRACE } | '}' { RBRACE } | ';' { SEMI }
      | ":=" { ASSIGN }
      | '=' { return Err(lexbuf.error("`=` is not an operator").with_note("`:=` assigns, and `==` compares")) }
      | eof { EOF }

    and comment -> () = parse
      | "*/" { }
      | eof  { return Err(Error::new(lexbuf.token_span(), "unterminated comment")) }
      | _    { comment(lexbuf) }
}

grammar! {
    %parameter <variables: &mut Variables<'input>>

    %token <i32> NUMBER [@name "a number"]
    %token <&'input str> NAME [@name "a variable"]
    %token IF "if" ELSE "else" WHILE "while" PRINT "print" ASSIGN ":="
    %token PLUS "+" MINUS "-" TIMES "*" DIVIDE "/" REMAINDER "%" AND "&&" OR "||" NOT "!"
    %token EQ "==" NE "!=" LT "<" LE "<=" GT ">" GE ">="
    %token LPAR "(" RPAR ")" LBRACE "{" RBRACE "}" SEMI ";" EOF

    %left "||"
    %left "&&"
    %left "==" "!="
    %left "<" "<=" ">" ">="
    %left "+" "-"
    %left "*" "/" "%"
    %nonassoc prefix

    %start <Vec<Statement>> program
    %type <Expression> expression

    %%

    program: body = statement* EOF { body }

    block: "{" body = statement* "}" { body }

    statement:
      | x = NAME ":=" e = expression ";"    { Node::new(Stmt::Assign(variables.named(x), e), $loc)? }
      | "print" e = argument ";"            { Node::new(Stmt::Print(e), $loc)? }
      | "while" e = argument body = block   { Node::new(Stmt::While(e, body), $loc)? }
      | s = conditional                     { s }

    conditional: "if" e = argument yes = block no = loption(preceded("else", alternative))
      { Node::new(Stmt::If(e, yes, no), $loc)? }

    alternative:
      | body = block    { body }
      | s = conditional { vec![s] }

    argument: "(" e = expression ")" { e }

    expression:
      | e = argument  { e }
      | e = operation { Node::new(e, $loc)? }

    operation:
      | n = NUMBER                                   { Expr::Number(n) }
      | x = NAME                                     { Expr::Read(variables.named(x)) }
      | "-" e = expression %prec prefix              { Expr::Negate(e) }
      | "!" e = expression %prec prefix              { Expr::Not(e) }
      | a = expression op = operator b = expression  { Expr::Binary(op, a, b) }
      | a = expression "&&" b = expression           { Expr::And(a, b) }
      | a = expression "||" b = expression           { Expr::Or(a, b) }

    %inline operator:
      | "+"  { Operator::Add }
      | "-"  { Operator::Subtract }
      | "*"  { Operator::Multiply }
      | "/"  { Operator::Divide }
      | "%"  { Operator::Remainder }
      | "==" { Operator::Equal }
      | "!=" { Operator::Unequal }
      | "<"  { Operator::Less }
      | "<=" { Operator::AtMost }
      | ">"  { Operator::Greater }
      | ">=" { Operator::AtLeast }
}
