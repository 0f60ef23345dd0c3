{ use super::parser::Token::{self, *}; }

let letter = ['a'-'z' 'A'-'Z' '_' '$']
let digit = ['0'-'9']

rule token -> Token<'input> = parse
  | [' ' '\t' '\r' '\n']+ | "//" [^ '\n']* | "/*" ([^ '*'] | '*'+ [^ '*' '/'])* '*'+ '/' { token(lexbuf) }
  | "abstract" { ABSTRACT } | "assert" { ASSERT } | "boolean" { BOOLEAN } | "break" { BREAK }
  | "byte" { BYTE } | "case" { CASE } | "catch" { CATCH } | "char" { CHAR } | "class" { CLASS }
  | "continue" { CONTINUE } | "default" { DEFAULT } | "do" { DO } | "double" { DOUBLE }
  | "else" { ELSE } | "enum" { ENUM } | "extends" { EXTENDS } | "false" { FALSE }
  | "final" { FINAL } | "finally" { FINALLY } | "float" { FLOAT } | "for" { FOR } | "if" { IF }
  | "implements" { IMPLEMENTS } | "import" { IMPORT } | "instanceof" { INSTANCEOF } | "int" { INT }
  | "interface" { INTERFACE } | "long" { LONG } | "native" { NATIVE } | "new" { NEW }
  | "null" { NULL } | "package" { PACKAGE } | "private" { PRIVATE } | "protected" { PROTECTED }
  | "public" { PUBLIC } | "return" { RETURN } | "short" { SHORT } | "static" { STATIC }
  | "super" { SUPER } | "switch" { SWITCH } | "synchronized" { SYNCHRONIZED } | "this" { THIS }
  | "throw" { THROW } | "throws" { THROWS } | "transient" { TRANSIENT } | "true" { TRUE }
  | "try" { TRY } | "void" { VOID } | "volatile" { VOLATILE } | "while" { WHILE } | "(" { LPAREN }
  | ")" { RPAREN } | "{" { LBRACE } | "}" { RBRACE } | "[" { LBRACKET } | "]" { RBRACKET }
  | ";" { SEMI } | "," { COMMA } | "." { DOT } | "@" { AT } | "=" { ASSIGN } | "<" { LT }
  | ">" { GT } | "!" { NOT } | "~" { TILDE } | "?" { QUESTION } | ":" { COLON } | "==" { EQ }
  | "<=" { LE } | ">=" { GE } | "!=" { NE } | "&&" { AND_AND } | "||" { OR_OR } | "++" { INC }
  | "--" { DEC } | "+" { PLUS } | "-" { MINUS } | "*" { STAR } | "/" { SLASH } | "&" { AND }
  | "|" { OR } | "^" { CARET } | "%" { PERCENT } | "<<" { SHL } | ">>" { SHR } | ">>>" { USHR }
  | "..." { ELLIPSIS }
  | "->" { ARROW } | "::" { COLONS } | "record" { RECORD } | "permits" { PERMITS } | "sealed" { SEALED }
  | ['+' '-' '*' '/' '%' '&' '|' '^'] '=' | "<<=" | ">>=" | ">>>=" { UPDATE(lexbuf.lexeme()) }
  | letter (letter | digit)* as name { NAME(name) }
  | digit+ ('.' digit*)? letter? as text { LITERAL(text) }
  | '"' ([^ '"' '\\' '\n'] | '\\' _)* '"' | '\'' ([^ '\'' '\\'] | '\\' _) '\'' { LITERAL(lexbuf.lexeme()) }
  | eof { EOF }
