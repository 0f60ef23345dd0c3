{ Reals, and arrays of two dimensions. }
program Matrices(output);
const n = 150;
type matrix = array [1..n, 1..n] of real;
var a, b, c: matrix; i, j: integer;

procedure multiply(var a, b, product: matrix);
var i, j, k: integer; sum: real;
begin
  for i := 1 to n do
    for j := 1 to n do begin
      sum := 0;
      for k := 1 to n do sum := sum + a[i, k] * b[k, j];
      product[i, j] := sum / n
    end
end;

begin
  for i := 1 to n do
    for j := 1 to n do begin a[i, j] := (i + j) mod 5 / 2; b[i, j] := i * j mod 7 / 3 end;
  for i := 1 to 40 do begin multiply(a, b, c); multiply(c, b, a) end;
  writeln(a[3, 5])
end.
