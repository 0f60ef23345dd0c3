(* There are no actions: `--tree` makes the tree, and a view for each kind of node, with a method for
   each binding.

   The grammar is not LR(1). After `(a` it is open whether this is a cast, and after `a[` whether a
   statement is a declaration. `%glr` follows both readings until one is left. *)

%glr
%repair

%token NAME [@name "a name"] NUMBER [@name "a number"] STRING [@name "a string"]
%token UPDATE [@name "an operator that assigns"] [@cost 2]
%token CLASS "class" EXTENDS "extends" INT "int" BOOLEAN "boolean" VOID "void"
%token IF "if" ELSE "else" WHILE "while" DO "do" FOR "for"
%token BREAK "break" CONTINUE "continue" RETURN "return"
%token NEW "new" THIS "this" SUPER "super" TRUE "true" FALSE "false" NULL "null"
%token PUBLIC "public" PRIVATE "private" PROTECTED "protected" STATIC "static" FINAL "final"
%token ABSTRACT "abstract" NATIVE "native" OVERRIDE "@Override" INSTANCEOF "instanceof"
%token PLUS "+" MINUS "-" TIMES "*" DIVIDE "/" REMAINDER "%" SHL "<<" SHR ">>" USHR ">>>"
%token LT "<" LE "<=" GT ">" GE ">=" EQ "==" NE "!=" AND "&" OR "|" XOR "^" NOT "!" TILDE "~"
%token AND_THEN "&&" OR_ELSE "||" ASSIGN "=" INCREMENT "++" DECREMENT "--"
%token LPAR "(" RPAR ")" LBRACKET "[" RBRACKET "]" LBRACE "{" RBRACE "}"
%token COMMA "," SEMI ";" DOT "." QUESTION "?" COLON ":" EOF

%nonassoc no_else
%nonassoc "else"
%right "=" UPDATE
%right "?" ":"
%left "||"
%left "&&"
%left "|"
%left "^"
%left "&"
%left "==" "!="
%left "<" "<=" ">" ">=" "instanceof"
%left "<<" ">>" ">>>"
%left "+" "-"
%left "*" "/" "%"

%start file

%%

file: ";"* classes = terminated(class, ";"*)* EOF

class:
  modifiers = modifier* "class" name = NAME parent = preceded("extends", NAME)?
  "{" ";"* members = terminated(member, ";"*)* "}"

modifier:
  "public" | "private" | "protected" | "static" | "final" | "abstract" | "native" | "@Override"

member:
  | modifiers = modifier* variables = variables ";" [@node Fields]
  | modifiers = modifier* body = block              [@node Initialiser]
  | routine

(* A constructor has no result. *)
routine:
  modifiers = modifier* result = ioption(type_) name = NAME
  "(" parameters = separated_list(",", parameter) ")" body = body

%inline body: block | ";"

parameter: is_final = ioption("final") type_ = type_ variable = variable

variables: type_ = type_ declarators = separated_nonempty_list(",", declarator)

declarator: variable = variable value = preceded("=", initial)? [@node Declarator]

variable: name = NAME dimensions = dimension* [@node Variable]

initial [@name "an expression"]:
  | expr
  | elements

elements: "{" items = separated_list_trailing(",", initial) "}"

type_ [@name "a type"]: base = base dimensions = dimension* [@node Type]

%inline base: "int" | "boolean" | "void" | NAME

dimension: "[" "]"

(* Statements *)

block: "{" items = item* "}"

item [@name "a statement"]:
  | locals = locals ";" [@node Declaration]
  | statement

locals: is_final = ioption("final") variables = variables [@node Locals]

statement:
  | block
  | ";"                                                          [@node Empty]
  | value = expr ";"                                             [@node Evaluate]
  | "if" "(" test = expr ")" yes = statement %prec no_else       [@node If]
  | "if" "(" test = expr ")" yes = statement "else" no = statement [@node If]
  | "while" "(" test = expr ")" body = statement                 [@node Loop]
  | "for" "(" locals = locals ";" test = expr? ";" steps = exprs ")" body = statement [@node Loop]
  | "for" "(" starts = exprs ";" test = expr? ";" steps = exprs ")" body = statement  [@node Loop]
  | "do" body = statement "while" "(" test = expr ")" ";"        [@node DoLoop]
  | "for" "(" element = parameter ":" array = expr ")" body = statement [@node EachLoop]
  | "break" ";"                                                  [@node Break]
  | "continue" ";"                                               [@node Continue]
  | "return" value = expr? ";"                                   [@node Return]

%inline exprs: separated_list(",", expr)

(* Expressions *)

expr:
  | unary
  | left = expr operator = operator right = expr    [@node Binary]
  | target = expr operator = assigner value = expr  [@node Assignment]
  | test = expr "?" yes = expr ":" no = expr        [@node Conditional]
  | value = expr "instanceof" type_ = type_         [@node InstanceTest]

%inline operator:
  | "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | "<=" | ">" | ">="
  | "<<" | ">>" | ">>>" | "+" | "-" | "*" | "/" | "%"

%inline assigner: "=" | UPDATE

(* `(a) - b` is a subtraction, so only a cast to `int` may come before a sign. *)
unary [@name "an expression"]:
  | signed
  | unsigned

signed:
  | operator = sign operand = unary [@node Prefix]

%inline sign: "+" | "-" | "++" | "--"

unsigned [@name "an expression"]:
  | postfix
  | operator = negation operand = unary      [@node Prefix]
  | "(" type_ = type_ ")" operand = unsigned [@node Cast]
  | "(" type_ = int ")" operand = signed     [@node Cast]

%inline negation: "!" | "~"

int: base = "int" [@node Type]

(* `new int[2][3]` has two dimensions: it is not an element of `new int[2]`. *)
postfix:
  | primary
  | "new" base = base sizes = delimited("[", expr, "]")+ dimensions = dimension* [@node NewArray]
  | operand = postfix operator = step                                            [@node Step]

%inline step: "++" | "--"

primary:
  | NAME | NUMBER | STRING | "true" | "false" | "null" | "this"
  | "(" inner = expr ")"                                      [@node Parenthesised]
  | object = receiver "." name = NAME                         [@node Select]
  | object = receiver "." name = NAME arguments = arguments   [@node Call]
  | name = NAME arguments = arguments                         [@node Call]
  | target = constructor arguments = arguments                [@node Chain]
  | array = primary "[" index = expr "]"                      [@node Index]
  | "new" name = NAME arguments = arguments                   [@node NewObject]
  | "new" base = base dimensions = dimension+ elements = elements [@node NewArray]

%inline receiver: postfix | "super"

%inline constructor: "this" | "super"

%inline arguments: delimited("(", exprs, ")")
