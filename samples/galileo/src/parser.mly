/* No tree is built. Actions run as their productions end, operands before operators, which is the
   order of a stack machine's code. The value of an expression is only its type. A jump forwards is
   emitted without its target, and its address is kept as a value until the target is known. */

%{
use crate::pcode::{Instruction::*, Operator::*};
use crate::translate::{Kind, Translator, Type};
%}

%parameter <code: &mut Translator<'input>>

%token <i64> NUMBER [@name "a number"]
%token <&'input str> ID [@name "a name"]
%token PROGRAMME "programme" PROCEDURE "procedure" FONCTION "fonction" FIN "fin"
%token VAR "var" ENTIER "entier" TABLEAU "tableau"
%token SI "si" ALORS "alors" SINON "sinon" TANTQUE "tantque" FAIRE "faire" RETOURNE "retourne"
%token LIRE "lire" ECRIRE "ecrire" ET "et" OU "ou" NON "non"
%token PLUS "+" MINUS "-" TIMES "*" EQ "=" NE "<>" LT "<" LE "<=" GT ">" GE ">="
%token LPAR "(" RPAR ")" LBRACKET "[" RBRACKET "]" ASSIGN ":=" COLON ":" COMMA "," SEMICOLON ";" EOF

%nonassoc "=" "<>" "<" "<=" ">" ">="
%left "+" "-" "ou"
%left "*" "et"
%nonassoc "non"

%start <()> program

%%

program: "programme" ID variables routines statements "fin" EOF { code.emit(Halt, $loc($6)); }

/* The main program jumps over them. */
routines: midrule({ code.emit(Jump(0), $loc) }) routine* { code.patch($1, code.here()) }

routine: heading variables statements "fin" { code.end_routine($loc($4)) }

heading:
  midrule(kind ID { code.begin_routine($1, $2, $loc($2))?; $2 })
  "(" separated_list(",", declaration) ")"
  { code.set_parameters($1, $3) }

kind:
  | "procedure" { Kind::Procedure }
  | "fonction"  { Kind::Function }

variables:
  | /* nothing */ {}
  | "var" separated_nonempty_list(",", declaration) "fin"
    { code.emit(Reserve($2.iter().map(|ty| ty.size()).sum()), $loc); }

declaration: ID ":" type { code.declare($1, $3, $loc($1))?; $3 }

type:
  | "entier"                 { Type::Integer }
  | "tableau" "[" NUMBER "]" { Type::array($3, $loc($3))? }

statements:
  | statement? {}
  | statements ";" statement? {}

statement:
  | variable ":=" expression
    { $3.must_be($1, $loc($3))?; code.emit(Store($1.size()), $loc); }
  | ID arguments                { code.call($1, $2, Kind::Procedure, $loc); code.emit(Drop, $loc); }
  | "retourne"                  { code.leave(Kind::Procedure, $loc)? }
  | "retourne" "(" integer ")"  { code.leave(Kind::Function, $loc)? }
  | "ecrire" "(" integer ")"    { code.emit(Write, $loc); }
  | "si" condition "alors" statements "fin"
    { code.patch($2, code.here()) }
  | "si" condition "alors" statements "sinon" midrule({ code.emit(Jump(0), $loc) }) statements "fin"
    { code.patch($2, $6 + 1); code.patch($6, code.here()) }
  | "tantque" midrule({ code.here() }) condition "faire" statements "fin"
    { code.emit(Jump($2), $loc($6)); code.patch($3, code.here()) }

condition [@name "a condition"]: integer { code.emit(JumpIfZero(0), $loc) }

/* Its code leaves an address on the stack. */
variable:
  | address                 { $1 }
  | address "[" integer "]" { code.emit(Index($1.length($loc($1))?), $loc); Type::Integer }

address: ID { code.address($1, $loc)? }

arguments: "(" separated_list(",", expression { ($1, $loc) }) ")" { $2 }

integer: expression { $1.must_be(Type::Integer, $loc)? }

expression:
  | NUMBER             { code.compute(Push($1), [], $loc)? }
  | "lire" "(" ")"     { code.compute(Read, [], $loc)? }
  | variable           { code.emit(Load($1.size()), $loc); $1 }
  | ID arguments       { code.call($1, $2, Kind::Function, $loc); Type::Integer }
  | "(" expression ")" { $2 }
  | "non" expression   { code.compute(Not, [($2, $loc($2))], $loc)? }
  | "-" expression %prec NON { code.compute(Negate, [($2, $loc($2))], $loc)? }
  | expression operator expression
    { code.compute(Operate($2), [($1, $loc($1)), ($3, $loc($3))], $loc)? }

%inline operator:
  | "+" { Add }   | "-" { Subtract }  | "*" { Multiply } | "et" { And } | "ou" { Or }
  | "=" { Equal } | "<>" { NotEqual } | "<" { Less }     | "<=" { LessEqual }
  | ">" { Greater } | ">=" { GreaterEqual }
