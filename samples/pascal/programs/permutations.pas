{ The arrangements of a word, in the order of a dictionary. }
{$bitpacking on} { Free Pascal needs it for `pack` and `unpack` }
program Permutations(output);
const n = 5;
type word = packed array [1..n] of char;
var w, before: word; spread: array [0..9] of char; count: integer;

function advance(var w: word): boolean;
var i, j: integer;
  procedure swap(i, j: integer);
  var c: char;
  begin c := w[i]; w[i] := w[j]; w[j] := c end;
begin
  i := n - 1;
  while (i > 0) and (w[i] >= w[i + 1]) do i := i - 1;
  advance := i > 0;
  if i > 0 then begin
    j := n;
    while w[j] <= w[i] do j := j - 1;
    swap(i, j);
    for j := 1 to (n - i) div 2 do swap(i + j, n + 1 - j)
  end
end;

begin
  w := 'eellv'; before := 'aaaaa'; count := 0;
  repeat
    count := count + 1;
    write(w:6);
    if w = 'level' then write('!') else if w > before then write(' ') else write('?');
    if count mod 10 = 0 then writeln;
    before := w
  until not advance(w);
  spread := '----------';
  unpack(w, spread, 3);
  writeln(spread)
end.
