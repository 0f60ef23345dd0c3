(* The language of tree-sitter-json, with as many nodes: it has comments, and strings have parts. *)

%token QUOTE "\"" CONTENT ESCAPE NUMBER TRUE "true" FALSE "false" NULL "null" COMMENT EOF
%token LBRACE "{" RBRACE "}" LBRACKET "[" RBRACKET "]" COLON ":" COMMA ","
%trivia COMMENT
%start document

%%

document: values = value* EOF
value: object | array | string | NUMBER | "true" | "false" | "null"
object: "{" pairs = separated_list(",", member) "}"
member: key = string ":" value = value
array: "[" items = separated_list(",", value) "]"
string: QUOTE parts = list(CONTENT | ESCAPE) QUOTE
