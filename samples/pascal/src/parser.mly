/* The grammar of ISO 7185 Pascal, with Free Pascal's additions and those of the pseudo dialect: the
   checker tells them apart. It also decides what a name stands for, so `f` and `f(x)` are plain
   expressions here. */

%{
use crate::ast::*;
%}

%repair

%token <String> NAME "x" [@name "a name"] [@missing String::new()]
%token <i64> INTEGER "1" [@name "an integer"]
%token <f64> REAL "1.5" [@name "a real number"]
%token <Vec<u8>> STRING "'s'" [@name "a string"]
%token AND "and" ARRAY "array" BEGIN "begin" CASE "case" CONST "const" DIV "div" DO "do"
%token DOWNTO "downto" ELSE "else" END "end" FILE "file" FOR "for" FUNCTION "function" GOTO "goto"
%token IF "if" IN "in" LABEL "label" MOD "mod" NIL "nil" NOT "not" OF "of" OR "or"
%token OTHERWISE "otherwise" PACKED "packed" PROCEDURE "procedure" PROGRAM "program"
%token RECORD "record" REPEAT "repeat" SET "set" THEN "then" TO "to" TYPE "type" UNTIL "until"
%token VAR "var" WHILE "while" WITH "with" USES "uses" XOR "xor" SHL "shl" SHR "shr"
%token PLUS "+" MINUS "-" STAR "*" SLASH "/" POWER "**" DIFFERENCE "><" AT "@"
%token PLUS_ASSIGN "+=" MINUS_ASSIGN "-=" STAR_ASSIGN "*=" SLASH_ASSIGN "/="
%token EQUAL "=" NOT_EQUAL "<>" LESS "<" LESS_EQUAL "<=" GREATER ">" GREATER_EQUAL ">="
%token ASSIGN ":=" COLON ":" SEMICOLON ";" COMMA "," DOT "." DOT_DOT ".." CARET "^"
%token LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]"
%token EOF

/* An `else` belongs to the nearest `if`. */
%nonassoc "then"
%nonassoc "else"

%left "+" "-" "or" "xor"
%left "*" "/" "div" "mod" "and" "shl" "shr" "><"
%nonassoc "not"
%left "**"

/* Finish these before reporting an error: the rule around them knows better what was due. */
%on_error_reduce designator lower_bound
%on_error_reduce expression simple type_kind ordinal_kind argument range structured unlabelled
%on_error_reduce heading parameter option(parameters) option(preceded(":", type_denoter))
%on_error_reduce structured_type option(preceded("=", expression))
%on_error_reduce option(preceded("..", expression)) separated_nonempty_list(",", argument)
%on_error_reduce separated_nonempty_list(",", expression) separated_nonempty_list(";", parameter)

%start <Program> program

%%

/* Nothing is read after the final dot. */
program:
  | heading = program_heading units = uses block = block "."         { Program { heading, units, block } }

program_heading:
  | (* nothing *)                                       { ProgramHeading::Absent }
  | "program" name = name files = loption(files) ";"    { ProgramHeading::Named(name, files) }
  | "program" ";"?                                      { ProgramHeading::Nameless($loc) }

files: "(" names = names ")"                            { names }

uses:
  | (* nothing *)                                       { vec![] }
  | "uses" units = names ";"                            { units }

block: declarations = declaration* body = compound      { Block { declarations, body } }

/* ---------------------------------------- Declarations ---------------------------------------- */

declaration:
  | "label" labels = section(comma_list(label))         { Declaration::Labels(labels.concat()) }
  | "const" constants = section(constant)               { Declaration::Constants(constants) }
  | "type" types = section(type_definition)            { Declaration::Types(types) }
  | "var" variables = section(variables)                { Declaration::Variables(variables) }
  | routine = routine ";"                               { Declaration::Routine(Box::new(routine)) }

constant:
  | name = name ty = ioption(preceded(":", type_denoter)) "=" value = expression
                                                        { Constant { name, ty, value } }

type_definition: name = name "=" ty = type_denoter      { (name, ty) }

variables: group = typed_names value = preceded("=", expression)? { (group, value) }

typed_names: names = names ":" ty = type_denoter        { TypedNames { names, ty } }

routine:
  | heading = heading ";" block = block                 { Routine { heading, body: Body::Block(block) } }
  | heading = heading ";" directive = name              { Routine { heading, body: Body::Directive(directive) } }

/* After `forward`, the second heading may leave out the parameters and the result. */
heading:
  | kind = routine_keyword name = name parameters = parameters? result = preceded(":", type_denoter)?
    { Heading { name, signature: Signature { kind, parameters, result } } }

routine_keyword:
  | "procedure"                                         { RoutineKind::Procedure }
  | "function"                                          { RoutineKind::Function }

parameters:
  | "(" groups = separated_list(";", parameter) ")"     { groups }

parameter:
  | mode = mode names = names ":" ty = type_denoter default = preceded("=", expression)?
    { Parameter::Data(Box::new(Parameters { mode, names, ty: Some(ty), default })) }
  | mode = marked_mode names = names
    { Parameter::Data(Box::new(Parameters { mode, names, ty: None, default: None })) }
  | heading = heading                                   { Parameter::Routine(Box::new(heading)) }

%inline mode: { Mode::Value } | mode = marked_mode { mode }

%inline marked_mode: "var" { Mode::Var } | "const" { Mode::Const }

/* ------------------------------------------- Types -------------------------------------------- */

type_denoter:
  | kind = type_kind                                    { Type { kind, packed: false, span: $loc } }
  | "packed" kind = structured_type                     { Type { kind, packed: true, span: $loc } }

type_kind:
  | kind = ordinal_kind | kind = structured_type        { kind }
  | "^" target = name | "@" target = name               { TypeKind::Pointer(target) }
  | name = name "[" length = expression "]"             { TypeKind::Sized(name, Box::new(length)) }
  | "procedure" parameters = parameters?
    { TypeKind::Routine(Box::new(Signature { kind: RoutineKind::Procedure, parameters, result: None })) }
  | "function" parameters = parameters? ":" ty = type_denoter
    { TypeKind::Routine(Box::new(Signature { kind: RoutineKind::Function, parameters, result: Some(ty) })) }

ordinal_type: kind = ordinal_kind                       { Type { kind, packed: false, span: $loc } }

ordinal_kind:
  | name = name                                         { TypeKind::Named(name) }
  | "(" members = comma_list(enumerator) ")"            { TypeKind::Enumeration(members) }
  | low = lower_bound ".." high = simple                { TypeKind::Subrange(Box::new((low, high))) }

enumerator:
  | name = name                                         { (name, None) }
  | name = name "=" value = expression | name = name ":=" value = expression { (name, Some(value)) }

/* An expression that does not start with `(`, which would open an enumeration. */
lower_bound:
  | e = located(literal) | e = located(operation(lower_bound)) | e = located(named) { e }
  | callee = located(named) arguments = arguments       { Expr::new(ExprKind::Call(Box::new(callee), arguments), $loc)? }

structured_type:
  | "array" "[" indices = comma_list(ordinal_type) "]" "of" element = boxed(type_denoter)
                                                        { TypeKind::Array(indices, element) }
  | "array" "[" indices = separated_nonempty_list(";", conformant_index) "]" "of" element = boxed(type_denoter)
                                                        { TypeKind::Conformant(indices, element) }
  | "array" "of" element = boxed(type_denoter)          { TypeKind::Dynamic(element) }
  | "record" fields = fields "end"                      { TypeKind::Record(Box::new(fields)) }
  | "set" "of" base = boxed(ordinal_type)               { TypeKind::Set(base) }
  | "file" "of" component = boxed(type_denoter)         { TypeKind::File(Some(component)) }
  | "file"                                              { TypeKind::File(None) }

/* `low..high: T`. Until the `:` it could be a subrange, so the checker looks at the bounds. */
conformant_index: bounds = ordinal_type ":" ty = name   { (bounds, ty) }

fields:
  | fixed = loption(semicolon_list(typed_names))        { Fields { fixed, variants: None } }
  | fixed = ioption(terminated(sequence(typed_names), ";")) variants = variant_part
    { Fields { fixed: fixed.unwrap_or_default(), variants: Some(variants) } }

variant_part:
  | "case" tag = ioption(terminated(name, ":")) ty = ordinal_type "of" variants = semicolon_list(variant)
    { VariantPart { tag, ty, variants } }

variant: labels = comma_list(range) ":" "(" fields = fields ")" { (labels, fields) }

/* ----------------------------------------- Statements ----------------------------------------- */

compound: "begin" body = statements "end"               { body }

%inline statements: body = sequence(statement)          { body }

statement:
  | kind = unlabelled                                   { Stmt { label: None, kind, span: $loc } }
  | label = label ":" kind = unlabelled                 { Stmt { label: Some(label), kind, span: $loc } }

unlabelled:
  | (* nothing *)                                       { StmtKind::Empty }
  | target = designator ":=" value = expression         { StmtKind::Assign(target, value) }
  | target = designator op = update value = expression  { StmtKind::Update(op, target, value) }
  | call = designator                                   { StmtKind::Call(call) }
  | "goto" label = label                                { StmtKind::Goto(label) }
  | kind = structured                                   { kind }

structured:
  | body = compound                                     { StmtKind::Compound(body) }
  | "if" test = expression "then" yes = boxed(statement) { StmtKind::If(test, yes, None) }
  | "if" test = expression "then" yes = boxed(statement) "else" no = boxed(statement)
                                                        { StmtKind::If(test, yes, Some(no)) }
  | "case" selector = expression "of" arms = semicolon_list(arm) default = default_arm? "end"
                                                        { StmtKind::Case(selector, arms, default) }
  | "while" test = expression "do" body = boxed(statement) { StmtKind::While(test, body) }
  | "repeat" body = statements "until" test = expression { StmtKind::Repeat(body, test) }
  | "for" variable = name ":=" first = expression direction = direction last = expression
    "do" body = statement
    { StmtKind::For(Box::new(For { variable, first, direction, last, body })) }
  | "for" variable = name "in" values = expression "do" body = boxed(statement)
                                                        { StmtKind::ForIn(variable, values, body) }
  | "with" records = comma_list(designator) "do" body = boxed(statement)
                                                        { StmtKind::With(records, body) }

%inline update:
  | "+=" { Binary::Add } | "-=" { Binary::Subtract } | "*=" { Binary::Multiply } | "/=" { Binary::Slash }

direction: "to" { Direction::Up } | "downto" { Direction::Down }

arm:
  | labels = comma_list(range) ":" body = statement     { (labels, body) }

default_arm: "else" body = statements | "otherwise" body = statements { body }

%inline label:
  | number = INTEGER                                    { Name { text: number.to_string(), span: $loc } }
  | name = name                                         { name }

/* ---------------------------------------- Expressions ----------------------------------------- */

expression [@missing Expr::missing($loc)]:
  | e = simple                                          { e }
  | a = expression op = relation b = simple             { Expr::new(ExprKind::Binary(op, Box::new(a), Box::new(b)), $loc)? }

/* An expression with no comparison, so that `x: 1..9 = 5` has one reading. */
simple [@name "an operand"] [@missing Expr::missing($loc)]:
  | e = designator
  | e = located(literal)
  | e = located(operation(simple))
  | e = located(constructor)                            { e }

%inline operation(left):
  | a = left op = binary b = simple                     { ExprKind::Binary(op, Box::new(a), Box::new(b)) }
  | op = unary e = simple %prec NOT                     { ExprKind::Unary(op, Box::new(e)) }

%inline unary: "+" { Unary::Plus } | "-" { Unary::Minus } | "not" { Unary::Not }

%inline binary:
  | "+"   { Binary::Add }       | "-"   { Binary::Subtract }   | "or"  { Binary::Or }
  | "*"   { Binary::Multiply }  | "/"   { Binary::Slash }      | "and" { Binary::And }
  | "div" { Binary::Div }       | "mod" { Binary::Mod }        | "xor" { Binary::Xor }
  | "shl" { Binary::ShiftLeft } | "shr" { Binary::ShiftRight } | "**"  { Binary::Power }
  | "><"  { Binary::SymmetricDifference }

%inline relation:
  | "in"  { Binary::In }
  | "="   { Binary::Compare(Relation::Equal) }   | "<>" { Binary::Compare(Relation::NotEqual) }
  | "<"   { Binary::Compare(Relation::Less) }    | "<=" { Binary::Compare(Relation::LessEqual) }
  | ">"   { Binary::Compare(Relation::Greater) } | ">=" { Binary::Compare(Relation::GreaterEqual) }

literal:
  | value = INTEGER                                     { ExprKind::Integer(value) }
  | value = REAL                                        { ExprKind::Real(value) }
  | bytes = STRING                                      { ExprKind::String(bytes) }

constructor:
  | "nil"                                               { ExprKind::Nil }
  | "[" members = separated_list(",", range) "]"        { ExprKind::Set(members) }
  | "@" e = boxed(designator)                           { ExprKind::Address(e) }
  /* The values of an array and of a record, in a declaration. */
  | "(" first = expression "," rest = comma_list(expression) ")"
                                                        { rest.insert(0, first); ExprKind::Elements(rest) }
  | "(" fields = semicolon_list(separated_pair(name, ":", expression)) ")" { ExprKind::Fields(fields) }
  /* `new` is no keyword, so the checker looks at the name. */
  | new = name "array" "of" element = element_type "[" length = expression "]"
    { ExprKind::NewArray(new, Box::new(element), Box::new(length)) }

element_type:
  | name = name                                         { Type { kind: TypeKind::Named(name), packed: false, span: $loc } }
  | "array" "of" element = boxed(element_type)          { Type { kind: TypeKind::Dynamic(element), packed: false, span: $loc } }

designator:
  | e = located(selection)                              { e }
  | "(" e = expression ")"                              { e.parenthesised() }
  | array = designator "[" indices = comma_list(expression) "]" { array.indexed(indices, $loc)? }

%inline selection:
  | kind = named                                        { kind }
  | callee = designator arguments = arguments           { ExprKind::Call(Box::new(callee), arguments) }
  | record = designator "." field = name                { ExprKind::Field(Box::new(record), field) }
  | pointer = designator "^"                            { ExprKind::Deref(Box::new(pointer)) }

%inline named: name = name                              { ExprKind::Name(name) }

arguments: "(" arguments = separated_list(",", argument) ")" { arguments }

/* Only `write`, `writeln` and `str` take a width and a number of decimals. */
argument [@name "an expression"]:
  | value = expression                                  { Argument { value, format: vec![] } }
  | value = expression ":" width = expression           { Argument { value, format: vec![width] } }
  | value = expression ":" width = expression ":" decimals = expression
                                                        { Argument { value, format: vec![width, decimals] } }

range [@name "an expression"]:
  | low = expression high = preceded("..", expression)? { Range { low, high } }

/* ------------------------------------------ Helpers ------------------------------------------- */

name: text = NAME                                       { Name { text, span: $loc } }

%inline names: names = comma_list(name)                 { names }

%inline comma_list(X): xs = separated_nonempty_list(",", X) { xs }

%inline located(X): kind = X                            { Expr::new(kind, $loc)? }

%inline boxed(X): x = X                                 { Box::new(x) }

/* Left recursion lets the parser decide after a `;` whether another item follows. */
sequence(X):
  | x = X                                               { vec![x] }
  | xs = sequence(X) ";" x = X                          { xs.push(x); xs }

%inline semicolon_list(X): xs = sequence(X) ioption(";") { xs }

section(X):
  | x = X ";"                                           { vec![x] }
  | xs = section(X) x = X ";"                           { xs.push(x); xs }
