(* The syntax of a .mll file. The words of its errors are in parser.messages. *)

%{
use super::tree::{self, Operand};
use super::{Character, ClassItem, Clause, Definition, Directive, DirectiveKind, Name};
use super::{RegexpKind, Rule, Spec, faults};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::reader::Reader;
use rmenhir_common::source::Loc;
use rmenhir_runtime::Span;
%}

%parameter <reader: &mut Reader<'_>>
%error <Diagnostic>
%derive(Debug)
%repair

%token NAME NUMBER
%token <Character> CHARACTER [@name "a character"] [@missing Character::Code(0)]
%token <Vec<Character>> STRING [@name "a string"] CASELESS [@name "a string"]
%token <Loc> REGEX [@name "a string"]

(* Host code. Only BRACES keeps its delimiters. RESULT is `->` and the type, unless that is missing. *)
%token <Loc> BRACES [@name "code in braces"] ANGLES [@name "`<`"] PARAMETERS [@name "`(`"]
%token <Loc> ATTRIBUTE [@name "an attribute"] VISIBILITY
%token <Option<Loc>> RESULT "->"
%attribute BRACES ANGLES [@missing reader.written($loc)]

%token
  BYTES "%bytes" STREAM "%stream" ERROR "%error"
  LET "let" REFILL "refill" RULE "rule" AND "and" PARSE "parse" SHORTEST "shortest" AS "as" END "eof"
  EQUAL "=" BAR "|" LPAR "(" RPAR ")" LBRACKET "[" RBRACKET "]" UNDERSCORE "_"
  STAR "*" PLUS "+" QUESTION "?" CARET "^" HASH "#" DASH "-" SLASH "/" DOTS ".." DOTS_EQUAL "..="
  EOF [@name "the end of the file"]

(* Any other character. No rule has it, so the error says what was expected in its place. *)
%token STRAY

(* A phrase that could be complete is taken to be, so that an error speaks of what is around it. *)
%on_error_reduce
  preamble definition title NAME* ANGLES? PARAMETERS? result? "|"? separated_nonempty_list("|", clause)
  regexp choices sequence(leading) sequence(atom) range boption("^") class_item ATTRIBUTE+

%start <Spec> spec

%%

let spec :=
  (directives, header) = preamble; (definitions, refill) = prelude; ~ = rules;
  trailer = items?; EOF;
    { Spec { directives, header, definitions, refill, rules, trailer } }

let preamble :=
  | all = directives; { (all, None) }
  | all = directives; header = items; more = directives; { all.extend(more); (all, Some(header)) }

let items == code = BRACES; { code.inside(1, 1) }

let directives :=
  | { Vec::new() }
  | all = directives; kind = directive;
    { all.push(Directive { kind, loc: reader.token($startpos(kind)) }); all }

let directive :=
  | "%bytes";             { DirectiveKind::Bytes }
  | "%stream";            { DirectiveKind::Stream }
  | "%error"; ~ = ANGLES; <DirectiveKind::Error>

let prelude :=
  | all = definitions; { (all, None) }
  | all = definitions; _keyword = "refill"; BRACES; more = definitions;
    { all.extend(more); (all, Some(reader.loc($loc(_keyword)))) }

let definitions :=
  | { Vec::new() }
  | all = definitions; next = definition; { all.push(next); all }

let definition := "let"; ~ = name; "="; body = regexp; { Definition { name, regexp: body.regexp } }

(* Rules *)

let rules :=
  | first = headed("rule");            { vec![first] }
  | all = rules; next = headed("and"); { all.push(next); all }

let preface == attributes = ioption(ATTRIBUTE+); visibility = ioption(VISIBILITY);
  { (attributes.unwrap_or_default(), visibility) }

let headed(keyword) :=
  (attributes, visibility) = preface; keyword; ~ = rule; { Rule { attributes, visibility, ..rule } }

(* Doc comments are no tokens, and are added afterwards. *)
let rule :=
  name = title; generics = ANGLES?; parameters = PARAMETERS?; result = result?; "=";
  ~ = shortest; "|"?; clauses = separated_nonempty_list("|", clause);
    { let ((docs, attributes, visibility), result) = (Default::default(), result.flatten());
      Rule { docs, attributes, visibility, name, generics, parameters, result, shortest, clauses } }

(* Only a rule with OCaml actions has its parameters right after its name. *)
let title :=
  | name
  | rule = name; _first = NAME; NAME*;
    { faults::check_bare_parameter(reader, &rule, $loc(_first)); rule }

let result :=
  ty = RESULT;
    { if ty.is_none() {
        reader.report($loc, reader.expected("a type", $endpos));
      }
      ty }

let shortest :=
  | "parse";    { false }
  | "shortest"; { true }

let clause :=
  body = regexp; context = ioption(preceded("/", regexp)); action = BRACES;
    { Clause { regexp: body.regexp, context: context.map(|after| after.regexp), action } }

(* Patterns, from the loosest operator to the tightest *)

let regexp := parts = choices; { tree::list(parts, RegexpKind::Choice) }

let choices :=
  | first = concatenation(leading);                 { vec![first] }
  | all = choices; "|"; next = concatenation(atom); { all.push(next); all }

let concatenation(head) == parts = sequence(head); { tree::list(parts, RegexpKind::Sequence) }

let sequence(head) :=
  | first = suffixed(head);                      { vec![first] }
  | all = sequence(head); next = suffixed(atom); { all.push(next); all }

let suffixed(head) :=
  | head
  | body = suffixed(head); (min, max) = repetition;
    { body.wrap(reader, $loc, $endpos(body), |body| RegexpKind::Repeat { body, min, max })? }
  | left = suffixed(head); "#"; right = atom;
    { let right = left.absorb(right);
      left.wrap(reader, $loc, $endpos(left), |left| RegexpKind::Difference(left, right))? }

(* `as` takes everything on its left, and the result is the first operand of what follows. *)
let leading :=
  | atom
  | body = regexp; "as"; ~ = name;
    { body.wrap(reader, $loc, $endpos(body), |body| RegexpKind::Bind(body, name))? }

let repetition :=
  | "*";                           { (0, None) }
  | "+";                           { (1, None) }
  | "?";                           { (0, Some(1)) }
  | "^"; ~ = count;                { (count, Some(count)) }
  | "^"; _open = "("; (min, end) = range; ")";
    { tree::bounds(reader, Span::new($startpos(_open), $endpos), min, end) }

(* As in Rust, but for a lone count. The end is not included. *)
let range :=
  | ~ = count;                         { (count, Some(count + 1)) }
  | min = minimum; "..";               { (min, None) }
  | min = minimum; ".."; end = count;  { (min, Some(end)) }
  | min = minimum; "..="; max = count; { (min, Some(max + 1)) }

let minimum == { 0 } | count

let count := NUMBER; { tree::count(reader.text($loc)) }

let atom :=
  | kind = leaf; { Operand::leaf(kind, reader.loc($loc)) }
  | opening; inner = regexp; ")";
    { reader.leave(); inner.regexp.loc = reader.loc($loc); inner }

let opening := "("; { reader.enter($loc)? }

let leaf :=
  | "_";           { RegexpKind::Any }
  | "eof";         { RegexpKind::Eof }
  | NAME;          { RegexpKind::Name(reader.text($loc).into()) }
  | ~ = CHARACTER; <RegexpKind::Character>
  | ~ = STRING;    <RegexpKind::String>
  | ~ = CASELESS;  <RegexpKind::Caseless>
  | ~ = REGEX;     <RegexpKind::Regex>
  | "["; negated = boption("^"); items = class_item+; "]"; { RegexpKind::Class { negated, items } }

let class_item :=
  first = CHARACTER; last = ioption(preceded("-", CHARACTER));
    { ClassItem { first, last: last.unwrap_or(first), loc: reader.loc($loc) } }

let name := NAME; { Name { text: reader.text($loc).into(), loc: reader.written($loc) } }
