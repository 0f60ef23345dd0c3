{ A planet around a sun, by leapfrog steps, with many reals live at once. }
program Orbit(output);
const steps = 600;
type vector = record x, y: real end;
var position, speed: vector; dt, nearest, farthest: real; i: integer;

function length(v: vector): real;
begin
  length := sqrt(sqr(v.x) + sqr(v.y))
end;

procedure addScaled(var v: vector; k: real; w: vector);
begin
  v.x := v.x + k * w.x; v.y := v.y + k * w.y
end;

begin
  position.x := 1; position.y := 0; speed.x := 0; speed.y := 1.125;
  dt := 1 / 64; nearest := 1; farthest := 1;
  for i := 1 to steps do begin
    addScaled(position, dt / 2, speed);
    addScaled(speed, -dt / (length(position) * sqr(length(position))), position);
    addScaled(position, dt / 2, speed);
    if length(position) < nearest then nearest := length(position);
    if length(position) > farthest then farthest := length(position);
    if i mod 100 = 0 then
      writeln(i:4, position.x:10:5, position.y:10:5, sqr(length(speed)) / 2 - 1 / length(position))
  end;
  writeln(nearest:20, farthest:20)
end.
