{ Tight loops over bytes. }
program Sieve(output);
const n = 500000;
var composite: array [2..n] of boolean; round, total: integer;

function count: integer;
var i, j, found: integer;
begin
  for i := 2 to n do composite[i] := false;
  found := 0;
  for i := 2 to n do
    if not composite[i] then begin
      found := found + 1;
      j := 2 * i;
      while j <= n do begin composite[j] := true; j := j + i end
    end;
  count := found
end;

begin
  total := 0;
  for round := 1 to 150 do total := total + count;
  writeln(total)
end.
