{
use crate::parser::Token::{self, *};
}

let letter = ['a'-'z' 'A'-'Z' '_' '$'] | re"\p{L}"
let digit = ['0'-'9']
let hex = ['0'-'9' 'a'-'f' 'A'-'F']
let escape = '\\' (['b' 't' 'n' 'f' 'r' 's' '"' '\'' '\\' '0'-'7'] | 'u' hex^4)
let in_string = [^ '"' '\\' '\n']

(* Tokens carry nothing: the tree knows where their text is. *)
rule token = parse
  | [' ' '\t' '\n' '\x0C']+ | "//" [^ '\n']* { token(lexbuf) }
  | "/*" ([^ '*'] | '*'+ [^ '*' '/'])* '*'+ '/' { token(lexbuf) }
  | "/*" { return Err(lexbuf.error("this comment is never closed").fatal()) }
  | '@' "Override" { OVERRIDE }
  | '"' (in_string | escape)* '"' { STRING }
  | '"' (in_string | '\\' [^ '\n'])* '"'
    { return Err(lexbuf.error("this string has an unknown escape")) }
  | '"' (in_string | '\\' [^ '\n'])* { return Err(lexbuf.error("this string is never closed")) }
  | digit (letter | digit)* { NUMBER }
  | "class" { CLASS }   | "extends" { EXTENDS } | "int" { INT }     | "boolean" { BOOLEAN }
  | "void" { VOID }     | "if" { IF }           | "else" { ELSE }   | "while" { WHILE }
  | "do" { DO }         | "for" { FOR }         | "break" { BREAK } | "continue" { CONTINUE }
  | "return" { RETURN } | "new" { NEW }         | "this" { THIS }   | "super" { SUPER }
  | "true" { TRUE }     | "false" { FALSE }     | "null" { NULL }   | "instanceof" { INSTANCEOF }
  | "public" { PUBLIC } | "private" { PRIVATE } | "protected" { PROTECTED }
  | "static" { STATIC } | "final" { FINAL }     | "abstract" { ABSTRACT } | "native" { NATIVE }
  | "byte" | "short" | "long" | "char" | "float" | "double" | "interface" | "implements" | "enum"
  | "switch" | "case" | "default" | "try" | "catch" | "finally" | "throw" | "throws" | "assert"
  | "import" | "package" | "synchronized" | "volatile" | "transient" | "goto" | "const" as word
    { return Err(lexbuf.error(format!("Mini-Java does not have Java's `{word}`")).fatal()) }
  | letter (letter | digit)* { NAME }
  | '+' { PLUS } | '-' { MINUS } | '*' { TIMES } | '/' { DIVIDE } | '%' { REMAINDER }
  | '<' { LT }   | "<=" { LE }   | '>' { GT }    | ">=" { GE }    | "==" { EQ } | "!=" { NE }
  | '&' { AND }  | '|' { OR }    | '^' { XOR }   | "<<" { SHL }   | ">>" { SHR } | ">>>" { USHR }
  | '!' { NOT }  | '~' { TILDE } | "&&" { AND_THEN } | "||" { OR_ELSE }
  | '=' { ASSIGN } | "++" { INCREMENT } | "--" { DECREMENT }
  | (['+' '-' '*' '/' '%' '&' '|' '^'] | "<<" | ">>" | ">>>") '=' { UPDATE }
  | '(' { LPAR } | ')' { RPAR } | '[' { LBRACKET } | ']' { RBRACKET }
  | '{' { LBRACE } | '}' { RBRACE }
  | ',' { COMMA } | ';' { SEMI } | '.' { DOT } | '?' { QUESTION } | ':' { COLON }
  | eof { EOF }
