%{
// In OCaml:
//
// (* Shows a position. *)
// let at p = string_of_int p.Lexing.pos_cnum
// type entry = Entry of string * int list
%}
%token <i64> INT
%token <String> NAME [@unit (* it's *) ""]
%token COMMA "," SEMI ";" BANG "!" EOF
%start <Vec<String>> main
%type <Vec<String>> item words
%%
(* Every item ends with ";". *)
main: flatten(list(terminated(item, ";"))) EOF { /* $1 */ todo!() }

item:
  | self_ = ioption("!") e = entry
      { // let Entry (name, numbers) = e in (* "*/" *)
        // [ name; at $startpos; at $symbolstartpos; at (fst $loc(e)); string_of_int $endofs(self) ]
        // @ List.map string_of_int numbers
        todo!() }
  | append(words, rev(words)) { /* $1 */ todo!() }

let entry == v1 = NAME; v2 = separated_list(",", INT); { /* <Entry> */ todo!() }
let words := ","; x = NAME?; { /* match x with Some x -> [ x; at $endpos ] | None -> [] */ todo!() }
%%
// In OCaml:
//
// let unused = ()
