program Slip;
var x: integer;
begin
  x := (1 + 2 * (3 - 4);
  writeln(abs(x);
end.
