%token <i64> INT
%token PLUS SEMI EOF
%start <Vec<Result<i64, usize>>> main
%push(Clone)
%%
main: lines = line* EOF { lines }

line:
  | sum = sum SEMI { Ok(sum) }
  | e = error SEMI { assert!($startpos <= e.span().start && $endpos($0) <= $startpos); Err($endpos) }

sum: sum = terms { sum }
terms: terms = separated_nonempty_list(PLUS, INT) { assert!($startpos < $endpos); terms.iter().sum() }
