%start Main
%%
Main -> i64: { 0 } | Main Expr ';' { $1.wrapping_add($2) } ;
Expr -> i64: Expr '+' Term { $1.wrapping_add($3) } | Expr '-' Term { $1.wrapping_sub($3) } | Term { $1 } ;
Term -> i64: Term '*' Atom { $1.wrapping_mul($3) } | Atom { $1 } ;
Atom -> i64: 'INT' { $lexer.span_str($span).parse().unwrap() } | '(' Expr ')' { $2 } | '-' Atom { $2.wrapping_neg() } ;
