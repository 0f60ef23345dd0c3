(* The syntax of a .mly file. The words of its errors are in parser.messages. *)

%{
use super::{faults, tree};
use rmenhir_common::diagnostic::Diagnostic;
use crate::syntax::{self, Action, Actual, Associativity, Declaration};
use crate::syntax::{Pattern, Producer, Ranks, Rule, RuleSyntax, Spec};
use rmenhir_common::reader::Reader;
use rmenhir_common::source::Loc;
%}

%parameter <reader: &mut Reader<'_>>
%error <Diagnostic>
%derive(Clone, Copy, PartialEq)
%repair

%token LID UID ALIAS NUMBER
(* A name that starts its line and comes before `:`, or parameters and `:`. It starts a rule. *)
%token HEAD [@cost 4]

(* Host code. Actions and attributes keep their brackets, and the others do not. *)
%token <Loc>
  HEADER [@name "a header"] TRAILER [@name "`%%`"] BRACES [@name "an action"] ANGLES "<…>" TRAITS
  ATTRIBUTE [@name "an attribute"] GRAMMAR_ATTRIBUTE [@name "an attribute"]
%attribute BRACES ANGLES TRAITS ATTRIBUTE [@missing reader.written($loc)]

%token
  TOKEN "%token" TYPE "%type" START "%start" LEFT "%left" RIGHT "%right" NONASSOC "%nonassoc"
  PARAMETER "%parameter" ATTRIBUTES "%attribute" ON_ERROR_REDUCE "%on_error_reduce"
  DERIVE "%derive" ERROR "%error" EXPECT "%expect" PUSH "%push" SEPARATOR "%%"
  GENERICS "%generics" TRIVIA "%trivia" BRACKETS "%brackets" REPAIR "%repair" GLR "%glr"
  PUBLIC "%public" INLINE "%inline" PREC "%prec" DPREC "%dprec" LET "let"
  COLON ":" COLON_EQUAL ":=" EQUAL_EQUAL "==" EQUAL "=" BAR "|" COMMA "," SEMI ";"
  LPAR "(" RPAR ")" STAR "*" PLUS "+" QUESTION "?" TILDE "~" UNDERSCORE "_"
  EOF [@name "the end of the file"]

(* In `a: | B {}`, the bar only leads the list: no empty production comes before it. *)
%nonassoc empty_production
%nonassoc "|"

(* A phrase that could be complete is taken to be, so that an error speaks of what is around it. *)
%on_error_reduce
  declarations token boption(clone) flags parameters definition groups group producers producer
  sequences sequence named_step actual(argument) actual(let_argument) arguments(argument)
  arguments(let_argument) prec ranks attributes identifier
%on_error_reduce argument

%start <Spec> spec

%%

let spec :=
  ~ = declarations; ~ = separator; ~ = rules; trailer = ioption(TRAILER); EOF;
    { Spec { file: reader.file, declarations, separator, rules, trailer } }

let separator == "%%"; { reader.loc($loc) }

(* Declarations *)

let declarations :=
  | semicolons;                                      { Vec::new() }
  | all = declarations; ~ = declaration; semicolons; { all.push(declaration); all }

let declaration :=
  | ~ = HEADER;                           <Declaration::Header>
  | "%parameter"; ~ = ANGLES;             <Declaration::Parameter>
  | "%generics"; ~ = ANGLES;              <Declaration::Generics>
  | "%trivia"; ~ = several(symbol);       <Declaration::Trivia>
  | "%brackets"; ~ = symbol; ~ = symbol;  <Declaration::Brackets>
  | "%repair";                            { Declaration::Repair(reader.loc($loc)) }
  | "%glr";                               { Declaration::Glr(reader.loc($loc)) }
  | "%error"; ~ = ANGLES;                 <Declaration::Error>
  | "%derive"; ~ = TRAITS;                <Declaration::Derive>
  | "%on_error_reduce"; ~ = actuals;      <Declaration::OnErrorReduce>
  | "%token"; ty = ioption(ANGLES); tokens = several(token);
    { tree::tokens(reader, $startpos, ty, tokens) }
  | "%start"; ty = ioption(ANGLES); symbols = several(name(LID));
    { Declaration::Start { ty, symbols, docs: tree::docs(reader, $startpos) } }
  | "%type"; ty = ANGLES; symbols = actuals;
    { Declaration::Type { ty, symbols } }
  | ~ = associativity; symbols = several(symbol);
    { Declaration::Precedence { associativity, symbols } }
  | "%attribute"; symbols = actuals; first = attribute; ~ = attributes;
    { attributes.insert(0, first); Declaration::Attributes { symbols, attributes } }
  | loc = GRAMMAR_ATTRIBUTE;
    { Declaration::GrammarAttribute(tree::attribute(reader, loc)) }
  | "%expect"; _number = NUMBER;
    { let states = tree::number(reader, $loc(_number), "a number of states");
      Declaration::Expect { states, loc: reader.loc($loc) } }
  | _keyword = "%push"; clone = boption(clone);
    { Declaration::Push { clone, loc: reader.loc($loc(_keyword)) } }

let associativity :=
  | "%left";     { Associativity::Left }
  | "%right";    { Associativity::Right }
  | "%nonassoc"; { Associativity::Nonassoc }

let token :=
  name = name(UID); alias = ioption(name(ALIAS)); ~ = attributes;
    { syntax::Token { name, alias, attributes, docs: tree::docs(reader, $startpos) } }

let actuals == several(actual(argument))

let clone ==
  "("; _bound = UID; ")";
    { if reader.text($loc(_bound)) != "Clone" {
        reader.report($loc(_bound), reader.expected("`Clone`", $startpos(_bound)));
      } }

(* Rules *)

let rules :=
  | { Vec::new() }
  | all = rules; ~ = rule; { all.push(rule); all }

let rule :=
  | colon_rule(no_flags)
  | colon_rule(flags)
  | let_rule

let no_flags == { (false, false) }

let flags :=
  | "%public";                                            { (true, false) }
  | "%inline";                                            { (false, true) }
  | endrule("%public"; "%inline" | "%inline"; "%public"); { (true, true) }

let signature := ~ = attributes; ~ = parameters; <>

let parameters :=
  | { Vec::new() }
  | parenthesized(identifier)

(* Rules in the syntax `name: A b = B { … } | …` *)

let colon_rule(marks) ==
  (public, inline) = marks; name = title; (attributes, parameters) = signature;
  groups = definition;
    { let (syntax, docs) = (RuleSyntax::Colon, tree::docs(reader, $symbolstartpos));
      Rule { syntax, docs, public, inline, name, attributes, parameters, groups } }

let title := name = endrule(identifier | name(HEAD)); { reader.start_rule(name.loc); name }

let definition := ":"; ioption("|"); ~ = groups; semicolons; <>

let groups := alternatives(group)

let group :=
  productions = alternatives(production); code = BRACES; ~ = prec; ~ = attributes;
    { tree::group(productions, Action::Code(code), prec, attributes) }

let production :=
  | %prec empty_production   { tree::production(reader, $loc, Vec::new(), Ranks::default()) }
  | ~ = ranks;               { tree::production(reader, $loc, Vec::new(), ranks) }
  | ~ = producers; ~ = prec; { tree::production(reader, $loc, producers, prec) }

let producers :=
  | first = producer; semicolons;                 { vec![first] }
  | all = producers; next = producer; semicolons; { all.push(next); all }

let producer :=
  pattern = ioption(terminated(variable, "=")); actual = actual(argument); ~ = attributes;
    { Producer { pattern, actual, attributes } }

let argument :=
  | actual(argument)
  | ioption("|"); ~ = groups; { Actual::Anonymous { groups, loc: reader.loc($loc) } }

(* Rules in the syntax `let name := A; b = B; { … } | …` *)

let let_rule :=
  (public, name, (attributes, parameters), inline) = let_heading; groups = sequences;
    { let (syntax, docs) = (RuleSyntax::Let, tree::docs(reader, $startpos));
      Rule { syntax, docs, public, inline, name, attributes, parameters, groups } }

let let_heading :=
  | ~ = let_keyword; name = name(LID); ~ = signature; ~ = equals; <>
  (* Another slip. It also lets a repair go on in this syntax after a word that ended a rule. *)
  | name = title; ~ = signature; inline = equals;
    { reader.report($loc(inline), faults::missing_let(reader, $startpos(inline)));
      (false, name, signature, inline) }

let let_keyword :=
  | "let";            { false }
  | "%public"; "let"; { true }

let equals :=
  | ":="; { false }
  | "=="; { true }

let sequences := ioption("|"); alternatives(sequence)

let sequence :=
  | ~ = steps; before = optional_ranks; ~ = action; after = prec;
    ~ = attributes;
    { tree::group(vec![tree::production(reader, $loc, steps, before)], action, after, attributes) }
  | ~ = steps; last = plain_step;
    { steps.push(last); tree::sequence(reader, $loc, steps, Action::Last) }
  (* A common slip, which is read in order to be named. *)
  | ~ = steps; plain_step; ~ = action; prec; attributes;
    { reader.report($loc(action), faults::missing_semicolon(reader.loc($loc(action)), action));
      tree::sequence(reader, $loc, steps, action) }

let steps :=
  | { Vec::new() }
  | all = steps; next = endrule(plain_step | named_step); ";"; { all.push(next); all }

let plain_step ==
  actual = actual(let_argument); ~ = attributes; { Producer { pattern: None, actual, attributes } }

let named_step :=
  ~ = pattern; "="; step = plain_step; { Producer { pattern: Some(pattern), ..step } }

let pattern :=
  | variable
  | "~";                            { Pattern::Tilde(reader.loc($loc)) }
  | opening; closing;               { Pattern::Tuple(Vec::new()) }
  | parts = parenthesized(pattern);
    { if parts.len() == 1 { parts.remove(0) } else { Pattern::Tuple(parts) } }

let action :=
  | ~ = BRACES; <Action::Code>
  | ~ = ANGLES; <Action::PointFree>

let let_argument := groups = sequences; { tree::argument(reader.loc($loc), groups) }

(* Phrases of both syntaxes *)

let actual(parameter) :=
  head = symbol; arguments = arguments(parameter); ~ = modifiers;
    { let loc = head.loc.to(reader.before($loc(modifiers)));
      tree::modified(reader, Actual::Apply { head, arguments, loc }, modifiers)? }

let arguments(parameter) :=
  | { Vec::new() }
  | parenthesized(parameter)

let modifiers :=
  | { Vec::new() }
  | all = modifiers; rule = modifier;
    { all.push(syntax::Name { text: rule.into(), loc: reader.loc($loc(rule)) }); all }

let modifier ==
  | "?"; { "option" }
  | "*"; { "list" }
  | "+"; { "nonempty_list" }

let variable ==
  | ~ = name(LID); <Pattern::Variable>
  | "_";           { Pattern::Wildcard }

let prec := optional_ranks

let optional_ranks == { Ranks::default() } | ranks

let ranks :=
  | prec = level; dprec = ioption(weight); { Ranks { prec: Some(prec), dprec } }
  | dprec = weight; prec = ioption(level); { Ranks { prec, dprec: Some(dprec) } }

let level == "%prec"; symbol

let weight ==
  "%dprec"; _number = NUMBER;
    { (tree::number(reader, $loc(_number), "a number"), reader.loc($loc)) }

let attributes :=
  | { Vec::new() }
  | all = attributes; next = attribute; { all.push(next); all }

let attribute == loc = ATTRIBUTE; { tree::attribute(reader, loc) }

let symbol := identifier | name(ALIAS)
let identifier := name(LID) | name(UID)
let name(word) == word; { tree::name(reader, $loc) }

let semicolons := {} | semicolons; ";"; {}

(* Lists *)

let several(item) :=
  | first = item;                                    { vec![first] }
  | all = several(item); ioption(","); next = item;  { all.push(next); all }

let alternatives(item) :=
  | first = item;                               { vec![first] }
  | all = alternatives(item); "|"; next = item; { all.push(next); all }

let parenthesized(item) == delimited(opening, separated_nonempty_list(",", item), closing)
let opening := "("; { reader.enter($loc)? }
let closing == ")"; { reader.leave() }
