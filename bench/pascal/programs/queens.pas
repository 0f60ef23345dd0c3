{ Backtracking over global arrays. }
program Queens(output);
const n = 12;
var
  rowFree: array [1..n] of boolean;
  upFree: array [2..2 * n] of boolean;
  downFree: array [-n..n] of boolean;
  i, solutions: integer;

procedure place(c: integer);
var r: integer;
begin
  if c > n then solutions := solutions + 1
  else
    for r := 1 to n do
      if rowFree[r] and upFree[r + c] and downFree[r - c] then begin
        rowFree[r] := false; upFree[r + c] := false; downFree[r - c] := false;
        place(c + 1);
        rowFree[r] := true; upFree[r + c] := true; downFree[r - c] := true
      end
end;

begin
  for i := 1 to n do rowFree[i] := true;
  for i := 2 to 2 * n do upFree[i] := true;
  for i := -n to n do downFree[i] := true;
  solutions := 0;
  for i := 1 to 3 do place(1);
  writeln(solutions)
end.
