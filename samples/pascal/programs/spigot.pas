{ The digits of e, one at a time, from its expansion in a factorial base. }
program Spigot(output);
const digits = 100; terms = 80;
var a: array [2..terms] of integer; d, i, carry: integer;
begin
  for i := 2 to terms do a[i] := 1;
  write('2.');
  for d := 1 to digits do begin
    carry := 0;
    for i := terms downto 2 do begin
      carry := carry + 10 * a[i];
      a[i] := carry mod i;
      carry := carry div i
    end;
    write(carry:1);
    if d mod 50 = 0 then writeln
  end
end.
