(* What every program starts with. The typer expects the first five types in this order. *)

type int
type char
type string
type bool = false | true
type unit = ()
type 'a ref
type 'a list = [] | (::) of 'a * 'a list
type 'a option = None | Some of 'a

external ( + ) : int -> int -> int
external ( - ) : int -> int -> int
external ( * ) : int -> int -> int
external ( / ) : int -> int -> int
external ( mod ) : int -> int -> int
external ( land ) : int -> int -> int
external ( lor ) : int -> int -> int
external ( lxor ) : int -> int -> int
external ( lsl ) : int -> int -> int
external ( lsr ) : int -> int -> int
external ( asr ) : int -> int -> int
external ( = ) : 'a -> 'a -> bool
external ( <> ) : 'a -> 'a -> bool
external ( < ) : 'a -> 'a -> bool
external ( <= ) : 'a -> 'a -> bool
external ( > ) : 'a -> 'a -> bool
external ( >= ) : 'a -> 'a -> bool
external ( == ) : 'a -> 'a -> bool
external compare : 'a -> 'a -> int
external ( && ) : bool -> bool -> bool
external ( || ) : bool -> bool -> bool
external not : bool -> bool
external ref : 'a -> 'a ref
external ( ! ) : 'a ref -> 'a
external ( := ) : 'a ref -> 'a -> unit
external ( ^ ) : string -> string -> string
external String.length : string -> int
external string_of_int : int -> string
external Char.code : char -> int
external print_int : int -> unit
external print_char : char -> unit
external print_string : string -> unit
external print_newline : unit -> unit
external failwith : string -> 'a

external Syntax.negate : int -> int
external Syntax.is_zero : int -> bool
external Syntax.refute : unit -> 'a
let rec Syntax.repeat test body = if test () then (body (); Syntax.repeat test body)
let rec Syntax.count_up i last body =
  if i <= last then (body i; if i < last then Syntax.count_up (i + 1) last body)
let rec Syntax.count_down i last body =
  if i >= last then (body i; if i > last then Syntax.count_down (i - 1) last body)

let fst (a, _) = a
let snd (_, b) = b
let ignore _ = ()
let ( != ) a b = not (a == b)
let ( |> ) x f = f x
let ( @@ ) f x = f x
let succ n = n + 1
let pred n = n - 1
let abs n = if n < 0 then -n else n
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
let max_int = 4611686018427387903
let min_int = -4611686018427387904
let incr r = r := !r + 1
let decr r = r := !r - 1
let string_of_bool b = if b then "true" else "false"
let print_endline s = print_string s; print_newline ()

let rec ( @ ) a b = match a with [] -> b | x :: rest -> x :: (rest @ b)
let List.append a b = a @ b
let List.hd = function x :: _ -> x | [] -> failwith "hd"
let List.tl = function _ :: rest -> rest | [] -> failwith "tl"
let rec List.nth l n =
  match l with x :: rest -> if n = 0 then x else List.nth rest (n - 1) | [] -> failwith "nth"
let rec List.fold_left f a = function [] -> a | x :: rest -> List.fold_left f (f a x) rest
let rec List.fold_right f l a = match l with [] -> a | x :: rest -> f x (List.fold_right f rest a)
let List.length l = List.fold_left (fun n _ -> n + 1) 0 l
let rec List.rev_append a b = match a with [] -> b | x :: rest -> List.rev_append rest (x :: b)
let List.rev l = List.rev_append l []
let List.concat l = List.fold_right ( @ ) l []
let rec List.iter (f : _ -> unit) = function [] -> () | x :: rest -> f x; List.iter f rest
let rec List.map f = function [] -> [] | x :: rest -> let y = f x in y :: List.map f rest
let List.filter p l = List.rev (List.fold_left (fun a x -> if p x then x :: a else a) [] l)
let rec List.exists p = function [] -> false | x :: rest -> p x || List.exists p rest
let rec List.for_all p = function [] -> true | x :: rest -> p x && List.for_all p rest
let rec List.mem y = function [] -> false | x :: rest -> x = y || List.mem y rest
let rec List.assoc key = function
  | (k, v) :: rest -> if k = key then v else List.assoc key rest
  | [] -> failwith "Not_found"
let List.init n f =
  let rec from i a = if i < n then from (i + 1) (f i :: a) else List.rev a in
  from 0 []
