let rec factorial n = if n = 0 then 1 else n * factorial (n - 1)
let rec gcd (a, b) = if b = 0 then a else gcd (b, a mod b)
let rec even n = n = 0 || odd (n - 1)
and odd n = n <> 0 && even (n - 1)
let rec sum = fun n -> if n = 0 then 0 else n + sum (n - 1);;

factorial 20, gcd (1071, 462);;
(* Integers have 63 bits, and wrap. *)
factorial 21;;
(* A tail call takes no stack. *)
even 100_001;;
sum 100_000;;
let quotient, remainder = -7 / 2, -7 mod 2
