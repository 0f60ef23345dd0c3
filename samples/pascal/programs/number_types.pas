{ The sizes of integers, bits, casts, typed constants, and the ways out of a loop. }
program NumberTypes;
type
  Point = record x, y: integer end;
  Level = (low_level = 1, middle = 5, top);
  Day = (mon, tue, wed);
  Operation = function(a, b: longint): longint;
const
  Grid: array [1..2, 1..3] of shortint = ((1, -2, 3), (4, 5, -6));
  Corners: array [boolean] of Point = ((x: 0; y: 1), (x: 8; y: 9));
  Vowels: set of char = ['a', 'e'];
  Only: array [0..0] of real = (2.5);
  Mask = 1 shl 4 or %11 or &7;
var
  b: byte = 250; w: word; s: smallint; l: longint; c: cardinal; q: qword; big: int64;
  f: single; e: extended; i: integer; d: Day; op: Operation; bytes: array [1..4] of byte; p: ^longint;

function Counter: integer;
const calls: integer = 0;
var fresh: integer = 10;
begin inc(calls); inc(fresh); Counter := 100 * calls + fresh end;

function Add(a, b: longint): longint; inline; begin Add := a + b end;
function Twice(n: integer): integer; overload; begin Twice := 2 * n end;
function Twice(x: real): real; overload; begin Twice := 2 * x end;
function Twice(s: string; between: char = '-'): string; overload; begin Twice := s + between + s end;
procedure Bump(var n: integer); begin n += 1 end;

function FirstDivisor(n: integer): integer;
var d: integer;
begin
  for d := 2 to n - 1 do if n mod d = 0 then exit(d);
  result := n
end;

begin
  b += 10; w := 65535; inc(w, 2); s := 32767; inc(s); l := maxlongint; l := l + 1; c := 0; dec(c);
  writeln(b, ' ', w, ' ', s, ' ', l, ' ', c, ' ', b * 1000, ' ', high(qword), ' ', low(shortint));
  writeln(sizeof(byte), sizeof(w), sizeof(longint), sizeof(big), sizeof(bytes), ' ', high(word), ' ', high(Day), low(Grid[1]));
  l := -1; writeln(l shr 1, ' ', not b, ' ', b xor 7, ' ', b and 6 or 1, ' ', w shl 15, ' ', $FF, ' ', Mask, ' ', true xor true);
  q := 1; for i := 1 to 63 do q *= 2; writeln(q);
  l := 321; writeln(byte(l), char(65), integer('a'), Day(1), boolean(1), ord(top), middle, ' ', shortint(w + 199), hi(word(l)));
  f := 1 / 3; e := 0.5; e /= 4; writeln(f, ' ', f:0:9, e, ' ', int(-2.7):0:1, frac(2.75):5:2);
  writeln(Grid[2, 3], Corners[true].y, 'e' in Vowels, Only[0]:4:1, ' ', Counter, ' ', Counter);
  include(Vowels, 'u'); exclude(Vowels, 'a'); writeln('a' in Vowels, Vowels >< ['u'] = ['e']);
  op := @Add; writeln(op(2, 3), assigned(op), Twice(4), Twice(1.5):4:1, Twice('ab'), Twice('c', '+'));
  l := 41; Bump(l); p := @l; p^ += 1; writeln(l, FirstDivisor(91), FirstDivisor(13));
  fillchar(bytes, sizeof(bytes), 1); move(bytes, l, 4); writeln(l);
  for i := 1 to 9 do begin
    if odd(i) then continue;
    if i > 6 then break;
    write(i)
  end;
  i := 0; repeat inc(i); if i < 3 then continue; write('r') until i = 4;
  while true do begin dec(i); if i = 0 then break end;
  for d in Day do write(d:4);
  for i in [3, 1] do write(i);
  writeln;
  randseed := 7; write(random(100), ' '); write(random(6), ' '); write(random:0:6, ' '); randseed := 7; writeln(random(100));
  system.writeln('done')
end.
