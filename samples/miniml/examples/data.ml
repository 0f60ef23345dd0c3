type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type ('a, 'b) either = Left of 'a | Right of 'b
and sink = Sink of (int -> unit) | Pair of (int * int)
type point = int * int

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) as t ->
    if x < y then Node (insert x l, y, r) else if x > y then Node (l, y, insert x r) else t;;
List.fold_right insert [2; -1; 3] Leaf;;
[Left (Some (-1)); Right (Pair (1, 2)); Left None], "a\tb\"", '\'', ();;
let origin : point = 0, 0;;
let first :: _ = [ref 1; ref 2] and (Left n | Right n) = Right 7;;
first := !first + n; first;;

(* A reference is never polymorphic, and nor is what may hold one. *)
let cell = ref [] and empty = List.rev [];;
type 'a box = Box of 'a ref | Empty;;
(fun x -> x) Empty, (fun x -> x) Leaf;;
cell := [true]; cell;;
let ( @ ) a b = a ^ "@" ^ b in "x" @ "y";;
List.map (( * ) 2) [1; 2; 3;], compare [1; 2] [1], (None < Some 0, "ab" < "b");;
print_int 42; print_newline ();;
let zero (type_ : 'a list) : int = 0
