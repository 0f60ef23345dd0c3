{ A glider on a torus. }
program Life(output);
const size = 8;
type board = array [0..size - 1, 0..size - 1] of boolean;
var cells: board; generation, r, c: integer;

procedure step(old: board; var next: board);
var r, c, dr, dc, around: integer;
begin
  for r := 0 to size - 1 do
    for c := 0 to size - 1 do begin
      around := -ord(old[r, c]);
      for dr := -1 to 1 do
        for dc := -1 to 1 do
          around := around + ord(old[(r + dr + size) mod size, (c + dc + size) mod size]);
      next[r, c] := (around = 3) or old[r, c] and (around = 2)
    end
end;

begin
  for r := 0 to size - 1 do
    for c := 0 to size - 1 do cells[r, c] := r * size + c in [1, 10, 16..18];
  for generation := 0 to 22 do begin
    if generation mod 11 = 0 then begin
      writeln('generation ', generation);
      for r := 0 to size - 1 do begin
        for c := 0 to size - 1 do if cells[r, c] then write('#') else write('.');
        writeln
      end
    end;
    step(cells, cells)
  end
end.
