{ `not`, `and` and `or` are looser than comparisons, unless Pascal's reading has the right types. }
program
var p, q : integer; t, f : boolean; members : set of 1..9;

procedure set (v : integer);
begin write(v) end;

procedure show (b : boolean);
begin if b then set(1) else set(0) end;

begin
  p := 1; q := 2; t := true; f := false; members := [q];
  show(p < q and q = 2);
  show(p = 2 and q = 2 or p + 1 = q * 1);
  show(not p < q or q in members and t);
  show(f and f = f);
  writeln
end.
