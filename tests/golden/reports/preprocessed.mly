%{
  (* Shows a position. *)
  let at p = string_of_int p.Lexing.pos_cnum
  type entry = Entry of string * int list
%}
%token <int> INT
%token <string> NAME [@unit (* it's *) ""]
%token COMMA ","
%token SEMI ";"
%token BANG "!"
%token EOF
%start main
%type <string list> main
%type <string list> item
%type <string list> words

%%

main:
  | __p1 = list_terminated_item_SEMI__ EOF
    { let __v1 = ( let xss = __p1 in
        ( List.flatten xss ) ) in
      let _1 = __v1 in
      ( _1 ) }

item:
  | __p1 = NAME __p2 = loption_separated_nonempty_list_COMMA_INT__
    { let __v1 = ( None ) in
      let __v3 = ( let __v2 = ( let xs = __p2 in
          ( xs ) ) in
        let (__x0, __x1) = (__p1, __v2) in
        ( Entry (__x0, __x1) ) ) in
      let (self, e) = (__v1, __v3) in
      ( let Entry (name, numbers) = e in (* "*/" *)
        [ name; at $endpos($0); at $startpos(__p1); at (fst ($startpos(__p1), $endpos(__p2))); string_of_int $endofs($0) ]
        @ List.map string_of_int numbers ) }
  | __p1 = BANG __p2 = NAME __p3 = loption_separated_nonempty_list_COMMA_INT__
    { let __v1 = ( let x = __p1 in
        ( Some x ) ) in
      let __v3 = ( let __v2 = ( let xs = __p3 in
          ( xs ) ) in
        let (__x0, __x1) = (__p2, __v2) in
        ( Entry (__x0, __x1) ) ) in
      let (self, e) = (__v1, __v3) in
      ( let Entry (name, numbers) = e in (* "*/" *)
        [ name; at $startpos(__p1); at $startpos(__p1); at (fst ($startpos(__p2), $endpos(__p3))); string_of_int $endofs(__p1) ]
        @ List.map string_of_int numbers ) }
  | __p1 = words __p2 = words
    { let __v2 = ( let __v1 = ( let xs = __p2 in
          ( List.rev xs ) ) in
        let (xs, ys) = (__p1, __v1) in
        ( xs @ ys ) ) in
      let _1 = __v2 in
      ( _1 ) }

words:
  | COMMA x = option_NAME_
    { match x with Some x -> [ x; at $endpos ] | None -> [] }

option_NAME_:
  |
    { None }
  | x = NAME
    { Some x }

loption_separated_nonempty_list_COMMA_INT__:
  |
    { [] }
  | xs = separated_nonempty_list_COMMA_INT_
    { xs }

list_terminated_item_SEMI__:
  |
    { [] }
  | __p1 = item SEMI __p3 = list_terminated_item_SEMI__
    { let __v1 = ( let x = __p1 in
        ( x ) ) in
      let (x, xs) = (__v1, __p3) in
      ( x :: xs ) }

separated_nonempty_list_COMMA_INT_:
  | x = INT
    { [ x ] }
  | x = INT COMMA xs = separated_nonempty_list_COMMA_INT_
    { x :: xs }

%%

let unused = ()
