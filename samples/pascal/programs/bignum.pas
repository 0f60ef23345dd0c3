{ Natural numbers of any size: factorials, powers, Fibonacci numbers, division and square roots. }
program BigNumbers(output);
const base = 10000; capacity = 80;
type
  big = record
    length: 0..capacity;
    digit: array [1..capacity] of integer  { the least significant first }
  end;
  order = (below, same, above);
var a, b, c, rest: big; i: integer;

procedure trim(var x: big);
begin
  with x do
    while (length > 0) and (digit[length] = 0) do length := length - 1
end;

function make(n: integer): big;
var x: big;
begin
  x.length := 0;
  while n > 0 do begin
    x.length := x.length + 1;
    x.digit[x.length] := n mod base;
    n := n div base
  end;
  make := x
end;

function at(var x: big; i: integer): integer;
begin
  if i <= x.length then at := x.digit[i] else at := 0
end;

function compare(x, y: big): order;
var i: integer;
begin
  if x.length > y.length then i := x.length else i := y.length;
  while (i > 0) and (at(x, i) = at(y, i)) do i := i - 1;
  if i = 0 then compare := same
  else if at(x, i) < at(y, i) then compare := below
  else compare := above
end;

function add(x, y: big): big;
var z: big; carry: integer;
begin
  z.length := 0; carry := 0;
  while (z.length < x.length) or (z.length < y.length) or (carry > 0) do begin
    z.length := z.length + 1;
    carry := carry + at(x, z.length) + at(y, z.length);
    z.digit[z.length] := carry mod base;
    carry := carry div base
  end;
  add := z
end;

function subtract(x, y: big): big;
var i, borrow: integer;
begin
  borrow := 0;
  for i := 1 to x.length do begin
    x.digit[i] := x.digit[i] - at(y, i) - borrow;
    borrow := ord(x.digit[i] < 0);
    x.digit[i] := x.digit[i] + borrow * base
  end;
  trim(x);
  subtract := x
end;

function multiply(x, y: big): big;
var z: big; i, j, carry: integer;
begin
  z.length := x.length + y.length;
  for i := 1 to z.length do z.digit[i] := 0;
  for i := 1 to x.length do begin
    carry := 0;
    for j := 1 to y.length do begin
      carry := carry + z.digit[i + j - 1] + x.digit[i] * y.digit[j];
      z.digit[i + j - 1] := carry mod base;
      carry := carry div base
    end;
    z.digit[i + y.length] := carry
  end;
  trim(z);
  multiply := z
end;

{ Long division. Each digit of the quotient is found by bisection. }
procedure divide(x, y: big; var quotient, remainder: big);
var i, low, high, middle: integer;
begin
  remainder := make(0);
  quotient.length := x.length;
  for i := x.length downto 1 do begin
    remainder := add(multiply(remainder, make(base)), make(x.digit[i]));
    low := 0; high := base - 1;
    while low < high do begin
      middle := (low + high + 1) div 2;
      if compare(multiply(y, make(middle)), remainder) = above then high := middle - 1
      else low := middle
    end;
    quotient.digit[i] := low;
    remainder := subtract(remainder, multiply(y, make(low)))
  end;
  trim(quotient)
end;

function power(x: big; n: integer): big;
var half: big;
begin
  if n = 0 then power := make(1)
  else begin
    half := power(x, n div 2);
    if odd(n) then power := multiply(multiply(half, half), x) else power := multiply(half, half)
  end
end;

function root(x, guess: big): big;
var quotient, next, unused: big;
begin
  divide(x, guess, quotient, unused);
  divide(add(guess, quotient), make(2), next, unused);
  if compare(next, guess) = below then root := root(x, next) else root := guess
end;

procedure print(x: big);
var i, weight: integer;
begin
  write(at(x, x.length + ord(x.length = 0)):1);
  for i := x.length - 1 downto 1 do begin
    weight := base;
    repeat
      weight := weight div 10;
      write(chr(ord('0') + x.digit[i] div weight mod 10))
    until weight = 1
  end;
  writeln
end;

begin
  a := make(1);
  for i := 2 to 50 do a := multiply(a, make(i));
  write('50! = '); print(a);
  b := power(make(2), 100);
  write('2^100 = '); print(b);
  divide(a, b, c, rest);
  write('quotient '); print(c);
  write('remainder '); print(rest);
  writeln('it checks: ', compare(add(multiply(b, c), rest), a));
  a := make(0); b := make(1);
  for i := 1 to 250 do begin c := add(a, b); a := b; b := c end;
  write('F(250) = '); print(a);
  write('the root of 2 starts ');
  print(root(multiply(make(2), power(make(10), 24)), multiply(make(15), power(make(10), 11))));
  print(subtract(a, a))
end.
