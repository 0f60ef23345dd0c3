{ Places n queens so that none attacks another: shows the first way, and counts them all. }
program Queens(output);
const max = 8;
var
  column: array [1..max] of integer;
  rowFree: array [1..max] of boolean;
  upFree: array [2..2 * max] of boolean;
  downFree: array [-max..max] of boolean;
  n, i, solutions: integer;

procedure show;
var r, c: integer;
begin
  for r := 1 to n do begin
    for c := 1 to n do
      if column[c] = r then write(' Q') else write(' .');
    writeln
  end
end;

procedure place(c: integer);
var r: integer;
begin
  if c > n then begin
    solutions := solutions + 1;
    if (solutions = 1) and (n = max) then show
  end else
    for r := 1 to n do
      if rowFree[r] and upFree[r + c] and downFree[r - c] then begin
        column[c] := r;
        rowFree[r] := false; upFree[r + c] := false; downFree[r - c] := false;
        place(c + 1);
        rowFree[r] := true; upFree[r + c] := true; downFree[r - c] := true
      end
end;

begin
  for i := 1 to max do rowFree[i] := true;
  for i := 2 to 2 * max do upFree[i] := true;
  for i := -max to max do downFree[i] := true;
  for n := 1 to max do begin
    solutions := 0;
    place(1);
    writeln(n:2, ' queens:', solutions:4)
  end
end.
