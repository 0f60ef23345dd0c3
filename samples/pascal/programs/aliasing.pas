{ `var` parameters that name the same variable, and many parameters of mixed types. }
program Aliasing(output);
type pair = record left, right: integer end;
var g, i: integer; v: array [1..3] of integer; p: pair; c: char; r: real;

procedure mix(var a, b: integer; c: integer);
begin
  a := a + 1; b := b * 2; g := g + c; c := 0; a := a + b
end;

procedure spoil(copy: pair; var same: pair);
begin
  same.left := 100;
  copy.right := copy.left;
  write(copy.left:4, copy.right:4)
end;

function many(a, b, c, d, e, f, g: integer; h: char; var i: char;
              r, s, t, u, v, w, x, y, z: real; var out: real; last: boolean): integer;
begin
  out := r + 2 * s + 3 * t + 4 * u + 5 * v + 6 * w + 7 * x + 8 * y + 9 * z;
  i := succ(h);
  if last then many := a - b + c * d - e * f + g
  else many := many(g, a, b, c, d, e, f, i, i, z, r, s, t, u, v, w, x, y, out, true)
end;

function next: integer;
begin
  g := g + 1; next := g
end;

begin
  g := 0; v[g] := next; v[next] := next; writeln(v[1], v[2]);
  g := 1; mix(g, g, g); writeln(g);
  for i := 1 to 3 do v[i] := i;
  g := 2; mix(g, v[g], 0); writeln(g, v[1]:3, v[2]:3, v[3]:3);
  p.left := 1; p.right := 2;
  spoil(p, p); writeln(p.left:4, p.right:4);
  with p do mix(left, p.left, right);
  writeln(p.left);
  i := many(1, 2, 3, 4, 5, 6, 7, 'a', c, 1, 2, 3, 4, 5, 6, 7, 8, 9, r, false);
  writeln(i, c, r:7:1)
end.
