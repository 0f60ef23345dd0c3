{ Records with nested variants, and `with`. }
program Shapes(output);
type
  point = record x, y: real end;
  form = (dot, circle, box);
  shape = record
    id: char;
    centre: point;
    case kind: form of
      dot: ();
      circle: (radius: real);
      box: (width: real;
            case square: boolean of
              true: ();
              false: (height: real;));
  end;
  overlay = record
    case boolean of
      true: (letters: packed array [1..2] of char);
      false: (first, second: char)
  end;
var all: array [1..4] of shape; i: integer; o: overlay; copy: shape;

function area(var s: shape): real;
begin
  with s do
    case kind of
      dot: area := 0;
      circle: area := pi * sqr(radius);
      box: if square then area := sqr(width) else area := width * height
    end
end;

begin
  for i := 1 to 4 do
    with all[i], centre do begin
      id := chr(ord('A') + i - 1); x := i; y := -i / 4; kind := dot
    end;
  with all[2] do begin kind := circle; radius := 1.5 end;
  with all[3] do begin kind := box; square := true; width := 3 end;
  copy := all[3];
  copy.square := false; copy.height := 0.5; copy.id := 'E'; copy.centre := all[1].centre;
  all[4] := copy;
  i := 1;
  while i <= 4 do
    with all[i] do begin
      i := i + 1;  { `with` has chosen its record already }
      writeln(id, ' ', kind:7, centre.x:5:1, centre.y:6:2, area(all[i - 1]):8:3)
    end;
  o.letters := 'ok';
  writeln(o.second, o.first)
end.
