/* The grammar of ISO 7185 Pascal, together with that of the pseudo dialect: the checker tells the
   two apart. It also decides what a name stands for, so `f` and `f(x)` are plain expressions here. */

%{
use crate::ast::*;
use rmenhir_runtime::SyntaxError;
%}

/* The syntax errors that the parser has recovered from. If there are any, the tree has holes. */
%parameter <errors: &mut Vec<SyntaxError>>

%token <String> NAME "x" [@name "a name"]
%token <i64> INTEGER "1" [@name "an integer"]
%token <f64> REAL "1.5" [@name "a real number"]
%token <Vec<u8>> STRING "'s'" [@name "a string"]
%token AND "and" ARRAY "array" BEGIN "begin" CASE "case" CONST "const" DIV "div" DO "do"
%token DOWNTO "downto" ELSE "else" END "end" FILE "file" FOR "for" FUNCTION "function" GOTO "goto"
%token IF "if" IN "in" LABEL "label" MOD "mod" NIL "nil" NOT "not" OF "of" OR "or"
%token OTHERWISE "otherwise" PACKED "packed" PROCEDURE "procedure" PROGRAM "program"
%token RECORD "record" REPEAT "repeat" SET "set" THEN "then" TO "to" TYPE "type" UNTIL "until"
%token VAR "var" WHILE "while" WITH "with"
%token PLUS "+" MINUS "-" STAR "*" SLASH "/"
%token EQUAL "=" NOT_EQUAL "<>" LESS "<" LESS_EQUAL "<=" GREATER ">" GREATER_EQUAL ">="
%token ASSIGN ":=" COLON ":" SEMICOLON ";" COMMA "," DOT "." DOT_DOT ".." CARET "^"
%token LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]"
%token EOF

/* An `else` belongs to the nearest `if`. */
%nonassoc "then"
%nonassoc "else"

%left "=" "<>" "<" "<=" ">" ">=" "in"
%left "+" "-" "or"
%left "*" "/" "div" "mod" "and"
%nonassoc "not"

/* Finish these before reporting an error: the rule around them knows better what was due. */
%on_error_reduce designator lower_bound
%on_error_reduce expression type_kind argument range structured unlabelled heading
%on_error_reduce loption(arguments) option(parameters) option(preceded(":", type_denoter))
%on_error_reduce option(preceded("..", expression)) separated_nonempty_list(",", argument)
%on_error_reduce separated_nonempty_list(",", expression) separated_nonempty_list(";", parameter)

%start <Program> program

%%

/* Nothing is read after the final dot. */
program:
  | heading = program_heading block = block "."         { Program { heading, block } }
  | heading = program_heading block = block skipped EOF { Program { heading, block } }

program_heading:
  | (* nothing *)                                       { ProgramHeading::Absent }
  | "program" name = name program_parameters? ";"       { ProgramHeading::Named(name) }
  | "program" ";"?                                      { ProgramHeading::Nameless($loc) }
  | "program" skipped                                   { ProgramHeading::Absent }

program_parameters: "(" names ")" {}

block: declarations = declaration* body = compound      { Block { declarations, body } }

/* ---------------------------------------- Declarations ---------------------------------------- */

declaration:
  | "label" labels = section(comma_list(label))         { Declaration::Labels(labels.concat()) }
  | "const" constants = section(definition(expression)) { Declaration::Constants(constants) }
  | "type" types = section(definition(type_denoter))    { Declaration::Types(types) }
  | "var" variables = section(typed_names)              { Declaration::Variables(variables) }
  | routine = routine ";"                               { Declaration::Routine(Box::new(routine)) }
  | routine skipped                                     { Declaration::Hole }
  | routine_keyword skipped block ";"                   { Declaration::Hole }

definition(value): name = name "=" value = value        { (name, value) }

typed_names: names = names ":" ty = type_denoter        { TypedNames { names, ty } }

routine:
  | heading = heading ";" block = block                 { Routine { heading, body: Body::Block(block) } }
  | heading = heading ";" directive = name              { Routine { heading, body: Body::Directive(directive) } }
  | heading = heading skipped block = block             { Routine { heading, body: Body::Block(block) } }

/* After `forward`, the second heading may leave out the parameters and the result. */
heading:
  | kind = routine_keyword name = name parameters = parameters? result = preceded(":", type_denoter)?
    { Heading { kind, name, parameters, result } }

routine_keyword:
  | "procedure"                                         { RoutineKind::Procedure }
  | "function"                                          { RoutineKind::Function }

parameters:
  | "(" groups = separated_list(";", parameter) ")"     { groups }
  | "(" skipped ")"                                     { vec![] }

parameter:
  | group = typed_names                                 { Parameter::Value(group) }
  | "var" group = typed_names                           { Parameter::Var(group) }
  | heading = heading                                   { Parameter::Routine(heading) }

/* ------------------------------------------- Types -------------------------------------------- */

type_denoter: kind = type_kind                          { Type { kind, span: $loc } }

type_kind:
  | name = name                                         { TypeKind::Named(name) }
  | "(" names = names ")"                               { TypeKind::Enumeration(names) }
  | low = lower_bound ".." high = expression            { TypeKind::Subrange(Box::new((low, high))) }
  | "^" target = name                                   { TypeKind::Pointer(target) }
  | ioption("packed") kind = structured_type            { kind }

structured_type:
  | "array" "[" indices = comma_list(type_denoter) "]" "of" element = type_denoter
                                                        { TypeKind::Array(indices, Box::new(element)) }
  | "array" "of" element = type_denoter                 { TypeKind::Dynamic(Box::new(element)) }
  | "record" fields = fields "end"                      { TypeKind::Record(Box::new(fields)) }
  | "set" "of" base = type_denoter                      { TypeKind::Set(Box::new(base)) }
  | "file" "of" type_denoter                            { TypeKind::File }

/* An expression that does not start with `(`, which would open an enumeration. */
lower_bound:
  | e = located(literal) | e = designator | e = located(operation(lower_bound)) { e }

fields:
  | fixed = loption(semicolon_list(field_group))        { Fields { fixed, variants: None } }
  | fixed = ioption(terminated(sequence(field_group), ";")) variants = variant_part
    { Fields { fixed: fixed.unwrap_or_default(), variants: Some(variants) } }

field_group:
  | group = typed_names                                 { group }
  | skipped                                             { TypedNames::hole($loc) }

variant_part:
  | "case" tag = ioption(terminated(name, ":")) ty = type_denoter "of" variants = semicolon_list(variant)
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
  | name = name arguments = loption(arguments)          { StmtKind::Call(name, arguments) }
  | "goto" label = label                                { StmtKind::Goto(label) }
  | kind = structured                                   { kind }
  /* Resuming at a keyword, and not only at the next `;`, keeps `begin` and `end` paired. */
  | skipped structured?                                 { StmtKind::Empty }

structured:
  | body = compound                                     { StmtKind::Compound(body) }
  | "if" test = expression "then" yes = boxed(statement) { StmtKind::If(test, yes, None) }
  | "if" test = expression "then" yes = boxed(statement) "else" no = boxed(statement)
                                                        { StmtKind::If(test, yes, Some(no)) }
  | "case" selector = expression "of" arms = semicolon_list(arm) default = default_arm? "end"
                                                        { StmtKind::Case(selector, arms, default.unwrap_or_default()) }
  | "while" test = expression "do" body = boxed(statement) { StmtKind::While(test, body) }
  | "repeat" body = statements "until" test = expression { StmtKind::Repeat(body, test) }
  | "for" variable = name ":=" first = expression direction = direction last = expression
    "do" body = statement
    { StmtKind::For(Box::new(For { variable, first, direction, last, body })) }
  | "with" records = comma_list(designator) "do" body = boxed(statement)
                                                        { StmtKind::With(records, body) }

direction: "to" { Direction::Up } | "downto" { Direction::Down }

arm:
  | labels = comma_list(range) ":" body = statement     { (labels, body) }
  | skipped body = structured?
    { (vec![], Stmt { label: None, kind: body.unwrap_or(StmtKind::Empty), span: $loc }) }

default_arm: "else" body = statements | "otherwise" body = statements { body }

%inline label:
  | number = INTEGER                                    { Name { text: number.to_string(), span: $loc } }
  | name = name                                         { name }

/* ---------------------------------------- Expressions ----------------------------------------- */

expression:
  | e = designator
  | e = located(literal)
  | e = located(operation(expression))
  | e = located(constructor)
  | "(" e = expression ")"                              { e }

%inline operation(left):
  | a = left op = binary b = expression                 { ExprKind::Binary(op, Box::new(a), Box::new(b)) }
  | op = unary e = expression %prec NOT                 { ExprKind::Unary(op, Box::new(e)) }

%inline unary: "+" { Unary::Plus } | "-" { Unary::Minus } | "not" { Unary::Not }

%inline binary:
  | "+"   { Binary::Add }      | "-"  { Binary::Subtract } | "or"  { Binary::Or }
  | "*"   { Binary::Multiply } | "/"  { Binary::Slash }    | "and" { Binary::And }
  | "div" { Binary::Div }      | "mod" { Binary::Mod }     | "in"  { Binary::In }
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
  /* `new` is no keyword, so the checker looks at the name. */
  | new = name "array" "of" element = element_type "[" length = expression "]"
    { ExprKind::NewArray(new, Box::new(element), Box::new(length)) }

element_type:
  | name = name                                         { Type { kind: TypeKind::Named(name), span: $loc } }
  | "array" "of" element = boxed(element_type)          { Type { kind: TypeKind::Dynamic(element), span: $loc } }

designator:
  | e = located(selection)                              { e }
  | array = designator "[" indices = comma_list(expression) "]" { array.indexed(indices, $loc)? }

%inline selection:
  | name = name                                         { ExprKind::Name(name) }
  | name = name arguments = arguments                   { ExprKind::Call(name, arguments) }
  | record = designator "." field = name                { ExprKind::Field(Box::new(record), field) }
  | pointer = designator "^"                            { ExprKind::Deref(Box::new(pointer)) }

arguments: "(" arguments = separated_list(",", argument) ")" { arguments }

/* Only `write` and `writeln` take a width and a number of decimals. */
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

/* After an error in a section, parsing resumes after the next `;` or at the next keyword. */
section(X):
  | xs = entries(X) ioption(skipped)                    { xs }
  | skipped                                             { vec![] }

entries(X):
  | x = X ";"                                           { vec![x] }
  | skipped ";"                                         { vec![] }
  | xs = entries(X) x = X ";"                           { xs.push(x); xs }
  | xs = entries(X) skipped ";"                         { xs }

%inline skipped: e = error                              { errors.push(e) }
