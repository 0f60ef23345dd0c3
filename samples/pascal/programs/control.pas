{ The corners of every statement. }
program Control(output);
label 10, 20, 30, done;
var i, j, n: integer; c: char; b: boolean;

function noisy(value: boolean): boolean;
begin
  write('<', value, '>');
  noisy := value
end;

function triangle: integer;
var i: integer;
begin
  triangle := 0;
  for i := 1 to n do triangle := triangle + i
end;

function sign(x: integer): integer;
begin
  result := 0;
  if x = 0 then exit;
  result := x div abs(x)
end;

begin
  n := 3;
  for i := 1 to n do begin n := n + 1; write(i) end;
  for i := 5 to 4 do write('never');
  for c := chr(253) to chr(255) do write(ord(c):4);
  for c := chr(1) downto chr(0) do write(ord(c):2);
  for b := true downto false do write(b:6);
  writeln;
  if n > 0 then if n > 100 then write('large') else write('dangling');
  if n < 0 then else write(' else');;
  b := noisy(false) and noisy(true) or noisy(true) or noisy(false);
  writeln(b, triangle:3, sign(-5):3, sign(0):2);
  for i := -2 to 12 do
    case i * i * i of
      -8, -1: write('n');
      0: ;
      1..27: write('s');
      64: case i of 4: write('4') end;
      1000, 1331: if odd(i) then write('o') else write('e');
    else
      write('.'); write(',')
    end;
  case n of 1: write('no arm matches') end;
  writeln;
  i := 0;
10: i := i + 1;
  if i < 3 then goto 10;
  for j := 1 to 10 do
    while true do
      if i * j > 10 then goto 20 else i := i + 1;
20: repeat
    i := i - 1;
    if odd(i) then goto 30;
    write(i:3);
30: until i = 0;
  goto done;
  write('skipped');
done:
  writeln
end.
