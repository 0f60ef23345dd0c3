%option noyywrap nounput noinput never-interactive
%%
[ \n]+ ;
let return LET;
if return IF;
return return RETURN;
[a-z]+ { yylval = yyleng; return NAME; }
[0-9]+ { yylval = yyleng; return INT; }
"=>" return ARROW;
. return yytext[0];
