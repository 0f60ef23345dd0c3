program Slip;
var x: integer;
begin
  x = 1;
  if x := 1 then writeln(x)
end.
