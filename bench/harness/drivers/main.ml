(* Times a parser of ocamllex and Menhir on standard input, whose size is the argument. *)
let () =
  let text = really_input_string stdin (int_of_string Sys.argv.(1)) in
  let lexbuf = Lexing.from_string ~with_positions:false text in
  let start = Sys.time () in
  let answer = Parser.main Lexer.token lexbuf in
  Printf.printf "%d %f\n" answer (Sys.time () -. start)
