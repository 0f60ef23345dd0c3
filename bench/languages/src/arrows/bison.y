%{
#include <stdlib.h>
#define NODE(kind, a, b) ((kind) + (a) * 31 + (b) * 17)
static long long answer;
static int yylex(void);
static void yyerror(const char *message) { exit(1); }
%}
%glr-parser
%expect-rr 4
%define api.value.type {long long}
%token NAME INT LET IF RETURN
%right ARROW
%left '+'
%left '*'
%left '(' '.'
%%
program: statements { answer = $1; };
statements: %empty { $$ = 0; } | statements statement { $$ = NODE(1, $1, $2); };
statement: LET NAME '=' expr ';' { $$ = NODE(2, $2, $4); }
  | IF '(' expr ')' '{' statements '}' { $$ = NODE(3, $3, $6); }
  | RETURN expr ';' { $$ = NODE(4, $2, 0); }
  | expr ';';
expr: NAME | INT
  | expr '+' expr { $$ = NODE(5, $1, $3); }
  | expr '*' expr { $$ = NODE(6, $1, $3); }
  | expr '.' NAME { $$ = NODE(7, $1, $3); }
  | expr '(' items ')' { $$ = NODE(8, $1, $3); }
  | '(' items ')' { $$ = $2; }
  | '(' parameters ')' ARROW expr { $$ = NODE(11, $2, $5); };
items: item | items ',' item { $$ = NODE(9, $1, $3); };
item: expr | NAME '=' expr { $$ = NODE(10, $1, $3); };
parameters: parameter | parameters ',' parameter { $$ = NODE(12, $1, $3); };
parameter: NAME | NAME '=' expr { $$ = NODE(13, $1, $3); };
