rule token -> char = parse
  | [' ' '\t' '\012']+ | "\\\n" { token(lexbuf) }
  | '\r'? '\n'                  { ';' }
  | '#' [^ '\r' '\n']*          { '#' }
  | '"'                         { string(lexbuf) }
  | "def"                       { 'D' }
  | ['a'-'z' '(' ')' '[' ']' ':'] as c { char::from(c) }
  | eof                         { '$' }
and string = parse '"' { 'S' } | _ { string(lexbuf) }
