%{
use crate::value::{MAX_DEPTH, Value};
use rmenhir_runtime::Error;
use std::borrow::Cow;
%}

%parameter <depth: usize>

%token <Cow<'input, str>> STRING [@name "a string"]
%token <&'input str> NUMBER [@name "a number"]
%token TRUE "true" FALSE "false" NULL "null"
%token LBRACE "{" RBRACE "}" LBRACKET "[" RBRACKET "]" COLON ":" COMMA "," EOF

%start <Value<'input>> document

%%

let document := ~ = value; EOF; <>

let value :=
  | "null";                     <Value::Null>
  | "true";                     { Value::Bool(true) }
  | "false";                    { Value::Bool(false) }
  | ~ = NUMBER;                 <Value::Number>
  | ~ = STRING;                 <Value::String>
  | ~ = nested("[", value, "]"); <Value::Array>
  | ~ = nested("{", separated_pair(STRING, ":", value), "}"); <Value::Object>

let nested(opening, item, closing) ==
  opening; deeper; items = separated_list(",", item); closing; { depth -= 1; items }

(* The parser has no limit of its own, but printing and dropping a value recurse. *)
let deeper := {
  depth += 1;
  if depth > MAX_DEPTH {
    let bracket = ($startpos - 1..$endpos).into();
    return Err(Error::new(bracket, format!("nesting is deeper than the limit of {MAX_DEPTH}")));
  }
}
