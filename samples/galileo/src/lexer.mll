{ use crate::parser::Token::{self, *}; }

rule token -> Token<'input> = parse
  | re"\s+" | '%' [^ '\n']* { token(lexbuf) }
  | ['0'-'9']+ as digits
    { NUMBER(digits.parse().map_err(|_| lexbuf.error("this number does not fit in 64 bits"))?) }
  | "programme" { PROGRAMME } | "procedure" { PROCEDURE } | "fonction" { FONCTION }
  | "var" { VAR }         | "entier" { ENTIER } | "tableau" { TABLEAU } | "fin" { FIN }
  | "si" { SI }           | "alors" { ALORS }   | "sinon" { SINON }
  | "tantque" { TANTQUE } | "faire" { FAIRE }   | "retourne" { RETOURNE }
  | "lire" { LIRE }       | "ecrire" { ECRIRE }
  | "et" { ET }           | "ou" { OU }         | "non" { NON }
  | re"[\p{XID_Start}_]\p{XID_Continue}*" as name { ID(name) }
  | '+' { PLUS } | '-' { MINUS } | '*' { TIMES }
  | '=' { EQ }   | "<>" { NE }   | '<' { LT } | "<=" { LE } | '>' { GT } | ">=" { GE }
  | '(' { LPAR } | ')' { RPAR }  | '[' { LBRACKET } | ']' { RBRACKET }
  | ":=" { ASSIGN } | ':' { COLON } | ',' { COMMA } | ';' { SEMICOLON }
  | eof { EOF }
