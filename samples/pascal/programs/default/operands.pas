{ An operand keeps its value when a later one assigns to its variable. }
program Operands;
{$H+}
type numbers = array of integer;
var s, t: string; a: numbers;

procedure start;
begin s := 'a'; s := s + 'b'; t := 'c'; t := t + 'd'; a := nil; setlength(a, 2); a[1] := 7 end;

function spoil: string;
begin s := 'xy'; t := 'xy'; a := nil; spoil := 'z'; spoil := spoil + 'z'; setlength(a, 2) end;

procedure show(const first: string; list: numbers; last: string);
begin writeln(first, list[1], last) end;

begin
  start; writeln(s + spoil);
  start; show(s, a, spoil);
  start; s := 'e'; s := s + 'f'; t := t + s + spoil; writeln(copy(t, 3, 4))
end.
