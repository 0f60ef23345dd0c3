{ The sieve of Eratosthenes, on a set. }
program Sieve(output);
const n = 255;
var candidates, primes: set of 2..n; next, multiple, count: integer;
begin
  candidates := [2..n]; primes := []; next := 2;
  repeat
    while not (next in candidates) do next := succ(next);
    primes := primes + [next];
    multiple := next;
    while multiple <= n do begin
      candidates := candidates - [multiple];
      multiple := multiple + next
    end
  until candidates = [];
  count := 0;
  for next := 2 to n do
    if next in primes then begin
      count := count + 1;
      write(next:4);
      if count mod 18 = 0 then writeln
    end
end.
