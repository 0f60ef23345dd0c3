%token WORD "word"
%start <usize> main
%%
main: words = WORD+ { words.len() }
