{ Almost nothing but calls. }
program Calls(output);

function fib(n: integer): integer;
begin
  if n < 2 then fib := n else fib := fib(n - 1) + fib(n - 2)
end;

function tak(x, y, z: integer): integer;
begin
  if y >= x then tak := z else tak := tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
end;

begin
  writeln(fib(38), ' ', tak(30, 20, 10))
end.
