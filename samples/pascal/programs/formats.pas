{ Widths, and the ways in which reals are written and rounded. }
program Formats(output);
type colour = (Red, Green);
var x: real; i: integer; name: packed array [1..5] of char; c: colour;
begin
  writeln(42, -42:6, 12345:2, 7:0, 7:-3);
  writeln('[', 'x':3, 'text':6, 'text':2, '':2, 'it''s', ']');
  writeln(true, false:7, true:2);
  c := Green;
  writeln('[', c, pred(c):6, ']');
  name := 'Niko ';
  writeln(name, name:8, name[1]:2, #65#66'c');
  x := -1234.5678;
  writeln(x);
  for i := 0 to 26 do if (i < 2) or (i > 7) then writeln(x:i);
  for i := 0 to 6 do write(x:11:i);
  writeln;
  x := 0;
  writeln(x, x:5:1, x:2:0);
  x := 1e-7; writeln(x, x:10:3, -x:10:3, x:12:8);
  x := 1e30; writeln(x:0:1);
  x := 1e300; writeln(x:12:1);
  x := 9.9996; writeln(x:0:3, x:10, x:6:0);
  x := 2.675; write(x:5:2);
  x := 1.005; write(x:5:2);
  x := 0.125; write(x:5:2);
  x := 0.5; writeln(x:2:0);
  i := 7;
  writeln(i / 2, i / 3:25:20);
  writeln(1.5, i * 0.25, i / 3.0, 1.0 / i:14:10);
  writeln(sin(x):12, 0.1:12, sqrt(x):12, sqrt(i):12, pi:0:10);
  for i := -5 to 5 do write(round(i / 2):3, trunc(i / 2):3);
  writeln
end.
