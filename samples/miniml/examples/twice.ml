(* `twice` is used at two types, (* which only a `let` allows *). *)
let twice = fun f -> fun x -> f (f x) in
(twice (fun n -> 3 * n) 2, twice not true)
