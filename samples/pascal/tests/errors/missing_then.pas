program Slip;
var x: integer;
begin
  if x > 0
    writeln(x);
  while x < 10 begin
    x := x + 1;
    writeln(x)
  end
end.
