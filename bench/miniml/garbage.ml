(* Allocates 10 GB of short-lived lists: 420,000 of 1,000 cells of 24 bytes. *)
let rec range n l = if n = 0 then l else range (n - 1) (n :: l)
let rec sum total = function [] -> total | n :: rest -> sum (total + n) rest
let rec repeat n total = if n = 0 then total else repeat (n - 1) (sum total (range 1000 []))
let () = print_int (repeat 420_000 0)
