{ Deep, mutual and tail recursion. }
program Recursion(output);
var i: integer;

function ackermann(m, n: integer): integer;
begin
  if m = 0 then ackermann := n + 1
  else if n = 0 then ackermann := ackermann(m - 1, 1)
  else ackermann := ackermann(m - 1, ackermann(m, n - 1))
end;

function male(n: integer): integer; forward;

function female(n: integer): integer;
begin
  if n = 0 then female := 1 else female := n - male(female(n - 1))
end;

function male(n: integer): integer;
begin
  if n = 0 then male := 0 else male := n - female(male(n - 1))
end;

function gcd(a, b: integer): integer;
begin
  if b = 0 then gcd := a else gcd := gcd(b, a mod b)
end;

function depth(n: integer): integer;
begin
  if n = 0 then depth := 0 else depth := depth(n - 1) + 1
end;

begin
  writeln(ackermann(2, 3), ' ', ackermann(3, 3), ' ', gcd(832040, 46368), ' ', depth(10000));
  for i := 0 to 15 do write(female(i):3, male(i):3);
  writeln
end.
