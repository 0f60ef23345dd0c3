%token <i64> INT
%token PLUS SEMI EOF
%start <Vec<Result<i64, usize>>> main
%push
%%
main: lines = line* EOF { lines }

line:
  | terms = separated_nonempty_list(PLUS, INT) SEMI { Ok(terms.iter().sum()) }
  | error SEMI { Err($endpos) }
