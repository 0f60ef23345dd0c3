{ A knight's tour, by always moving to the square with the fewest ways on. }
program Knight(output);
const n = 8;
var board: array [-1..n + 2, -1..n + 2] of integer; dx, dy: array [0..7] of -2..2;
  x, y, k, best, move: integer;

function exits(x, y: integer): integer;
var k, count: integer;
begin
  count := 0;
  for k := 0 to 7 do if board[x + dx[k], y + dy[k]] = 0 then count := count + 1;
  exits := count
end;

begin
  for k := 0 to 7 do begin
    dx[k] := (1 + k mod 2) * (1 - 2 * (k div 2 mod 2));
    dy[k] := (2 - k mod 2) * (1 - 2 * (k div 4))
  end;
  for x := -1 to n + 2 do
    for y := -1 to n + 2 do board[x, y] := -ord((x < 1) or (x > n) or (y < 1) or (y > n));
  x := 1; y := 1; move := 0;
  repeat
    move := move + 1;
    board[x, y] := move;
    best := -1;
    for k := 0 to 7 do
      if board[x + dx[k], y + dy[k]] = 0 then
        if (best < 0) or (exits(x + dx[k], y + dy[k]) < exits(x + dx[best], y + dy[best])) then
          best := k;
    if best >= 0 then begin x := x + dx[best]; y := y + dy[best] end
  until best < 0;
  for x := 1 to n do begin
    for y := 1 to n do write(board[x, y]:3);
    writeln
  end
end.
