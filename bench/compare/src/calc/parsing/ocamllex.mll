{ open Parser }
rule token = parse
  | [' ' '\t' '\r' '\n']+ { token lexbuf }
  | ['0'-'9']+ as digits { INT (int_of_string digits) }
  | '+' { PLUS } | '-' { MINUS } | '*' { TIMES } | '(' { LPAR } | ')' { RPAR } | ';' { SEMI }
  | eof { EOF }
