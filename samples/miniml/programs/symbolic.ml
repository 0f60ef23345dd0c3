(* Differentiates and simplifies expressions, and balances red-black trees: nested patterns. *)
type expr = Zero | One | Int of int | Var of string | Add of expr * expr | Mul of expr * expr

let rec derive x = function
  | Zero | One | Int _ -> Zero
  | Var y when x = y -> One
  | Var _ -> Zero
  | Add (a, b) -> Add (derive x a, derive x b)
  | Mul (a, b) -> Add (Mul (derive x a, b), Mul (a, derive x b))

let rec simplify e =
  let step = function
    | Add (Zero, e) | Add (e, Zero) | Mul (One, e) | Mul (e, One) -> e
    | Mul (Zero, _) | Mul (_, Zero) | Int 0 -> Zero
    | Add (a, b) when a = b -> Mul (Int 2, a)
    | e -> e in
  match e with
  | Add (a, b) -> step (Add (simplify a, simplify b))
  | Mul (a, b) -> step (Mul (simplify a, simplify b))
  | _ -> step e

let rec show = function
  | Zero -> "0" | One -> "1" | Int n -> string_of_int n
  | Var "pi" -> "π" | Var name -> name
  | Add (a, b) -> "(" ^ show a ^ " + " ^ show b ^ ")"
  | Mul (a, b) -> show a ^ " * " ^ show b

let () =
  let x = Var "x" in
  print_endline (show (simplify (derive "x" (Add (Mul (x, x), Mul (Var "pi", x))))))

type colour = Red | Black
type 'a set = Empty | Node of colour * 'a set * 'a * 'a set

let balance colour left value right = match colour, left, value, right with
  | Black, Node (Red, Node (Red, a, x, b), y, c), z, d
  | Black, Node (Red, a, x, Node (Red, b, y, c)), z, d
  | Black, a, x, Node (Red, Node (Red, b, y, c), z, d)
  | Black, a, x, Node (Red, b, y, Node (Red, c, z, d)) ->
    Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))
  | _ -> Node (colour, left, value, right)

let add set x =
  let rec into = function
    | Empty -> Node (Red, Empty, x, Empty)
    | Node (c, l, y, r) as same ->
      if x < y then balance c (into l) y r else if x > y then balance c l y (into r) else same in
  match into set with Node (_, l, y, r) -> Node (Black, l, y, r) | Empty -> assert false

let rec height = function Empty -> 0 | Node (_, l, _, r) -> 1 + max (height l) (height r)

let () =
  List.init 1000 (fun n -> n * 37 mod 1009) |> List.fold_left add Empty |> height |> print_int;
  print_char (match 'e' with 'a' | 'e' | 'i' -> '!' | c -> c);
  print_newline ()
