{ Long strings and dynamic arrays: what is shared, and when it is copied. }
program References;
{$mode objfpc}{$H+}
{$IFDEF WINDOWS} uses Windows; {$ELSE} uses Classes; {$ENDIF}
type
  Row = array of integer;
  Item = record name: string; marks: Row; tags: array [1..2] of string end;
  Link = ^Node;
  Node = record text: string; next: Link end;
const Primes: Row = (2, 3, 5);
var a, b: Row; grid: array of Row; s, t: string; x, y: Item; items: array of Item; i, j: integer; p: Link;

function Total(const values: array of integer): integer;
var n: integer;
begin result := 0; for n in values do result += n end;

procedure Spoil(values: array of integer; var others: array of integer);
begin values[0] := -1; others[high(others)] := values[0] end;

function Squares(count: integer): Row;
var i: integer;
begin
  result := nil;
  setlength(result, count);
  for i := low(result) to high(result) do result[i] := i * i
end;

function Named(name: string): Item;
begin name[1] := upcase(name[1]); result.name := name; result.marks := [1, 2]; result.tags[2] := name + name end;

function Repeated(const s: string; count: integer): string;
begin if count = 0 then exit(''); result := s + Repeated(s, count - 1) end;

procedure Split(const s: string; out head, tail: string);
begin head := copy(s, 1, 1); tail := copy(s, 2) end;

begin
  a := Squares(4); b := a; b[0] := 7; write(a[0], ' ');
  setlength(b, 5); b[1] := 9; writeln(a[1], ' ', b[4], ' ', length(b), ' ', high(a));
  b := copy(a, 1, 2); Spoil(a, b); writeln(a[0], ' ', b[0], ' ', b[1], ' ', Total(a), ' ', Total([1, 2, 3]), ' ', Total([]), Total(Primes));
  setlength(grid, 3, 4);
  for i := 0 to 2 do for j := 0 to 3 do grid[i, j] := 10 * i + j;
  setlength(grid, 2); writeln(Total(grid[1]), ' ', length(grid[0]));
  a := nil; writeln(length(a), ' ', high(a), ' ', assigned(a), ' ', a = nil);
  for i := 1 to 2000 do begin setlength(a, length(a) + 1); a[high(a)] := i end;
  writeln(Total(a));
  s := 'shared'; t := s; t[1] := 'S'; writeln(s, ' ', t);
  x := Named(s); y := x; y.name[2] := '_'; y.marks[0] := 5; y.tags[2] += '!';
  writeln(s, ' ', x.name, ' ', y.name, ' ', x.marks[0], ' ', x.tags[2], ' ', y.tags[2], '[', x.tags[1], ']');
  setlength(items, 2); items[1] := y; y := Named('other'); setlength(items, 30); writeln(items[1].name, length(items[29].name));
  s := Repeated('ab', 200); s := s + s; s += s; writeln(length(s), ' ', copy(s, 1598, 9), ' ', pos('ba', s, 500));
  Split('word', s, t); writeln(t, s);
  for s in ['one', 'two'] do begin new(p); p^.text := s + '.'; write(p^.text); dispose(p) end;
  writeln
end.
