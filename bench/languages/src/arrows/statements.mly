/* A small scripting language, which is LR(1). Its actions fold the tree into a number. */
%{ pub fn node(kind: u64, a: u64, b: u64) -> u64 {
       kind.wrapping_add(a.wrapping_mul(31)).wrapping_add(b.wrapping_mul(17))
   } %}
%token <u64> NAME INT
%token LET "let" IF "if" RETURN "return" ARROW "=>" EQUAL "=" PLUS "+" TIMES "*" DOT "."
%token LPAR "(" RPAR ")" LBRACE "{" RBRACE "}" COMMA "," SEMI ";" EOF
%right "=>"
%left "+"
%left "*"
%left "(" "."
%start <u64> program
%%
program: s = statements EOF { s }
statements: { 0 } | a = statements b = statement { node(1, a, b) }
statement:
  | "let" x = NAME "=" e = expr ";"                  { node(2, x, e) }
  | "if" "(" e = expr ")" "{" s = statements "}"     { node(3, e, s) }
  | "return" e = expr ";"                            { node(4, e, 0) }
  | e = expr ";"                                     { e }
%public expr:
  | x = NAME                        { x }
  | n = INT                         { n }
  | a = expr "+" b = expr           { node(5, a, b) }
  | a = expr "*" b = expr           { node(6, a, b) }
  | a = expr "." x = NAME           { node(7, a, x) }
  | f = expr "(" a = items ")"      { node(8, f, a) }
  | "(" e = items ")"               { e }
items: e = item { e } | a = items "," b = item { node(9, a, b) }
item: e = expr { e } | x = NAME "=" e = expr { node(10, x, e) }
