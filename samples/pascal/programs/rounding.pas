{ Reals of many sizes, in many formats. }
program Rounding(output);
var seed, i, j: integer; x: real;

function random(limit: integer): integer;
begin
  seed := (seed * 1309 + 13849) mod 65536;
  random := seed div 4 mod limit
end;

begin
  seed := 1;
  for i := 1 to 60 do begin
    x := 10 * random(9999) + 5;
    if i mod 3 = 0 then x := -x / 7;
    for j := 1 to random(12) do x := x / 10;
    if i mod 10 = 0 then for j := 1 to random(9) do x := x * 1000;
    j := random(9);
    writeln(x, ' ', x:0:j, ' ', x:0:2 * j + 1, ' ', x:9 + j)
  end
end.
