program Slip;
var x: integer;
begin
  if x > 0 and x < 10 then writeln(x)
end.
