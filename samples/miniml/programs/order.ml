(* The order of evaluation, and arithmetic on 63 bits. *)
let p n = print_int n; n
let line l = List.iter (fun n -> print_int n; print_char ' ') l; print_newline ()
let rec add a b = if a > 100 then add a b else a + b
let unknown = ref add

let () =
  line [p 1; p 2 + p 3; add (p 4) (p 5)];
  line [(print_int 1; !unknown) (p 2) (p 3)];
  (match p 1, p 2 with 1, b -> line [b] | _ -> ());
  let a, b = p 1, p 2 and c = p 3 in
  line [a; b; c];
  for i = p 1 to p 3 do print_int i done;
  for i = 2 downto 1 do print_int i done;
  let n = ref 3 in
  while !n > 0 && p !n > 1 || false do decr n done;
  print_newline ();
  let x = -7 and y = 2 in
  line [x / y; x mod y; x / 2; x mod 2; x / 3; -x / -y; x * y; 3 * x; x * -3; abs x];
  line [x land 12; x lor y; x lxor y; x lsl y; x asr 1; x lsr 1; x lsr 0];
  line [max_int + 1; min_int - 1; max_int * y; min_int / -1; min_int mod -1; -min_int];
  line [compare "a" "ab"; compare [2] [1; 5]; compare (1, None) (1, Some 0); Char.code 'a'];
  let r = ref 1 in
  List.iter (fun b -> print_string (string_of_bool b ^ " "))
    [r == r; r == ref 1; r = ref 1; [x] <> []; (1, "b") >= (1, "a"); not (x < y); true > false];
  print_endline (string_of_int (String.length (string_of_int min_int)))
