{ The edit distance and a longest common subsequence of pairs of lines. }
program Distance(input, output);
const longest = 30;
type line = record length: 0..longest; text: packed array [1..longest] of char end;
var a, b: line; edits, common: array [0..longest, 0..longest] of integer; i, j: integer;

procedure readLine(var l: line);
begin
  l.length := 0;
  while not eoln do begin l.length := l.length + 1; read(l.text[l.length]) end;
  readln
end;

function min(a, b: integer): integer;
begin
  if a < b then min := a else min := b
end;

procedure trace(i, j: integer);
begin
  if common[i, j] > 0 then
    if a.text[i] = b.text[j] then begin trace(i - 1, j - 1); write(a.text[i]) end
    else if common[i - 1, j] >= common[i, j - 1] then trace(i - 1, j)
    else trace(i, j - 1)
end;

begin
  while not eof do begin
    readLine(a); readLine(b);
    for i := 0 to a.length do
      for j := 0 to b.length do
        if i * j = 0 then begin edits[i, j] := i + j; common[i, j] := 0 end
        else if a.text[i] = b.text[j] then begin
          edits[i, j] := edits[i - 1, j - 1];
          common[i, j] := common[i - 1, j - 1] + 1
        end else begin
          edits[i, j] := 1 + min(edits[i - 1, j - 1], min(edits[i - 1, j], edits[i, j - 1]));
          common[i, j] := -min(-common[i - 1, j], -common[i, j - 1])
        end;
    write(edits[a.length, b.length]:2, ' "');
    trace(a.length, b.length);
    writeln('"')
  end
end.
