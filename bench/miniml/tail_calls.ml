(* Three loops of 100 million tail calls: of itself, of another function, and of an unknown one. *)
let rec count n total = if n = 0 then total else count (n - 1) (total + n)
let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
let next = ref (fun _ total -> total)
let step n total = if n = 0 then total else !next (n - 1) (total + 2)
let () = next := step
let () = if even 100_000_000 then print_int (count 100_000_000 0 + step 100_000_000 0)
