/* The four files of this folder make one grammar. They share tokens, headers and parameters, but a
   rule is seen outside its file only if it is `%public`. */

%{
use crate::ast::*;
use crate::names::Names;
use crate::types::{Base, Type};
use backend::ir::BinaryOp;
use common::Node;
use std::cell::RefCell;
%}

/* The lexer reads what the actions write here. */
%parameter <names: &RefCell<Names<'input>>>

%token <i64> CONSTANT [@name "a constant"]
%token <&'input str> NAME [@name "a name"]
%token <(&'input str, Type)> TYPE_NAME [@name "a type's name"]
%token <BinaryOp> UPDATE [@name "a compound assignment"]
%token INT "int" VOID "void" STRUCT "struct" TYPEDEF "typedef" SIZEOF "sizeof"
%token IF "if" ELSE "else" WHILE "while" DO "do" FOR "for"
%token BREAK "break" CONTINUE "continue" RETURN "return"
%token PLUS "+" MINUS "-" STAR "*" SLASH "/" PERCENT "%" INCREMENT "++" DECREMENT "--" ASSIGN "="
%token AMPERSAND "&" BAR "|" CARET "^" TILDE "~" SHL "<<" SHR ">>"
%token EQ "==" NE "!=" LT "<" LE "<=" GT ">" GE ">="
%token AMPERSANDS "&&" BARS "||" BANG "!" QUESTION "?" COLON ":" ARROW "->" DOT "."
%token LPAR "(" RPAR ")" LBRACKET "[" RBRACKET "]" LBRACE "{" RBRACE "}" COMMA "," SEMICOLON ";" EOF

%%

/* Where a type cannot start, a typedef's name is a name like any other. */
%public name [@name "a name"]:
  | name = NAME      { name }
  | pair = TYPE_NAME { pair.0 }

%public %inline node(kind): kind = kind { Node::new(kind, $loc)? }
