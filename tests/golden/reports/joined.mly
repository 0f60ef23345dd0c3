%{
// To do: give each OCaml type its Rust type.
pub type Env = (); /* Env : sig val x : int end */
%}

%parameter <env_module: &Env>
%token A B
%start <()> s
%%
s: own_1 t { todo!() }
own_1: A { todo!() }

%public t: own_2 { todo!() }
own_2: B { todo!() }
