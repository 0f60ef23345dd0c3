let show n = print_int n; print_newline ()
let compose f g x = f (g x)
let make_counter () = let n = ref 0 in fun () -> incr n; !n
let add3 a b c = 100 * a + 10 * b + c
let wide a b c d e f g h i j k l = a - b + c - d + e - f + g - h + i - j + k * l
let staged a = print_string "staged "; fun b c -> a * b + c
let pairs (a, b) (c, d) = a * d - b * c

(* Mutual recursion whose functions capture different things, or nothing. *)
let parity base n =
  let rec even n = if n = 0 then base else odd (n - 1)
  and odd n = if n = 0 then -base else even (n - 1)
  and itself n = if n = 0 then 0 else List.hd (List.map itself [n - 1]) + 1 in
  even n + itself 3

let rec spin a b c d e f g n = if n = 0 then a + g else spin b c d e f g a (n - 1)
let rec sum n k = if n = 0 then k 0 else sum (n - 1) (fun total -> k (total + n))

let () =
  let next = make_counter () and other = make_counter () in
  ignore (next ()); ignore (other ());
  show (next ());
  show (compose (add3 1 2) succ 2);
  List.iter (fun f -> show (f 4 5)) [add3 3; staged 2; ( + ); (fun a -> fun b -> a - b); max];
  show (staged 2 3 4);
  show ((fun f -> f 1 2 3 4 5 6 7 8 9 10 11 12) wide);
  let part = wide 1 2 3 in
  show (part 4 5 6 7 8 9 10 11 12);
  show (pairs (1, 2) (3, 4));
  show (parity 7 11);
  show (spin 1 2 3 4 5 6 7 1000);
  show (sum 10_000 (fun n -> n));
  show (let x = 1 in let f y = let g z = x + y + z in g in let x = 10 in f x x)
