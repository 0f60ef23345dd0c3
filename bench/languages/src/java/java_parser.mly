/* Java with lambdas of at most one parameter, and type arguments only where `<` cannot compare,
   in the manner of a language's specification: a rule for each level of precedence, and a second
   copy of the statements that an `else` may follow. */

%{ use super::tree::{Id, Kind::*, Tree}; %}

%parameter <t: &mut Tree<'input>>
%token <&'input str> NAME LITERAL UPDATE
%token ABSTRACT "abstract" ASSERT "assert" BOOLEAN "boolean" BREAK "break" BYTE "byte" CASE "case"
%token CATCH "catch" CHAR "char" CLASS "class" CONTINUE "continue" DEFAULT "default" DO "do"
%token DOUBLE "double" ELSE "else" ENUM "enum" EXTENDS "extends" FALSE "false" FINAL "final"
%token FINALLY "finally" FLOAT "float" FOR "for" IF "if" IMPLEMENTS "implements" IMPORT "import"
%token INSTANCEOF "instanceof" INT "int" INTERFACE "interface" LONG "long" NATIVE "native"
%token NEW "new" NULL "null" PACKAGE "package" PRIVATE "private" PROTECTED "protected"
%token PUBLIC "public" RETURN "return" SHORT "short" STATIC "static" SUPER "super" SWITCH "switch"
%token SYNCHRONIZED "synchronized" THIS "this" THROW "throw" THROWS "throws" TRANSIENT "transient"
%token TRUE "true" TRY "try" VOID "void" VOLATILE "volatile" WHILE "while" LPAREN "(" RPAREN ")"
%token LBRACE "{" RBRACE "}" LBRACKET "[" RBRACKET "]" SEMI ";" COMMA "," DOT "." AT "@"
%token ASSIGN "=" LT "<" GT ">" NOT "!" TILDE "~" QUESTION "?" COLON ":" EQ "==" LE "<=" GE ">="
%token NE "!=" AND_AND "&&" OR_OR "||" INC "++" DEC "--" PLUS "+" MINUS "-" STAR "*" SLASH "/"
%token AND "&" OR "|" CARET "^" PERCENT "%" SHL "<<" SHR ">>" USHR ">>>" ELLIPSIS "..." EOF
%token ARROW "->" COLONS "::" RECORD "record" PERMITS "permits" SEALED "sealed"
%start <Id> unit
%%

unit:
  | p = ioption(package) i = import* d = type_declaration* EOF { t.many(Unit, $loc, p.into_iter().chain(i).chain(d)) }
package: "package" n = name ";" { t.node(Package, $loc, [n]) }
import: "import" ioption("static") n = name ioption("." "*" {}) ";" { t.node(Import, $loc, [n]) }

word: text = NAME { t.leaf(Name, $loc, text) }
name: n = word { n } | a = name "." b = word { t.node(Field, $loc, [a, b]) }

/* ------------------------------------------- Types -------------------------------------------- */

ty: x = primitive | x = reference { x }
primitive: "boolean" | "byte" | "short" | "int" | "long" | "char" | "float" | "double" { t.node(Primitive, $loc, []) }
reference: x = name | x = array_type { x }
array_type: x = primitive dims | x = name dims { t.node(Array, $loc, [x]) }
dims: "[" "]" {} | dims "[" "]" {}
generic: n = name a = type_arguments ioption(dims) { t.node(Array, $loc, [n, a]) }
type_arguments: "<" a = separated_list(",", type_argument) ">" { t.many(List, $loc, a) }
type_argument: x = member_type | "?" "extends" x = member_type | "?" "super" x = member_type { x } | "?" { Id::NONE }
type_parameters: "<" p = separated_nonempty_list(",", type_parameter) ">" { t.many(List, $loc, p) }
type_parameter: n = word b = loption(preceded("extends", separated_nonempty_list("&", parent))) { t.after(Variable, $loc, [n], b) }
parent: n = name a = maybe(type_arguments) { t.node(Name, $loc, [n, a]) }
%inline member_type: x = ty | x = generic { x }
%inline result: x = member_type { x } | "void" { t.node(Primitive, $loc, []) }

/* ---------------------------------------- Declarations ---------------------------------------- */

modifiers: m = modifier { m } | a = modifiers b = modifier { t.node(Modifier, $loc, [a, b]) }
modifier:
  | "public" | "protected" | "private" | "static" | "abstract" | "final" | "native" | "synchronized"
  | "transient" | "volatile" | "sealed" { t.node(Modifier, $loc, []) }
  | a = annotation { a }
annotation:
  | "@" n = name { t.node(Annotation, $loc, [n]) }
  | "@" n = name "(" v = element ")" { t.node(Annotation, $loc, [n, v]) }
  | "@" n = name "(" v = separated_list(",", setting) ")" { t.after(Annotation, $loc, [n], v) }
setting: n = word "=" v = element { t.node(Assign, $loc, [n, v]) }
element: v = conditional | v = annotation { v } | "{" v = separated_list(",", element) "}" { t.many(Array, $loc, v) }

%inline maybe(X): { Id::NONE } | x = X { x }
%inline listed(keyword): keyword xs = separated_nonempty_list(",", parent) { t.many(List, $loc, xs) }

type_declaration: d = class | d = interface | d = enumeration { d } | ";" { Id::NONE }
class:
  | m = maybe(modifiers) "class" n = word g = maybe(type_parameters)
    s = maybe(preceded("extends", parent)) i = maybe(listed("implements")) p = maybe(listed("permits")) b = body
    { t.node(Class, $loc, [m, n, g, s, i, p, b]) }
  | m = maybe(modifiers) "record" n = word g = maybe(type_parameters) p = parameters i = maybe(listed("implements")) b = body
    { t.node(Class, $loc, [m, n, g, p, i, b]) }
interface:
  | m = maybe(modifiers) "interface" n = word g = maybe(type_parameters) s = maybe(listed("extends"))
    p = maybe(listed("permits")) b = body
    { t.node(Class, $loc, [m, n, g, s, p, b]) }
  | m = maybe(modifiers) "@" "interface" n = word b = body { t.node(Class, $loc, [m, n, b]) }
enumeration:
  | m = maybe(modifiers) "enum" n = word i = maybe(listed("implements")) "{" c = separated_list(",", constant)
    b = loption(preceded(";", member*)) "}" { t.after(Class, $loc, [m, n, i], c.into_iter().chain(b)) }
constant: n = word a = maybe(arguments) b = maybe(body) { t.node(Variable, $loc, [n, a, b]) }
body: "{" m = member* "}" { t.many(List, $loc, m) }

member:
  | m = maybe(modifiers) y = member_type v = variables ";" { t.after(Variable, $loc, [m, y], v) }
  | m = maybe(modifiers) g = maybe(type_parameters) y = result n = word p = parameters ioption(dims)
    x = maybe(listed("throws")) b = method_body
    { t.node(Method, $loc, [m, g, y, n, p, x, b]) }
  | m = maybe(modifiers) g = maybe(type_parameters) n = word p = parameters x = maybe(listed("throws")) b = block
    { t.node(Method, $loc, [m, g, n, p, x, b]) }
  | ioption("static") b = block { b }
  | d = type_declaration { d }
%inline method_body: b = block { b } | ";" { Id::NONE }
parameters: "(" p = separated_list(",", parameter) ")" { t.many(List, $loc, p) }
parameter: m = maybe(modifiers) y = member_type ioption("...") n = word ioption(dims) { t.node(Variable, $loc, [m, y, n]) }
%inline variables: v = separated_nonempty_list(",", variable) { v }
variable: n = word ioption(dims) v = maybe(preceded("=", initializer)) { t.node(Variable, $loc, [n, v]) }
initializer: v = expression | v = array_initializer { v }
array_initializer: "{" v = separated_list(",", initializer) "}" { t.many(Array, $loc, v) }

/* ----------------------------------------- Statements ----------------------------------------- */

block: "{" s = block_statement* "}" { t.many(Block, $loc, s) }
block_statement: s = local ";" | s = class | s = statement { s }
local: m = maybe(modifiers) y = ty v = variables { t.after(Variable, $loc, [m, y], v) }

statement:
  | s = closed | s = ending_in(statement) { s }
  | "if" c = test s = statement { t.node(If, $loc, [c, s]) }
full_statement: s = closed | s = ending_in(full_statement) { s }
%inline test: "(" e = expression ")" { e }

ending_in(last):
  | n = word ":" s = last { t.node(Label, $loc, [n, s]) }
  | "if" c = test a = full_statement "else" b = last { t.node(If, $loc, [c, a, b]) }
  | "while" c = test s = last { t.node(Loop, $loc, [c, s]) }
  | "for" "(" i = maybe(for_start) ";" c = maybe(expression) ";" u = maybe(effects) ")" s = last { t.node(Loop, $loc, [i, c, u, s]) }
  | "for" "(" m = maybe(modifiers) y = ty n = word ":" e = expression ")" s = last { t.node(Loop, $loc, [m, y, n, e, s]) }
for_start: s = effects | s = local { s }
effects: e = separated_nonempty_list(",", effect) { t.many(List, $loc, e) }

closed:
  | b = block { b }
  | ";" { t.node(Block, $loc, []) }
  | e = effect ";" { t.node(Effect, $loc, [e]) }
  | "switch" e = test "{" c = case* "}" { t.after(Switch, $loc, [e], c) }
  | "do" s = statement "while" c = test ";" { t.node(Loop, $loc, [s, c]) }
  | "break" n = maybe(word) ";" | "continue" n = maybe(word) ";" { t.node(Jump, $loc, [n]) }
  | "return" e = maybe(expression) ";" | "throw" e = expression ";" { t.node(Jump, $loc, [e]) }
  | "assert" e = expression m = maybe(preceded(":", expression)) ";" { t.node(Effect, $loc, [e, m]) }
  | "synchronized" e = test b = block { t.node(Block, $loc, [e, b]) }
  | "try" r = maybe(delimited("(", local, ")")) b = block c = catch* f = maybe(preceded("finally", block))
    { t.after(Try, $loc, [r, b, f], c) }
case: l = case_label ":" s = block_statement* { t.after(Label, $loc, [l], s) }
%inline case_label: "case" e = expression { e } | "default" { Id::NONE }
catch: "catch" "(" m = maybe(modifiers) y = separated_nonempty_list("|", name) n = word ")" b = block { t.after(Try, $loc, [m, n, b], y) }
effect: e = assignment | e = pre_step | e = post_step | e = call | e = creation { e }

/* ---------------------------------------- Expressions ----------------------------------------- */

primary: e = plain_primary | e = array_creation { e }
plain_primary:
  | text = LITERAL { t.leaf(Literal, $loc, text) }
  | "true" | "false" | "null" | "this" { t.node(Literal, $loc, []) }
  | "(" e = expression ")" { e }
  | n = name "." "class" | n = name "." "this" | n = primitive "." "class" | n = array_type "." "class" { t.node(Field, $loc, [n]) }
  | e = receiver "::" g = maybe(type_arguments) n = word { t.node(Field, $loc, [e, g, n]) }
  | e = receiver "::" "new" { t.node(New, $loc, [e]) }
  | e = creation | e = field | e = call | e = index { e }
creation:
  | "new" n = parent a = arguments b = maybe(body) { t.node(New, $loc, [n, a, b]) }
  | e = receiver "." "new" n = word a = arguments b = maybe(body) { t.node(New, $loc, [e, n, a, b]) }
%inline receiver: e = primary | e = name { e }
array_creation:
  | "new" y = element_type s = sizes ioption(dims) { t.node(New, $loc, [y, s]) }
  | "new" y = element_type dims v = array_initializer { t.node(New, $loc, [y, v]) }
%inline element_type: y = primitive | y = name { y }
sizes: "[" e = expression "]" { e } | a = sizes "[" e = expression "]" { t.node(List, $loc, [a, e]) }
arguments: "(" a = separated_list(",", expression) ")" { t.many(List, $loc, a) }
field:
  | e = primary "." n = word | e = name "." "super" "." n = word { t.node(Field, $loc, [e, n]) }
  | "super" "." n = word { t.node(Field, $loc, [n]) }
call:
  | f = name a = arguments | f = field a = arguments { t.node(Call, $loc, [f, a]) }
  | e = receiver "." g = type_arguments n = word a = arguments { t.node(Call, $loc, [e, g, n, a]) }
  | "this" a = arguments | "super" a = arguments { t.node(Call, $loc, [a]) }
index: a = name "[" i = expression "]" | a = plain_primary "[" i = expression "]" { t.node(Index, $loc, [a, i]) }

postfix: e = primary | e = name | e = post_step { e }
post_step: e = postfix "++" | e = postfix "--" { t.node(Unary, $loc, [e]) }
pre_step: "++" e = unary | "--" e = unary { t.node(Unary, $loc, [e]) }
unary: e = pre_step | e = unsigned { e } | "+" e = unary | "-" e = unary { t.node(Unary, $loc, [e]) }
unsigned:
  | e = postfix { e }
  | "~" e = unary | "!" e = unary { t.node(Unary, $loc, [e]) }
  | "(" y = primitive ")" e = unary | "(" y = array_type ")" e = unsigned | "(" y = expression ")" e = unsigned { t.node(Cast, $loc, [y, e]) }

level(operator, operand):
  | e = operand { e }
  | a = level(operator, operand) operator b = operand { t.node(Binary, $loc, [a, b]) }
product: e = level(endrule("*" | "/" | "%" {}), unary) { e }
sum: e = level(endrule("+" | "-" {}), product) { e }
shift: e = level(endrule("<<" | ">>" | ">>>" {}), sum) { e }
relation:
  | e = shift { e }
  | a = relation endrule("<" | ">" | "<=" | ">=" {}) b = shift | a = relation "instanceof" b = reference { t.node(Binary, $loc, [a, b]) }
equality: e = level(endrule("==" | "!=" {}), relation) { e }
bits: e = level("|", level("^", level("&", equality))) { e }
conditional:
  | e = level("||", level("&&", bits)) { e }
  | c = level("||", level("&&", bits)) "?" a = expression ":" b = conditional { t.node(If, $loc, [c, a, b]) }
assignment: a = target "=" b = expression | a = target UPDATE b = expression { t.node(Assign, $loc, [a, b]) }
%inline target: e = name | e = field | e = index { e }
lambda:
  | p = word "->" b = lambda_body { t.node(Method, $loc, [p, b]) }
  | "(" ")" "->" b = lambda_body { t.node(Method, $loc, [b]) }
%inline lambda_body: b = expression | b = block { b }
expression: e = conditional | e = assignment | e = lambda { e }
