%option noyywrap nounput noinput never-interactive
%%
[ \t\r\n]+ ;
\"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\" return STRING;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?|true|false|null return SCALAR;
. return yytext[0];
