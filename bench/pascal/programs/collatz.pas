{ Division, by constants and by variables. }
program Collatz(output);

function gcd(a, b: int64): int64;
var rest: int64;
begin
  while b <> 0 do begin rest := a mod b; a := b; b := rest end;
  gcd := a
end;

procedure search;
var start: integer; n, steps, digits: int64;
begin
  steps := 0; digits := 0;
  for start := 1 to 600000 do begin
    n := start;
    while n <> 1 do begin
      if n mod 2 = 0 then n := n div 2 else n := 3 * n + 1;
      steps := steps + 1
    end;
    digits := digits + gcd(steps, start) mod 10
  end;
  writeln(steps, ' ', digits)
end;

begin
  search
end.
