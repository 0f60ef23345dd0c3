{ Recursion, `var` parameters and unpredictable branches. }
program Quicksort(output);
const n = 500000;
type vector = array [1..n] of integer;
var v: vector; seed, i, round, sum: integer;

procedure swap(var a, b: integer);
var t: integer;
begin t := a; a := b; b := t end;

procedure sort(var v: vector; low, high: integer);
var i, j, pivot: integer;
begin
  i := low; j := high; pivot := v[(low + high) div 2];
  repeat
    while v[i] < pivot do i := i + 1;
    while pivot < v[j] do j := j - 1;
    if i <= j then begin swap(v[i], v[j]); i := i + 1; j := j - 1 end
  until i > j;
  if low < j then sort(v, low, j);
  if i < high then sort(v, i, high)
end;

begin
  seed := 1; sum := 0;
  for round := 1 to 6 do begin
    for i := 1 to n do begin seed := (seed * 1309 + 13849) mod 1000003; v[i] := seed end;
    sort(v, 1, n);
    sum := sum + v[n div 3]
  end;
  writeln(sum)
end.
