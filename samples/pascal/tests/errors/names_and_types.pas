program Wrong(output);
const limit = 10;
type point = record x, y: integer end; cell = ^node;
var counter, counter: integer; p: point; r: real; name: packed array [1..3] of char;
  wide: set of 0..1000; q: ^point;

procedure later(n: integer); forward;

procedure bump(var n: integer);
begin
  n := n + 1
end;

begin
  countre := 1;
  counter := r;
  limit := 11;
  p.z := q.x;
  name := 'long';
  bump(1);
  bump(r);
  bump(counter, 2);
  counter := bump(counter);
  if counter then writeln(p, counter:1:2);
  if counter and 1 = 0 then;
  for counter := 1 to 2 do counter := 5;
  case counter of 1..5: ; 'a': ; 3: end
end.
