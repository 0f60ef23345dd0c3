%option noyywrap nounput noinput never-interactive
%%
[ \t\r\n]+ ;
[0-9]+ { yylval = 0; for (int i = 0; i < yyleng; i++) yylval = 10 * yylval + yytext[i] - '0'; return INT; }
. return yytext[0];
