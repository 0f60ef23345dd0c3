{ Procedures and functions as parameters. The directives are for Free Pascal. }
{$modeswitch nestedprocvars} {$modeswitch classicprocvars}
program Procedural(output);
var calls: integer;

function integrate(function f(x: real): real; a, b: real): real;
const steps = 64;
var i: integer; sum, h: real;
begin
  h := (b - a) / steps;
  sum := 0;
  for i := 1 to steps do sum := sum + f(a + i * h - h / 2);
  integrate := sum * h
end;

function cube(x: real): real;
begin
  cube := x * x * x
end;

function volume(side: real): real;
  function slice(x: real): real;
    function height(y: real): real;
    begin
      calls := calls + 1;
      height := x * y + side
    end;
  begin
    slice := integrate(height, 0, side)
  end;
begin
  volume := integrate(slice, 0, side)
end;

procedure each(low, high: integer; procedure visit(n: integer; var stop: boolean));
var stop: boolean;
begin
  stop := false;
  visit(low, stop);
  if (low < high) and not stop then each(low + 1, high, visit)
end;

function firstSquareAbove(limit: integer): integer;
  procedure look(n: integer; var stop: boolean);
  begin
    stop := n * n > limit;
    firstSquareAbove := n * n
  end;
begin
  each(1, limit, look)
end;

{ Each call passes on a procedure that sees its own `depth`. }
procedure chain(depth: integer; procedure before(mark: char));
  procedure mine(mark: char);
  begin
    before(succ(mark));
    write(mark, depth:1, ' ')
  end;
begin
  if depth < 5 then chain(depth + 1, mine) else mine('a')
end;

procedure start(mark: char);
begin
  write(mark, ': ')
end;

begin
  calls := 0;
  writeln(integrate(cube, 0, 2):8:4, volume(2):8:4);
  writeln(calls, ' ', firstSquareAbove(200));
  chain(1, start);
  writeln
end.
