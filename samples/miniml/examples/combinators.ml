let compose f g x = f (g x)
let s x y z = x z (y z)
let k x _ = x
let swap p = (snd p, fst p)
let curry f a b = f (a, b)
let nest ((a, b), c) = (a, (b, fun d -> c = d))

(* Church's numerals. *)
let two f x = f (f x)
let times m n f = m (n f)
let count n = n (fun i -> i + 1) 0;;
count (times two (two two));;

(* An application is generalised only in part, and its first use settles the rest. *)
let identity = s k k;;
k 1, identity;;
identity 5;;
identity;;
let rec forever x = forever x;;
if true then k 1 else forever
