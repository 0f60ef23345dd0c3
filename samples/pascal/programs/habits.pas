{ Liberties that Free Pascal allows, and that students take. }
program Habits;
{$mode objfpc}
label again, inside, second, done;
type Triple = array [1..3] of integer; Node = record value: real end;
var a: array [1..3] of integer; p: ^Node; i, result: integer;

procedure Fill(var t: Triple); begin t[1] := 7 end;

function Last: integer;
var i: integer;
begin
  for i := 1 to 3 do result := i;
  write(Last, ' ')
end;

begin
  Fill(a); new(p); (p^).value := 2.; result := 5; i := Last;
  writeln(a[1], (p^).value * 1.e1:5:1, result, i);
  i := 0;
  goto inside;
  while i < 4 do begin
    write('w');
    inside: inc(i);
    if i = 2 then begin again: write('a') end
  end;
  inc(result); i := 5; if result = 6 then goto again;
  repeat
    case i of
      5: begin i := 6; goto second end;
      7: begin second: write('s'); if i = 7 then goto done end
    end;
    inc(i)
  until false;
done: writeln(i)
end.
