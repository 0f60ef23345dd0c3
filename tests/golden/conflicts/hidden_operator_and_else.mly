%token N "1" IF "if" THEN "then" ELSE "else" PLUS "+" STAR "*" EOF ""
%start <()> main
%%
main: e EOF {}
e: N {} | e op e {} | "if" e "then" e ioption(preceded("else", e)) {}
op: "+" {} | "*" {} // the operators
