(* A red-black tree of a million keys, which stays alive: nested patterns, and work for the collector. *)
type colour = Red | Black
type set = Empty | Node of colour * set * int * set

let balance colour left key right = match colour, left, key, right with
  | Black, Node (Red, Node (Red, a, x, b), y, c), z, d
  | Black, Node (Red, a, x, Node (Red, b, y, c)), z, d
  | Black, a, x, Node (Red, Node (Red, b, y, c), z, d)
  | Black, a, x, Node (Red, b, y, Node (Red, c, z, d)) ->
    Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))
  | _ -> Node (colour, left, key, right)

let add x set =
  let rec into = function
    | Empty -> Node (Red, Empty, x, Empty)
    | Node (c, l, y, r) as same ->
      if x < y then balance c (into l) y r else if x > y then balance c l y (into r) else same in
  match into set with Node (_, l, y, r) -> Node (Black, l, y, r) | Empty -> Empty

let rec size = function Empty -> 0 | Node (_, l, _, r) -> size l + 1 + size r
let rec fill n set = if n = 0 then set else fill (n - 1) (add (n * 7919 mod 1_000_003) set)
let () = print_int (size (fill 1_000_000 Empty))
