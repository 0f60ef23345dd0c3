// --lalr
%token A "a" B "b" C "c" D "d" E "e"
%start <()> s
%%
s:
  | "a" x "d" {}
  | "a" y "e" {}
  | "b" x "e" {}
  | "b" y "d" {}

x: "c" {}
y: "c" {}
