{ Conformant arrays, routines as parameters, and goto out of a routine. }
program routines(output);
label 1, 0099;
type colour = (red, green, blue); small = 1..9;
var
  v, w: array [3..5] of integer; m: array [1..2, 'a'..'c'] of integer; shades: array [colour] of real;
  word: packed array [1..4] of char; rounds: integer;

function sum(a: array [low..high: integer] of integer): integer;
var i: integer;
begin
  for i := low + 1 to high do a[low] := a[low] + a[i];
  sum := a[low]
end;

procedure exchange(var a, b: array [low..high: small] of integer);
var i, kept: integer;
begin for i := low to high do begin kept := a[i]; a[i] := b[i]; b[i] := kept end end;

procedure duplicate(var a, b: array [low..high: small] of integer);
begin exchange(a, b); a := b end;

procedure number(var grid: array [top..bottom: integer; left..right: char] of integer);
var row: integer;
  procedure fill(var line: array [first..last: char] of integer);
  var c: char;
  begin for c := first to last do line[c] := 10 * row + ord(c) - ord(left) end;
begin for row := top to bottom do fill(grid[row]) end;

procedure spell(s: packed array [one..length: integer] of char);
var i: integer;
begin for i := length downto one do write(s[i]); write(length:2, ' ') end;

function final(var a: array [first..last: colour] of real): colour;
begin a[last] := 1; final := last end;

procedure apply(function f(a: array [l..h: integer] of integer): integer);
begin writeln(f(v)) end;

{ The goto must come back to the call that passed `escape`, and not to the latest. }
procedure nest(level: integer; procedure escape);
label 7;
var kept: integer;
  procedure back; begin kept := kept + 1; goto 7 end;
begin
  kept := 10 * level;
  if level = 2 then nest(3, back) else if level < 5 then nest(level + 1, escape) else escape;
  write('returned');
7: write(kept:3)
end;

procedure quit; begin goto 99 end;
function again(n: integer): integer; begin if n < 3 then goto 1; again := n end;

begin
  v[3] := 1; v[4] := 2; v[5] := 3; w := v; w[4] := 20;
  writeln(sum(v), v[3]); exchange(v, w); writeln(v[4], w[4]); duplicate(v, w); writeln(v[4], w[4]);
  number(m); writeln(m[1, 'a'], m[2]['c']);
  word := 'stop'; spell(word); spell('no'); writeln(ord(final(shades)):1, shades[blue]:4:1);
  apply(sum);
  nest(1, quit); writeln;
  rounds := 0;
1: rounds := rounds + 1;
  writeln(again(rounds));
  nest(3, quit); writeln('not reached');
99: writeln('end')
end.
