{ Fills and justifies paragraphs. }
program Justify(input, output);
const margin = 32;
var
  text: array [1..200] of char;
  starts: array [1..41] of integer;
  words, letters: integer;
  c: char;

{ Writes the first `count` words, and keeps the rest. }
procedure flush(count: integer; stretch: boolean);
var w, i, spare, gap, used: integer;
begin
  used := starts[count + 1] - 1;
  spare := margin - used;
  for w := 1 to count do begin
    for i := starts[w] to starts[w + 1] - 1 do write(text[i]);
    if w < count then begin
      if stretch then gap := spare div (count - w) else gap := 1;
      write(' ':gap);
      spare := spare - gap
    end
  end;
  writeln;
  for i := used + 1 to letters do text[i - used] := text[i];
  letters := letters - used;
  words := words - count;
  starts[words + 1] := letters + 1
end;

procedure endWord;
begin
  if letters >= starts[words + 1] then begin
    words := words + 1;
    starts[words + 1] := letters + 1;
    if (words > 1) and (letters + words - 1 > margin) then flush(words - 1, true)
  end
end;

begin
  words := 0; letters := 0; starts[1] := 1;
  while not eof do begin
    if eoln then begin flush(words, false); writeln end;
    while not eoln do begin
      read(c);
      if c = ' ' then endWord else begin letters := letters + 1; text[letters] := c end
    end;
    endWord;
    readln
  end;
  flush(words, false)
end.
