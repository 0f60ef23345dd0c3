(* Merge sort, with a closure for the order. *)
let rec merge less a b sorted = match a, b with
  | [], rest | rest, [] -> List.rev_append sorted rest
  | x :: a', y :: b' -> if less x y then merge less a' b (x :: sorted) else merge less a b' (y :: sorted)
let rec split l a b = match l with [] -> a, b | x :: rest -> split rest (x :: b) a
let rec sort less = function
  | ([] | [_]) as l -> l
  | l -> let a, b = split l [] [] in merge less (sort less a) (sort less b) []
let () =
  for modulus = 1000 to 1019 do
    let numbers = List.init 100_000 (fun n -> n * n mod 1_000_003) in
    print_int (List.nth (sort (fun a b -> a mod modulus < b mod modulus) numbers) 5000)
  done
