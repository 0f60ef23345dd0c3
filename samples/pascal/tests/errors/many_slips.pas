program Slips(output)
const size := 10;
type
  point = record
    x: integer
    y: integer;
    z: integer
  end;
var
  a: array (1..size) of integer;
  i: integer

function twice(n: integer): integer
begin
  twice := 2 * ;
end

procedure show;
begin
  for i := 1 .. size do begin
    write(a[i] ? 2);
    writeln
  end;
  case i of
    1: writeln('one')
    2: writeln('two');
    3 writeln('three')
  end
end;

begin
  repeat
    i := twice(i)
    show
  until i > 99
end.
