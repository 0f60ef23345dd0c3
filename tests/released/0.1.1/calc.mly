%token <i64> INT
%token PLUS "+" MINUS "-" TIMES "*" LPAR "(" RPAR ")" SEMI ";" EOF
%left "+" "-"
%left "*"
%nonassoc negation
%start <i64> main
%%
main: sum = lines EOF { sum }

lines:
  | { 0_i64 }
  | sum = lines e = expr ";" { sum.wrapping_add(e) }

expr:
  | n = INT                     { n }
  | "(" e = expr ")"            { e }
  | "-" e = expr %prec negation { e.wrapping_neg() }
  | a = expr "+" b = expr       { a.wrapping_add(b) }
  | a = expr "-" b = expr       { a.wrapping_sub(b) }
  | a = expr "*" b = expr       { a.wrapping_mul(b) }
