{ What `fpc -Miso` does as the standard says. }
program agreed(input, output);
label 9;
var f: file of integer; c: char; i, n: integer; x: real;

procedure dive(depth: integer);
begin if depth = 0 then goto 9; dive(depth - 1); writeln('unwound') end;

begin
  rewrite(f); write(f, 5); f^ := -6; put(f); reset(f);
  while not eof(f) do begin n := f^; get(f); writeln(n, n mod 4, n > 0, n > 0:2, 'string':3, 'pad':5) end;
  read(i, c, x); writeln(i, c, x, x:12, x:6:2);
  while not eof do begin read(c); write(ord(c):4) end;
  writeln;
  dive(3); writeln('skipped');
9: writeln('landed')
end.
