{ Off a terminal, crt leaves plain text. Its names and Free Pascal's words can still be the program's. }
program Screen;
uses Crt;
type string = packed array [1..3] of char;
var red, shl: integer; s: string; key: char;

function xor(a, b: boolean): boolean; begin xor := a <> b end;
procedure break(out: integer); begin write(out) end;

begin
  ClrScr; TextColor(Yellow); TextBackground(Crt.Red); GotoXY(5, 2);
  write('Key? '); key := ReadKey; Delay(1);
  writeln(key, ord(ReadKey), ' ', WhereX, ' ', WhereY, ' ', TextAttr, KeyPressed);
  red := 1; shl := red shl 2; s := 'abc'; break(shl); writeln(s, xor(true, false))
end.
