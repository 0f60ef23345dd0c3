{ use super::Token::{self, *}; }

let digit = ['0'-'9']
let letter = ['a'-'z' 'A'-'Z' '_']
let exponent = ['e' 'E'] ['+' '-']? digit+

rule token -> Token<'input> = parse
  | [' ' '\t' '\r' '\n']+ { token(lexbuf) }
  | '{' [^ '}']* '}' { token(lexbuf) }
  | "(*" ([^ '*'] | '*'+ [^ '*' ')'])* '*'+ ')' { token(lexbuf) }
  | i"and" { AND }
  | i"array" { ARRAY }
  | i"begin" { BEGIN }
  | i"case" { CASE }
  | i"const" { CONST }
  | i"div" { DIV }
  | i"do" { DO }
  | i"downto" { DOWNTO }
  | i"else" { ELSE }
  | i"end" { END }
  | i"file" { FILE }
  | i"for" { FOR }
  | i"function" { FUNCTION }
  | i"goto" { GOTO }
  | i"if" { IF }
  | i"in" { IN }
  | i"label" { LABEL }
  | i"mod" { MOD }
  | i"nil" { NIL }
  | i"not" { NOT }
  | i"of" { OF }
  | i"or" { OR }
  | i"packed" { PACKED }
  | i"procedure" { PROCEDURE }
  | i"program" { PROGRAM }
  | i"record" { RECORD }
  | i"repeat" { REPEAT }
  | i"set" { SET }
  | i"then" { THEN }
  | i"to" { TO }
  | i"type" { TYPE }
  | i"until" { UNTIL }
  | i"var" { VAR }
  | i"while" { WHILE }
  | i"with" { WITH }
  | letter (letter | digit)* as name { NAME(name) }
  | digit+ as digits { INT(digits.parse().map_err(|error| lexbuf.error(error))?) }
  | digit+ ('.' digit+ exponent? | exponent) as text { REAL(text) }
  | '\'' ([^ '\'' '\n'] | "''")* '\'' as text { STRING(text) }
  | ":=" { ASSIGN }
  | "<=" { LE }
  | ">=" { GE }
  | "<>" { NE }
  | ".." { DOTDOT }
  | '+' { PLUS }
  | '-' { MINUS }
  | '*' { TIMES }
  | '/' { SLASH }
  | '=' { EQ }
  | '<' { LT }
  | '>' { GT }
  | '(' { LPAR }
  | ')' { RPAR }
  | '[' { LBRACKET }
  | ']' { RBRACKET }
  | '.' { DOT }
  | ',' { COMMA }
  | ':' { COLON }
  | ';' { SEMI }
  | '^' { CARET }
  | eof { EOF }
