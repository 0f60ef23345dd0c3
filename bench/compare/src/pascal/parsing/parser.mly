%{ use crate::pascal::parsing::tree::*; %}
%token <&'input str> NAME REAL STRING
%token <i64> INT
%token AND ARRAY BEGIN CONST DIV DO DOWNTO ELSE END FOR FUNCTION IF IN MOD NIL NOT OF OR PROCEDURE
%token PROGRAM REPEAT THEN TO UNTIL VAR WHILE WITH EOF
%token ASSIGN ":=" LE "<=" GE ">=" NE "<>" DOTDOT ".." PLUS "+" MINUS "-" TIMES "*" SLASH "/" EQ "="
%token LT "<" GT ">" LPAR "(" RPAR ")" LBRACKET "[" RBRACKET "]" DOT "." COMMA "," COLON ":" SEMI ";" CARET "^"
%nonassoc THEN
%nonassoc ELSE
%start <Block<'input>> main
%%
main: PROGRAM NAME "(" names ")" ";" b = block "." EOF { b }

%inline names: names = separated_nonempty_list(",", NAME) { names }

block:
  constants = loption(CONST cs = nonempty_list(n = NAME "=" e = expr ";" { (n, e) }) { cs })
  variables = loption(VAR vs = nonempty_list(ns = names ":" t = type ";" { (ns, t) }) { vs })
  routines = routine* BEGIN body = statements END
    { Block { constants, variables, routines, body } }

type:
  | n = NAME { Type::Named(n) }
  | "^" n = NAME { Type::Pointer(n) }
  | ARRAY "[" low = INT ".." high = INT "]" OF t = type { Type::Array(low, high, Box::new(t)) }

routine:
  | PROCEDURE name = NAME parameters = parameters ";" block = block ";"
    { Routine { name, parameters, result: None, block } }
  | FUNCTION name = NAME parameters = parameters ":" result = NAME ";" block = block ";"
    { Routine { name, parameters, result: Some(result), block } }

parameters: ps = loption(delimited("(", separated_nonempty_list(";", parameter), ")")) { ps }

parameter: by_reference = boption(VAR) ns = names ":" t = NAME { (by_reference, ns, t) }

%inline statements: ss = separated_nonempty_list(";", statement) { ss }

statement:
  | { Statement::Empty }
  | v = variable ":=" e = expr { Statement::Assign(v, e) }
  | n = NAME args = loption(arguments) { Statement::Call(n, args) }
  | BEGIN ss = statements END { Statement::Compound(ss) }
  | IF c = expr THEN s = statement { Statement::If(c, Box::new(s), None) }
  | IF c = expr THEN s = statement ELSE t = statement { Statement::If(c, Box::new(s), Some(Box::new(t))) }
  | WHILE c = expr DO s = statement { Statement::While(c, Box::new(s)) }
  | REPEAT ss = statements UNTIL c = expr { Statement::Repeat(ss, c) }
  | FOR n = NAME ":=" a = expr up = direction b = expr DO s = statement
    { Statement::For(n, Box::new((a, up, b)), Box::new(s)) }
  | WITH v = variable DO s = statement { Statement::With(v, Box::new(s)) }

direction: TO { true } | DOWNTO { false }

arguments: "(" es = separated_nonempty_list(",", expr) ")" { es }

variable:
  | n = NAME { Expr::Name(n) }
  | v = variable "[" e = expr "]" { binary(v, Op::Index, e) }
  | v = variable "." n = NAME { Expr::Field(Box::new(v), n) }
  | v = variable "^" { Expr::Unary(Op::Deref, Box::new(v)) }

expr: e = sum { e } | a = sum op = comparison b = sum { binary(a, op, b) }

sum:
  | e = term { e }
  | "-" e = term { Expr::Unary(Op::Subtract, Box::new(e)) }
  | a = sum op = addition b = term { binary(a, op, b) }

term: e = factor { e } | a = term op = multiplication b = factor { binary(a, op, b) }

factor:
  | e = variable | "(" e = expr ")" { e }
  | NIL { Expr::Nil }
  | n = INT { Expr::Int(n) }
  | text = REAL { Expr::Real(text) }
  | text = STRING { Expr::String(text) }
  | n = NAME args = arguments { Expr::Call(Box::new((n, args))) }
  | NOT e = factor { Expr::Unary(Op::Not, Box::new(e)) }

comparison: "=" { Op::Eq } | "<>" { Op::Ne } | "<" { Op::Lt } | "<=" { Op::Le } | ">" { Op::Gt } | ">=" { Op::Ge } | IN { Op::In }
addition: "+" { Op::Add } | "-" { Op::Subtract } | OR { Op::Or }
multiplication: "*" { Op::Multiply } | "/" { Op::Divide } | DIV { Op::Div } | MOD { Op::Mod } | AND { Op::And }
