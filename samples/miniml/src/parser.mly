%{
use crate::ast::{self, ExprKind::*, *};
use crate::sugar::{self, annotate, call, cons, curry};
use common::Node;
%}

%token <i64> INT [@name "an integer"]
%token <u8> CHAR [@name "a character"]
%token <std::rc::Rc<[u8]>> STRING [@name "a string"]
%token <&'input str> NAME [@name "a name"] CONSTRUCTOR [@name "a constructor"]
%token <&'input str> TYPE_VARIABLE [@name "a type variable"]
%token <&'input str> COMPARISON [@name "a comparison"] CONCATENATION [@name "a concatenation"]
%token <&'input str> DIVISION [@name "a division"] SHIFT [@name "a shift"]
%token LET "let" REC "rec" AND "and" IN "in" IF "if" IFZ "ifz" THEN "then" ELSE "else"
%token FUN "fun" FUNCTION "function" MATCH "match" WITH "with" WHEN "when" AS "as"
%token WHILE "while" FOR "for" TO "to" DOWNTO "downto" DO "do" DONE "done" ASSERT "assert"
%token TYPE "type" OF "of" EXTERNAL "external" TRUE "true" FALSE "false" BEGIN "begin" END "end"
%token PLUS "+" MINUS "-" TIMES "*" EQ "=" AMPERSANDS "&&" BARS "||" BANG "!" ASSIGN ":=" CONS "::"
%token LPAR "(" RPAR ")" LBRACKET "[" RBRACKET "]" ARROW "->" BAR "|" UNDERSCORE "_"
%token COMMA "," COLON ":" SEMI ";" SEMISEMI ";;" EOF

(* Loosest first. A sequence, a list of arms and a tuple reach as far right as they can. *)
%nonassoc last_step
%nonassoc ";"
%nonassoc "let"
%nonassoc last_arm
%nonassoc "then"
%nonassoc "else"
%right ":="
%nonassoc "as"
%left "|"
%nonassoc last_component
%left ","
%right "||"
%right "&&"
%left "=" COMPARISON
%right CONCATENATION
%right "::"
%left "+" "-"
%left "*" DIVISION
%right SHIFT
%nonassoc sign

%start <Vec<Item<'input>>> program

%%

let program := ~ = flatten(separated_nonempty_list(";;", phrase)); EOF; <>

let phrase :=
  | item*
  | e = sequence; rest = item*; { rest.insert(0, sugar::anonymous(e)?); rest }

let item :=
  | ~ = definition;                                               <Item::Definition>
  | "type"; ~ = separated_nonempty_list("and", type_declaration); <Item::Types>
  | "external"; ~ = name(identifier); ":"; ~ = type_;             <Item::External>

let definition :=
  "let"; ~ = boption("rec"); ~ = separated_nonempty_list("and", binding); <Definition::new>

let binding :=
  | p = pattern; t = annotation(type_); "="; e = sequence; { (p, annotate(e, t)?) }
  | ~ = node(variable); ~ = abstraction(type_, "=");       <>

(* `x y -> e` is short for `x -> fun y -> e`. *)
let abstraction(result, separator) :=
  parameters = parameter+; t = annotation(result); separator; body = sequence;
  { curry(parameters, annotate(body, t)?)? }

let annotation(t) == ioption(preceded(":", t))

(* Expressions *)

let sequence [@name "an expression"] :=
  | ~ = expr; %prec last_step <>
  | ~ = expr; ";"; <>
  | node(~ = expr; ";"; ~ = sequence; <Sequence>)

let expr :=
  | argument
  | "fun"; e = abstraction(simple_type, "->"); { e.span = $loc; e }
  | "-"; e = expr; %prec sign                  { sugar::negate(e, $loc)? }
  | a = expr; op = operator; b = expr;         { call(op, vec![a, b], $loc)? }
  | a = expr; "::"; b = expr;                  { cons(a, b)? }
  | "assert"; e = argument;                    { sugar::assert(e, $loc)? }
  | "while"; e = sequence; b = loop_body;      { sugar::while_loop(e, b, $loc)? }
  | node(
    | f = argument; xs = argument+;                         { sugar::apply(f, xs) }
    | ~ = components(expr); %prec last_component            <Tuple>
    | a = condition; "then"; b = expr;                      { If(a, b, None) }
    | a = condition; "then"; b = expr; "else"; c = expr;    { If(a, b, Some(c)) }
    | ~ = definition; "in"; ~ = sequence;                   <Let>
    | "function"; ~ = arms; %prec last_arm                  <Function>
    | "match"; ~ = sequence; "with"; ~ = arms; %prec last_arm <Match>
    | "for"; r = range; b = loop_body;                      { sugar::for_loop(r, b, $loc)? }
    )

(* Inlined, so that each operator brings its precedence to the production that uses it. *)
let operator ==
  | COMPARISON | CONCATENATION | DIVISION | SHIFT
  | "+"; { "+" }   | "-"; { "-" }   | "*"; { "*" }   | "="; { "=" }
  | "&&"; { "&&" } | "||"; { "||" } | ":="; { ":=" }

let condition ==
  | "if"; ~ = sequence;  <>
  | "ifz"; e = sequence; { call("Syntax.is_zero", vec![e], $loc)? }

let range := ~ = node(variable); "="; first = sequence; ~ = direction; last = sequence; <>

let direction := "to"; { "Syntax.count_up" } | "downto"; { "Syntax.count_down" }

let loop_body == delimited("do", sequence, "done")

let arms :=
  | "|"?; a = arm;            { vec![a] }
  | all = arms; "|"; a = arm; { all.push(a); all }

let arm :=
  pattern = pattern; guard = preceded("when", sequence)?; "->"; body = sequence;
  { Arm { pattern, guard, body } }

let argument :=
  | "("; e = sequence; t = annotation(type_); ")"; { e.span = $loc; annotate(e, t)? }
  | "begin"; e = sequence; "end";                  { e.span = $loc; e }
  | "!"; e = argument;                             { call("!", vec![e], $loc)? }
  | bracketed(expr)
  | node(
    | ~ = literal;     <Literal>
    | ~ = identifier;  <Name>
    | c = constructor; { Construct(c, None) }
    | "begin"; "end";  { Construct("()", None) }
    )

let literal :=
  | ~ = INT; <ast::Literal::Int> | ~ = CHAR; <ast::Literal::Char> | ~ = STRING; <ast::Literal::Text>

let identifier [@name "a name"] := NAME | "("; ~ = operator; ")"; <> | "("; "!"; ")"; { "!" }

let constructor :=
  | CONSTRUCTOR
  | "true"; { "true" } | "false"; { "false" }
  | "("; ")"; { "()" } | "["; "]"; { "[]" } | "("; "::"; ")"; { "::" }

(* Patterns *)

let pattern :=
  | parameter
  | a = pattern; "::"; b = pattern; { cons(a, b)? }
  | node(
    | c = constructor; p = parameter;               { PatternKind::Construct(c, Some(p)) }
    | ~ = components(pattern); %prec last_component <PatternKind::Tuple>
    | a = pattern; "|"; b = pattern;                <PatternKind::Or>
    | ~ = pattern; "as"; ~ = name(NAME);            <PatternKind::Alias>
    )

let parameter :=
  | "("; p = pattern; ")"; { p.span = $loc; p }
  | bracketed(pattern)
  | node(
    | variable
    | "_";             { PatternKind::Any }
    | ~ = literal;     <PatternKind::Literal>
    | "-"; n = INT;    { PatternKind::Literal(ast::Literal::Int(wrap(-n))) }
    | c = constructor; { PatternKind::Construct(c, None) }
    | "("; ~ = pattern; ":"; ~ = type_; ")"; <PatternKind::Annotated>
    )

let variable == ~ = identifier; <PatternKind::Variable>

(* Types *)

let type_ [@name "a type"] :=
  | product
  | node(~ = product; "->"; ~ = type_; <TypeKind::Arrow>)

let product :=
  | simple_type
  | node(t = simple_type; "*"; ts = factors; { ts.insert(0, t); TypeKind::Tuple(ts) })

let factors == separated_nonempty_list("*", simple_type)

let simple_type [@name "a type"] :=
  | delimited("(", type_, ")")
  | node(
    | "_";                       { TypeKind::Any }
    | ~ = TYPE_VARIABLE;         <TypeKind::Variable>
    | n = NAME;                  { TypeKind::Named(Vec::new(), n) }
    | t = simple_type; n = NAME; { TypeKind::Named(vec![t], n) }
    | "("; ~ = components(type_); ")"; ~ = NAME; <TypeKind::Named>
    )

let type_declaration :=
  parameters = loption(type_parameters); name = name(NAME); body = type_body;
  { TypeDeclaration { parameters, name, body } }

let type_parameters :=
  | p = name(TYPE_VARIABLE); { vec![p] }
  | delimited("(", separated_nonempty_list(",", name(TYPE_VARIABLE)), ")")

let type_body :=
  | { TypeBody::Abstract }
  | "="; ~ = type_; <TypeBody::Abbreviation>
  | "="; ioption("|"); ~ = separated_nonempty_list("|", variant); <TypeBody::Variants>

let variant := ~ = name(constructor); ~ = loption(preceded("of", factors)); <>

(* Shapes *)

let components(x) :=
  | a = x; ","; b = x;               { vec![a, b] }
  | all = components(x); ","; a = x; { all.push(a); all }

let bracketed(x) ==
  "["; all = separated_nonempty_list_trailing(";", x); "]"; { sugar::list(all, $loc)? }

let name(x) == text = x; { ast::Name { text, span: $loc } }

let node(kind) == ~ = kind; { Node::new(kind, $loc)? }
