%token INT PLUS TIMES EOF
%start <()> main
%%
let main := expr; EOF; {}
let expr := INT; {} | expr; operator; expr; {}
let operator := PLUS; {} | TIMES; {}
