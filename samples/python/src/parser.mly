/* Python 3.11. Targets are read as expressions, and arguments and parameters as plain lists; the
   builder `b` checks them. Only `match` and the parentheses after `with` need more than LR(1). */
%{
use crate::ast::{Expr, ExprKind::*, PatternKind::*, StmtKind::*, *};
use crate::builder::Builder;
use crate::calls::{Argument, Parameter};
%}

%glr
%repair
%generics <'a>
%parameter <b: &Builder<'a>>
%derive(Debug, Clone, Copy, PartialEq)

%token NAME [@name "a name"] STRING [@name "a string"]
%token INTEGER [@name "an integer"] FLOAT [@name "a float"] IMAGINARY [@name "an imaginary number"]
%token FALSE "False" NONE "None" TRUE "True" AND "and" AS "as" ASSERT "assert" ASYNC "async"
%token AWAIT "await" BREAK "break" CASE "case" CLASS "class" CONTINUE "continue" DEF "def" DEL "del"
%token ELIF "elif" ELSE "else" EXCEPT "except" FINALLY "finally" FOR "for" FROM "from"
%token GLOBAL "global" IF "if" IMPORT "import" IN "in" IS "is" LAMBDA "lambda" MATCH "match"
%token NONLOCAL "nonlocal" NOT "not" OR "or" PASS "pass" RAISE "raise" RETURN "return" TRY "try"
%token WHILE "while" WITH "with" YIELD "yield"
%token LPAR "(" RPAR ")" LBRACKET "[" RBRACKET "]" LBRACE "{" RBRACE "}"
%token COMMA "," COLON ":" SEMICOLON ";" DOT "." ELLIPSIS "..." EQUAL "=" WALRUS ":=" ARROW "->"
%token PLUS "+" MINUS "-" STAR "*" SLASH "/" SLASHES "//" PERCENT "%" AT "@" STARS "**"
%token LSHIFT "<<" RSHIFT ">>" AMPERSAND "&" BAR "|" CARET "^" TILDE "~"
%token LT "<" GT ">" LE "<=" GE ">=" EQ "==" NE "!=" AUGMENTED [@name "an augmented assignment"]
%token NEWLINE [@name "end of line"] INDENT [@name "an indent"] DEDENT [@name "end of block"]
%token COMMENT EOF
%trivia COMMENT
%brackets INDENT DEDENT

%left "|"
%left "^"
%left "&"
%left "<<" ">>"
%left "+" "-"
%left "*" "/" "//" "%" "@"
%nonassoc sign
%right "**"

%start <Module<'a>> module
%start <Expr<'a>> field
%type <Expr<'a>> expression operand primary atom
%type <Block<'a>> statement block suite
%%

module: all = statement* EOF { Module { body: b.block(&all), type_ignores: &[] } }

/* A field of an f-string, up to the end of its expression. */
field: "{" e = field_value NEWLINE EOF { e }
field_value:
  | e = group { e }
  | all = tuple_items { b.tuple($loc, all) }
  | elt = named generators = comprehensions { b.node($loc, GeneratorExp { elt, generators }) }

%inline commas(X): all = separated_nonempty_list_trailing(",", X) { all }
%inline optional_commas(X): all = separated_list_trailing(",", X) { all }
%inline name: NAME | soft_keyword { b.name($loc) }
soft_keyword [@name "a name"]: "match" | "case" {}

/* Statements */

statement [@name "a statement"]: s = compound { b.one(s) } | all = line { all }
line: s = simple ";"? NEWLINE { b.one(s) }
  | s = simple ";" rest = separated_nonempty_list_trailing(";", simple) NEWLINE { b.join(s, rest) }
block: ":" body = suite { body }
suite: all = line { all } | NEWLINE INDENT all = statement+ DEDENT { b.block(&all) }

simple:
  | value = value                       { b.node($loc, StmtKind::Expr { value }) }
  | all = assigned value = value        { b.node($loc, Assign { targets: b.list(all), value }) }
  | e = value op = AUGMENTED value = value
    { b.node($loc, AugAssign { target: b.single_target(e), op: b.augmented($loc(op)), value }) }
  | e = value ":" annotation = expression value = preceded("=", value)?
    { let simple = matches!(e.kind, Name { .. }) && e.span == $loc(e);
      b.node($loc, AnnAssign { target: b.single_target(e), annotation, value, simple }) }
  | "pass"                              { b.node($loc, Pass {}) }
  | "break"                             { b.node($loc, Break {}) }
  | "continue"                          { b.node($loc, Continue {}) }
  | "return" value = expressions?       { b.node($loc, Return { value }) }
  | "raise"                             { b.node($loc, Raise { exc: None, cause: None }) }
  | "raise" e = expression cause = preceded("from", expression)? { b.node($loc, Raise { exc: Some(e), cause }) }
  | "assert" test = expression msg = preceded(",", expression)?  { b.node($loc, Assert { test, msg }) }
  | "del" all = commas(deleted)         { b.node($loc, Delete { targets: b.list(all) }) }
  | "global" names = names              { b.node($loc, Global { names }) }
  | "nonlocal" names = names            { b.node($loc, Nonlocal { names }) }
  | "import" all = separated_nonempty_list(",", alias(dotted_name)) { b.node($loc, Import { names: b.list(all) }) }
  | "from" from = origin "import" all = imported
    { b.node($loc, ImportFrom { module: from.1, names: b.list(all), level: from.0 }) }

assigned:
  | e = value "="                { vec![b.target(e, Context::Store)] }
  | all = assigned e = value "=" { all.push(b.target(e, Context::Store)); all }
deleted: e = primary { b.target(e, Context::Del) }
names: all = separated_nonempty_list(",", name) { b.list(all) }

dotted_name: parts = separated_nonempty_list(".", name) { b.dotted(&parts) }
alias(N): name = N asname = preceded("as", name)? { b.node($loc, Alias { name, asname }) }
origin: n = dotted_name { (0, Some(n)) } | all = dots+ n = dotted_name? { (all.into_iter().sum::<usize>(), n) }
dots: "." { 1 } | "..." { 3 }
imported:
  | all = separated_nonempty_list(",", alias(name)) | "(" all = commas(alias(name)) ")" { all }
  | "*" { vec![b.node($loc, Alias { name: "*", asname: None })] }

compound:
  | s = if_statement("if") | s = try_statement | s = definition { s }
  | "while" test = named body = block orelse = else_block { b.node($loc, While { test, body, orelse }) }
  | is_async = async_ "for" target = targets "in" iter = expressions body = block orelse = else_block
    { b.node($sloc, if is_async { AsyncFor { target, iter, body, orelse } } else { For { target, iter, body, orelse } }) }
  | is_async = async_ items = with_items body = suite
    { b.node($sloc, if is_async { AsyncWith { items, body } } else { With { items, body } }) }
  | "match" subject = subject ":" NEWLINE INDENT all = case_block+ DEDENT
    { b.node($loc, Match { subject, cases: b.list(all) }) }

%inline async_: { false } | "async" { true }
if_statement(keyword): keyword test = named body = block orelse = otherwise { b.node($loc, If { test, body, orelse }) }
otherwise: s = if_statement("elif") { b.one(s) } | body = else_block { body }
else_block: { &[][..] } | "else" body = block { body }

with_items:
  | "with" all = separated_nonempty_list(",", with_item) ":" %dprec 1 { b.list(all) }
  | "with" "(" all = commas(with_item) ")" ":"               %dprec 2 { b.list(all) }
with_item:
  | context_expr = expression                 { WithItem { context_expr, optional_vars: None } }
  | context_expr = expression "as" e = target { WithItem { context_expr, optional_vars: Some(b.target(e, Context::Store)) } }

try_statement:
  | "try" body = block "finally" finalbody = block { b.node($loc, Try { body, handlers: &[], orelse: &[], finalbody }) }
  | "try" body = block all = handler(caught?)+ orelse = else_block finalbody = finally_block
    { b.node($loc, Try { body, handlers: b.list(all), orelse, finalbody }) }
  | "try" body = block all = handler("*" c = caught { Some(c) })+ orelse = else_block finalbody = finally_block
    { b.node($loc, TryStar { body, handlers: b.list(all), orelse, finalbody }) }
handler(C): "except" caught = C body = block { b.handler($loc, caught, body) }
caught: e = expression n = preceded("as", name)? { (e, n) }
finally_block: { &[][..] } | "finally" body = block { body }

definition:
  | decorator_list = decorators is_async = async_ "def" name = name
    "(" all = optional_commas(parameter(annotated(expression), annotated(starred))) ")"
    returns = preceded("->", expression)? body = block
    { let args = b.parameters(&all);
      b.node($sloc, if is_async { AsyncFunctionDef { name, args, body, decorator_list, returns } }
                    else { FunctionDef { name, args, body, decorator_list, returns } }) }
  | decorator_list = decorators "class" name = name all = loption(arguments) body = block
    { let (bases, keywords) = b.arguments(&all);
      b.node($sloc, ClassDef { name, bases, keywords, body, decorator_list }) }
%inline decorators: { &[][..] } | all = decorator+ { b.list(all) }
decorator: "@" e = named NEWLINE { e }

parameter(P, Rest):
  | p = P default = preceded("=", expression)? { Parameter::Named(p, default) }
  | "/"          { Parameter::Slash($loc) }
  | "*" p = Rest? { Parameter::Star($loc, p) }
  | "**" p = P   { Parameter::Stars(p) }
annotated(X): arg = name annotation = preceded(":", X)? { b.node($loc, Arg { arg, annotation }) }
bare: arg = name { b.node($loc, Arg { arg, annotation: None }) }

/* Patterns */

subject: e = named { e } | all = tuple_items { b.tuple($loc, all) }
case_block: "case" pattern = patterns guard = preceded("if", named)? body = block { MatchCase { pattern, guard, body } }
patterns: p = pattern { p } | patterns = sequence { b.node($loc, MatchSequence { patterns }) }
  | p = star_pattern { b.refuse($loc, "a starred pattern must be in a sequence"); p }
sequence: p = sequence_item "," rest = optional_commas(sequence_item) { b.join(p, rest) }
sequence_item: p = pattern | p = star_pattern { p }
star_pattern: "*" n = name { b.node($loc, MatchStar { name: Some(n).filter(|&n| n != "_") }) }

pattern [@name "a pattern"]:
  | p = alternatives { p }
  | p = alternatives "as" name = capture { b.node($loc, MatchAs { pattern: Some(p), name }) }
alternatives:
  | p = closed_pattern { p }
  | p = closed_pattern rest = preceded("|", closed_pattern)+ { b.node($loc, MatchOr { patterns: b.join(p, rest) }) }
closed_pattern:
  | value = literal_pattern { b.node($loc, MatchValue { value }) }
  | e = member             { b.node($loc, MatchValue { value: b.path(e) }) }
  | value = singleton      { b.node($loc, MatchSingleton { value }) }
  | n = name               { b.node($loc, MatchAs { pattern: None, name: Some(n).filter(|&n| n != "_") }) }
  | "(" p = pattern ")"    { p }
  | "(" ")"                { b.node($loc, MatchSequence { patterns: &[] }) }
  | "(" patterns = sequence ")" { b.node($loc, MatchSequence { patterns }) }
  | "[" all = optional_commas(sequence_item) "]"      { b.node($loc, MatchSequence { patterns: b.list(all) }) }
  | "{" all = optional_commas(key_pattern) "}"        { b.mapping_pattern($loc, &all, None) }
  | "{" all = key_patterns "**" rest = capture ","? "}" { all.reverse(); b.mapping_pattern($loc, &all, rest) }
  | cls = path "(" all = optional_commas(class_item) ")" { b.class_pattern($loc, b.path(cls), &all) }

capture: n = name { if n == "_" { b.refuse($loc, "`_` cannot be bound here") } Some(n) }
key_patterns: { Vec::new() } | first = key_pattern "," rest = key_patterns { rest.push(first); rest }
key_pattern: k = key ":" p = pattern { (k, p) }
key: e = literal_pattern | e = member { e } | value = singleton { b.constant($loc, value) }
class_item: p = pattern { (None, p) } | n = name "=" p = pattern { (Some(n), p) }
path: id = name { b.variable($loc, id) } | e = member { e }
member: value = path "." attr = name { b.node($loc, Attribute { value, attr, ctx: load() }) }
literal_pattern:
  | e = strings | e = signed(real) | e = signed(imaginary) { e }
  | left = signed(real) op = additive right = imaginary { b.node($loc, BinOp { left, op, right }) }
signed(X): e = X { e } | "-" operand = X { b.node($loc, UnaryOp { op: Unary::USub, operand }) }

/* Expressions */

tuple_of(X): e = X { e } | e = X "," rest = optional_commas(X) { b.tuple($loc, b.join(e, rest)) }
star(X): "*" value = X { b.node($loc, Starred { value, ctx: load() }) }

value [@name "an expression"]: e = expressions | e = yield_expression { e }
expressions [@name "an expression"]: e = tuple_of(starred) { e }
starred [@name "an expression"]: e = expression | e = star(operand) { e }
item [@name "an expression"]: e = named | e = star(operand) { e }
targets: e = tuple_of(target) { b.target(e, Context::Store) }
target [@name "a target"]: e = primary | e = star(primary) { e }

yield_expression:
  | "yield" value = expressions?      { b.node($loc, Yield { value }) }
  | "yield" "from" value = expression { b.node($loc, YieldFrom { value }) }
named [@name "an expression"]:
  | e = expression { e }
  | id = name ":=" value = expression
    { b.node($loc, NamedExpr { target: b.target(b.variable($loc(id), id), Context::Store), value }) }
expression [@name "an expression"]:
  | e = disjunction { e }
  | body = disjunction "if" test = disjunction "else" orelse = expression { b.node($loc, IfExp { test, body, orelse }) }
  | "lambda" all = optional_commas(parameter(bare, bare)) ":" body = expression
    { b.node($loc, Lambda { args: b.parameters(&all), body }) }
disjunction:
  | e = conjunction { e }
  | e = conjunction rest = preceded("or", conjunction)+ { b.node($loc, BoolOp { op: Logical::Or, values: b.join(e, rest) }) }
conjunction:
  | e = inversion { e }
  | e = inversion rest = preceded("and", inversion)+ { b.node($loc, BoolOp { op: Logical::And, values: b.join(e, rest) }) }
inversion [@name "an expression"]:
  | e = operand { e }
  | "not" operand = inversion { b.node($loc, UnaryOp { op: Unary::Not, operand }) }
  | left = operand rest = pair(comparison, operand)+
    { let (ops, comparators) = b.unzip(&rest); b.node($loc, Compare { left, ops, comparators }) }
operand [@name "an expression"]:
  | e = primary { e }
  | "await" value = primary { b.node($loc, Await { value }) }
  | op = unary operand = operand %prec sign { b.node($loc, UnaryOp { op, operand }) }
  | left = operand op = binary right = operand { b.node($loc, BinOp { left, op, right }) }

comparison [@name "a comparison"]:
  | "==" { Relation::Eq } | "!=" { Relation::NotEq } | "<" { Relation::Lt } | "<=" { Relation::LtE }
  | ">" { Relation::Gt } | ">=" { Relation::GtE } | "in" { Relation::In } | "not" "in" { Relation::NotIn }
  | "is" { Relation::Is } | "is" "not" { Relation::IsNot }
%inline unary: "+" { Unary::UAdd } | "-" { Unary::USub } | "~" { Unary::Invert }
%inline additive: "+" { Binary::Add } | "-" { Binary::Sub }
%inline binary:
  | op = additive { op } | "*" { Binary::Mult } | "/" { Binary::Div } | "//" { Binary::FloorDiv }
  | "%" { Binary::Mod } | "@" { Binary::MatMult } | "**" { Binary::Pow } | "<<" { Binary::LShift }
  | ">>" { Binary::RShift } | "&" { Binary::BitAnd } | "|" { Binary::BitOr } | "^" { Binary::BitXor }

primary:
  | e = atom { e }
  | value = primary "." attr = name        { b.node($loc, Attribute { value, attr, ctx: load() }) }
  | value = primary "[" slice = slices "]" { b.node($loc, Subscript { value, slice, ctx: load() }) }
  | func = primary all = arguments { let (args, keywords) = b.arguments(&all); b.node($loc, Call { func, args, keywords }) }
  | func = primary e = generator   { b.node($loc, Call { func, args: b.one(e), keywords: &[] }) }

arguments: "(" all = optional_commas(argument) ")" { all }
argument [@name "an argument"]:
  | e = named | e = star(expression) { Argument::Positional(e) }
  | n = name "=" value = expression  { Argument::Keyword(b.node($loc, Keyword { arg: Some(n), value })) }
  | "**" value = expression          { Argument::Keyword(b.node($loc, Keyword { arg: None, value })) }

slices:
  | e = slice { e }
  | e = star(expression) { b.tuple($loc, b.one(e)) }
  | e = slice_item "," rest = optional_commas(slice_item) { b.tuple($loc, b.join(e, rest)) }
slice_item: e = slice | e = star(expression) { e }
slice:
  | e = named { e }
  | lower = ioption(expression) ":" upper = expression? step = preceded(":", expression?)?
    { b.node($sloc, Slice { lower, upper, step: step.flatten() }) }

atom:
  | id = name { b.variable($loc, id) }
  | e = strings | e = real | e = imaginary | e = generator | "(" e = group ")" { e }
  | value = singleton                    { b.constant($loc, value) }
  | "..."                                { b.constant($loc, Value::Ellipsis) }
  | "(" ")"                              { b.tuple($loc, &[]) }
  | "(" all = tuple_items ")"            { b.tuple($loc, all) }
  | "[" all = optional_commas(item) "]"  { b.node($loc, List { elts: b.list(all), ctx: load() }) }
  | "{" all = commas(item) "}"           { b.node($loc, Set { elts: b.list(all) }) }
  | "{" all = optional_commas(entry) "}" { let (keys, values) = b.unzip(&all); b.node($loc, Dict { keys, values }) }
  | "[" elt = named generators = comprehensions "]" { b.node($loc, ListComp { elt, generators }) }
  | "{" elt = named generators = comprehensions "}" { b.node($loc, SetComp { elt, generators }) }
  | "{" key = expression ":" value = expression generators = comprehensions "}"
    { b.node($loc, DictComp { key, value, generators }) }

group: e = named | e = yield_expression { e }
tuple_items: e = item "," rest = optional_commas(item) { b.join(e, rest) }
entry [@name "a key"]: k = expression ":" v = expression { (Some(k), v) } | "**" v = operand { (None, v) }
generator: "(" elt = named generators = comprehensions ")" { b.node($loc, GeneratorExp { elt, generators }) }
comprehensions: all = comprehension+ { b.list(all) }
comprehension: is_async = async_ "for" target = targets "in" iter = disjunction all = preceded("if", disjunction)*
  { Comprehension { target, iter, ifs: b.list(all), is_async } }

singleton: "None" { Value::None } | "True" { Value::Bool(true) } | "False" { Value::Bool(false) }
real: INTEGER { b.constant($loc, b.integer($loc)) } | FLOAT { b.constant($loc, Value::Float(b.float($loc))) }
imaginary: IMAGINARY { b.constant($loc, Value::Imaginary(b.float($loc))) }
strings: STRING { b.strings($loc, &[$loc]) } | first = string rest = string+ { b.strings($loc, b.join(first, rest)) }
%inline string: STRING { $loc }
