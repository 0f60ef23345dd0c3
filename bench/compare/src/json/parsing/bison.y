%{
#include <stdlib.h>
static long long answer;
static int yylex(void);
static void yyerror(const char *message) { exit(1); }
%}
%token STRING SCALAR
%%
main: value;
value: STRING { answer++; } | SCALAR { answer++; } | '[' ']' { answer++; } | '{' '}' { answer++; }
  | '[' items ']' { answer++; } | '{' members '}' { answer++; };
items: value | items ',' value;
members: STRING ':' value | members ',' STRING ':' value;
