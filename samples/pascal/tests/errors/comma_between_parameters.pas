program Slip;
procedure show(n: integer, c: char);
begin
  writeln(c:n)
end;
begin
  show(1, 'x')
end.
