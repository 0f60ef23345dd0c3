{ `new`, `dispose` and pointer chasing. }
program Trees(output);
type tree = ^node; node = record key: integer; left, right: tree end;
var root: tree; seed, round, i, total: integer;

procedure insert(var t: tree; k: integer);
begin
  if t = nil then begin new(t); t^.key := k; t^.left := nil; t^.right := nil end
  else if k < t^.key then insert(t^.left, k)
  else insert(t^.right, k)
end;

function fell(t: tree): integer;
var left, right: integer;
begin
  if t = nil then fell := 0
  else begin
    left := fell(t^.left); right := fell(t^.right);
    dispose(t);
    if left > right then fell := left + 1 else fell := right + 1
  end
end;

begin
  seed := 1; total := 0;
  for round := 1 to 600 do begin
    root := nil;
    for i := 1 to 5000 do begin seed := (seed * 1309 + 13849) mod 1000003; insert(root, seed) end;
    total := total + fell(root)
  end;
  writeln(total)
end.
