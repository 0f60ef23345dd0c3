program Mandelbrot(output);
const shades = ' .:-=+*#%@';
var row, column, steps: integer; x, y, cx, cy, t: real; palette: packed array [1..10] of char;
begin
  palette := shades;
  for row := -8 to 8 do begin
    for column := -32 to 12 do begin
      cx := column / 16; cy := row / 7; x := 0; y := 0; steps := 0;
      while (steps < 27) and (sqr(x) + sqr(y) <= 4) do begin
        t := sqr(x) - sqr(y) + cx;
        y := 2 * x * y + cy;
        x := t;
        steps := steps + 1
      end;
      write(palette[steps div 3 + 1])
    end;
    writeln('|')
  end
end.
