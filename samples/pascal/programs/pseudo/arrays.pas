{ Dynamic arrays share their contents, and routines need no `forward`. }
program

var n: integer; rows: array of array of integer; alias: array of integer;

function triangle(n: integer): array of array of integer;
var i, j: integer;
begin
  triangle := new array of array of integer [n];
  i := 0;
  while i < n do begin
    triangle[i] := new array of integer [i + 1];
    fill(triangle[i], i + 1);
    j := 1;
    while j < i do begin
      triangle[i][j] := triangle[i - 1][j - 1] + triangle[i - 1][j];
      j := j + 1
    end;
    i := i + 1
  end
end;

procedure fill(row: array of integer; length: integer);
begin
  if length > 0 then begin row[length - 1] := one(); fill(row, length - 1) end
end;

function one(): integer;
begin
  one := one + 1
end;

begin
  n := readln();
  rows := triangle(n + 1);
  writeln(rows[n][n / 2]);
  alias := rows[n];
  alias[0] := -readln() / 2;
  writeln(rows[n][0])
end.
