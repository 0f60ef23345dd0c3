{ Solves a linear system by elimination with pivoting. }
program Gauss(output);
const n = 5;
type row = array [1..n + 1] of real;
var a: array [1..n] of row; spare: row; x: array [1..n] of real;
  i, j, k, best: integer; factor, determinant: real;
begin
  for i := 1 to n do begin
    for j := 1 to n do a[i, j] := (i * j * j + 3 * i) mod 7 + 1 / (i + j);
    a[i][n + 1] := i
  end;
  determinant := 1;
  for k := 1 to n do begin
    best := k;
    for i := k + 1 to n do if abs(a[i, k]) > abs(a[best, k]) then best := i;
    if best <> k then begin
      spare := a[k]; a[k] := a[best]; a[best] := spare;
      determinant := -determinant
    end;
    determinant := determinant * a[k, k];
    for i := k + 1 to n do begin
      factor := a[i, k] / a[k, k];
      for j := k to n + 1 do a[i, j] := a[i, j] - factor * a[k, j]
    end
  end;
  for i := n downto 1 do begin
    x[i] := a[i, n + 1];
    for j := i + 1 to n do x[i] := x[i] - a[i, j] * x[j];
    x[i] := x[i] / a[i, i];
    writeln('x', i:1, ' =', x[i])
  end;
  writeln('determinant', determinant)
end.
