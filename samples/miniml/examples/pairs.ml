let rec zip a b = match a, b with
  | [], [] -> []
  | x :: a, y :: b -> (x, y) :: zip a b;;

let () = List.iter (fun (n, s) -> print_int n; print_endline s) (zip [1; 2] ["st"; "nd"])
