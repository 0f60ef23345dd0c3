%{
#include <stdlib.h>
static long long answer;
static int yylex(void);
static void yyerror(const char *message) { exit(1); }
%}
%define api.value.type {long long}
%token INT
%left '+' '-'
%left '*'
%precedence NEGATION
%%
lines: %empty | lines expr ';' { answer += $2; };
expr: INT
  | '(' expr ')' { $$ = $2; }
  | '-' expr %prec NEGATION { $$ = -$2; }
  | expr '+' expr { $$ = $1 + $3; }
  | expr '-' expr { $$ = $1 - $3; }
  | expr '*' expr { $$ = $1 * $3; };
