{ Division, the standard functions, and integers of 64 bits. }
program Arithmetic(output);
const big = 9223372036854775807; ten = 10; minusTen = -ten; mask = $FF;
var a, b: int64; i, j: integer;
begin
  for i := -1 to 1 do
    for j := -1 to 1 do
      if (i <> 0) and (j <> 0) then write(7 * i div (2 * j):3, 7 * i mod (3 * j):3);
  writeln;
  for i := -9 to 9 do write(i div 4:3, i mod 4:3);
  writeln;
  for i := -9 to 9 do write(i * 11 div 7:4, i * 11 mod minusTen:3);
  writeln;
  a := big; b := -a - 1;
  writeln(a, ' ', b, ' ', a div 10, ' ', b div 1000003, ' ', b mod 97, ' ', a mod 4294967296);
  a := 3037000499;
  writeln(sqr(a), ' ', a * -a, ' ', abs(-a), ' ', -ten + 3 * 4 - 5 mod 3, ' ', mask);
  writeln(odd(-3), odd(0), succ(-1):3, pred('b'), succ(false), ord('A'):3, chr(97), ord(true));
  writeln(abs(-2.5):4:1, sqr(1.5):5:2, sqrt(2):9:6, exp(1):9:6, ln(10):9:6);
  writeln(sin(1):9:6, cos(1):9:6, 4 * arctan(1):9:6, trunc(-2.7):3, round(1e15 + 0.25):17);
  writeln(1 < 1.5, 2 = 2.0, 'a' < 'b', false < true, 'abc' < 'abd', 'abc' >= 'ab')
end.
