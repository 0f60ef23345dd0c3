{ A cross-reference: each word of the input, in order, with the lines on which it occurs. }
{$bitpacking on} { Free Pascal needs it for `pack` and `unpack` }
program CrossReference(input, output);
const width = 12;
type
  word = packed array [1..width] of char;
  occurrences = ^occurrence;
  occurrence = record line: integer; next: occurrences end;
  entries = ^entry;
  entry = record
    key: word;
    first, last: occurrences;
    left, right: entries
  end;
var
  root: entries;
  buffer: array [1..width] of char;
  current: word;
  line, length, i: integer;
  ch: char;

procedure note(var e: entries);
var o: occurrences;
begin
  if (e = nil) or (current = e^.key) then begin
    new(o);
    o^.line := line; o^.next := nil;
    if e = nil then begin
      new(e);
      with e^ do begin key := current; first := o; left := nil; right := nil end
    end else e^.last^.next := o;
    e^.last := o
  end
  else if current < e^.key then note(e^.left)
  else note(e^.right)
end;

procedure endWord;
begin
  if length > 0 then begin
    for i := length + 1 to width do buffer[i] := ' ';
    pack(buffer, 1, current);
    note(root);
    length := 0
  end
end;

procedure list(e: entries);
var o: occurrences;
begin
  if e <> nil then
    with e^ do begin
      list(left);
      write(key);
      o := first;
      repeat write(o^.line:3); o := o^.next until o = nil;
      writeln;
      list(right)
    end
end;

begin
  root := nil; line := 0; length := 0;
  while not eof(input) do begin
    line := line + 1;
    while not eoln(input) do begin
      read(input, ch);
      if ch in ['A'..'Z'] then ch := chr(ord(ch) + ord('a') - ord('A'));
      if not (ch in ['a'..'z']) then endWord
      else if length < width then begin length := length + 1; buffer[length] := ch end
    end;
    endWord;
    readln(input)
  end;
  list(root)
end.
