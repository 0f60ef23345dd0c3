program Unsupported(output);
label 1, 2;
var log: text; numbers: file of integer; s: string; a: array of integer;

procedure leave;
begin
  goto 1
end;

begin
  goto 2;
  while true do begin 2: end;
1: writeln(readln())
end.
