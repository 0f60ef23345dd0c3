{ Backtracking, always at the cell with the fewest choices. }
program Sudoku(input, output);
type digit = 1..9; digits = set of digit;
var grid: array [0..80] of 0..9; rows, columns, boxes: array [0..8] of digits;
  i, guesses: integer; ch: char;

function boxOf(cell: integer): integer;
begin
  boxOf := cell div 27 * 3 + cell mod 9 div 3
end;

procedure toggle(cell: integer; d: digit);
  procedure flip(var s: digits);
  begin
    if d in s then s := s - [d] else s := s + [d]
  end;
begin
  flip(rows[cell div 9]); flip(columns[cell mod 9]); flip(boxes[boxOf(cell)]);
  grid[cell] := d - grid[cell]
end;

function solve(left: integer): boolean;
var cell, best, fewest, count: integer; free, choices: digits; d: digit; solved: boolean;
begin
  solved := left = 0;
  fewest := 10; best := 0; choices := [];
  for cell := 0 to 80 do
    if (grid[cell] = 0) and (fewest > 1) then begin
      free := [1..9] - (rows[cell div 9] + columns[cell mod 9] + boxes[boxOf(cell)]);
      count := 0;
      for d := 1 to 9 do count := count + ord(d in free);
      if count < fewest then begin fewest := count; best := cell; choices := free end
    end;
  for d := 1 to 9 do
    if not solved and (d in choices) then begin
      guesses := guesses + 1;
      toggle(best, d);
      solved := solve(left - 1);
      if not solved then toggle(best, d)
    end;
  solve := solved
end;

begin
  for i := 0 to 8 do begin rows[i] := []; columns[i] := []; boxes[i] := [] end;
  guesses := 81;
  for i := 0 to 80 do begin
    read(ch);
    grid[i] := 0;
    if ch <> '.' then begin toggle(i, ord(ch) - ord('0')); guesses := guesses - 1 end;
    if i mod 9 = 8 then readln
  end;
  i := guesses; guesses := 0;
  writeln(solve(i));
  for i := 0 to 80 do begin write(grid[i]:2); if i mod 9 = 8 then writeln end;
  writeln(guesses, ' guesses')
end.
