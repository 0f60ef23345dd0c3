%{
use crate::ast::{ExprKind::*, Operator::*, *};
use common::Node;
%}

%token <i64> INT [@name "an integer"]
%token <&'input str> NAME [@name "a name"]
%token LET "let" REC "rec" AND "and" IN "in" IF "if" THEN "then" ELSE "else" FUN "fun"
%token TRUE "true" FALSE "false" BEGIN "begin" END "end" UNDERSCORE "_"
%token PLUS "+" MINUS "-" TIMES "*" DIVIDE "/" MOD "mod" AMPERSANDS "&&" BARS "||"
%token EQ "=" NE "<>" LT "<" LE "<=" GT ">" GE ">="
%token ARROW "->" LPAR "(" RPAR ")" COMMA "," SEMISEMI ";;" EOF

(* Loosest first. The last part of a `let`, a `fun` or an `if` reaches as far right as it can. *)
%nonassoc "in" "->" "else"
%nonassoc ","
%right "||"
%right "&&"
%left "=" "<>" "<" "<=" ">" ">="
%left "+" "-"
%left "*" "/" "mod"
%nonassoc sign

%start <Vec<Definition<'input>>> program

%%

let program := ~ = flatten(separated_nonempty_list(";;", phrase)); EOF; <>

let phrase :=
  | definition*
  | e = expr; rest = definition*; { rest.insert(0, Definition::anonymous(e)?); rest }

let definition :=
  | "let"; ~ = pattern; "="; ~ = expr;                         <Definition::Plain>
  | "let"; ~ = node(variable); ~ = function("=");              <Definition::Plain>
  | "let"; "rec"; ~ = separated_nonempty_list("and", recursive); <Definition::Recursive>

let recursive :=
  name = node(variable); e = either(function("="), preceded("=", expr));
  { (name, Function::try_from(e)?) }

(* `x y -> e` is short for `x -> fun y -> e`. *)
let function(separator) :=
  parameters = parameter+; separator; body = expr; { curry(parameters, body)? }

let expr :=
  | application
  | "fun"; e = function("->");  { e.span = $loc; e }
  | "-"; e = expr; %prec sign   { negate(e, $loc)? }
  | node(
    | a = expr; op = operator; b = expr;                <Binary>
    | "if"; a = expr; "then"; b = expr; "else"; c = expr; <If>
    | ~ = definition; "in"; ~ = expr;                   <Let>
    )

(* Inlined, so that each operator brings its precedence to the production that uses it. *)
let operator ==
  | "+"; { Add }   | "-"; { Subtract }  | "*"; { Multiply } | "/"; { Divide } | "mod"; { Modulo }
  | "="; { Equal } | "<>"; { NotEqual } | "<"; { Less }     | "<="; { LessEqual }
  | ">"; { Greater } | ">="; { GreaterEqual }
  | "&&"; { And }  | "||"; { Or }       | ","; { Comma }

let application :=
  | argument
  | node(~ = application; ~ = argument; <Apply>)

let argument :=
  | "("; e = expr; ")";       { e.span = $loc; e }
  | "begin"; e = expr; "end"; { e.span = $loc; e }
  | node(
    | ~ = INT;     <Int>
    | "true";      { Bool(true) }
    | "false";     { Bool(false) }
    | name = NAME; { Name(name, Default::default()) }
    )

let pattern :=
  | parameter
  | node(a = parameter; ","; b = parameter; <PatternKind::Pair>)

let parameter :=
  | node(variable)
  | node("_"; { PatternKind::Any })
  | delimited("(", pattern, ")")

let variable == ~ = NAME; <PatternKind::Variable>

let node(kind) == ~ = kind; { Node::new(kind, $loc)? }

let either(a, b) == a | b
