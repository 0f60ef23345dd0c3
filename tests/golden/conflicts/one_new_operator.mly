%token INT "1" PLUS "+" TIMES "*" LESS "<" SLASH "/" EOF ""
%left "+" // sums
%left "*" // products
%start <()> main
%%
let main := expr; EOF; {}

let expr :=
  | INT; {}
  | expr; operator; expr; {}

let operator ==
  | "+"; {}
  | "*"; {}
  | "/"; {}
  | "<"; {}
