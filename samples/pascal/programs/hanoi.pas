program Hanoi(input, output);
var discs, moves: integer;

procedure move(n: integer; source, target, spare: char);
begin
  if n > 0 then begin
    move(n - 1, source, spare, target);
    moves := moves + 1;
    writeln(moves:3, ': disc ', n:1, ' from ', source, ' to ', target);
    move(n - 1, spare, target, source)
  end
end;

begin
  read(discs);
  moves := 0;
  move(discs, 'A', 'C', 'B')
end.
