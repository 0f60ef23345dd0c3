1 + 2 * 3 - 8 / 2 / 2 - 1;;
let f x = x + 1 in - f 2 * - 3, f (-1) -1;;
1 < 2 = true || 1 / 0 = 0 && false;;
if false then 1, 2 else 3, 4;;
1 + let x = 2 in x * if x > 1 then 10 else 20 + 1;;
fun x -> x, not x;;
let x = 1 in let f y = x + y in let x = 10 in begin f x end;;
((1, true) < (2, false), (1, (2, 3)) >= (1, (2, 4))), 0xFF + 0o17 + 0b11;;
-4611686018427387904 - 1;;
let ( mod ) a b = a - b
