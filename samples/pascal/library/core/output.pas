{ Writing text. }

{ What the checker passes for a width or a number of decimals that is left out. }
const no_format = -32767;

{ What `str` writes to, and the text that it has kept. }
var notepad: text; note: string;

procedure drain(f: handle);
var count: integer;
begin
  count := f^.used;
  if count = 0 then exit;
  if iso then f^.progress += count;
  f^.used := 0;
  f^.is_in_line := f^.buffer[count - 1] <> #10;
  if follows_cursor and (f^.descriptor = 1) then follow_cursor(f, count);
  if f = handle(notepad) then append_bytes(note, f^.buffer, count) else write_bytes(f, @f^.buffer, count)
end;

function take_note: string;
begin drain(notepad); result := note; note := '' end;

function make_room(f: handle): boolean;
begin
  result := is_ready(f, writing);
  if result then drain(f)
end;

{ The next three leave a full buffer to these, and so need no frame of their own. }
procedure repeat_slowly(f: handle; c: char; count: integer);
begin
  for count := count downto 1 do
    if (f <> nil) and (f^.used < f^.room) or make_room(f) then put_char(f, c)
end;

procedure put_slowly(f: handle; source: pointer; count: integer);
begin for count := count downto 1 do begin put_char(f, char(source^)); inc(source) end end;

procedure put_char(f: handle; c: char);
begin
  if f <> nil then
    with f^ do
      if used < room then begin buffer[used] := c; inc(used); exit end;
  repeat_slowly(f, c, 1)
end;

procedure put_bytes(f: handle; source: pointer; count: integer);
begin
  if f <> nil then
    with f^ do
      if used + count < room then begin used += count; move(source^, buffer[used - count], count); exit end;
  put_slowly(f, source, count)
end;

procedure pad(f: handle; length, width: integer);
begin
  if width <= length then exit;
  width -= length;
  if f <> nil then
    with f^ do
      if width < room - used then begin used += width; fill(buffer[used - width], width, ord(' ')); exit end;
  repeat_slowly(f, ' ', width)
end;

procedure end_line(f: handle);
begin
  put_char(f, #10);
  if (f <> nil) and f^.is_terminal then drain(f)
end;

procedure new_page(f: handle);
begin
  if not make_room(f) then exit;
  if iso and f^.is_in_line then put_char(f, #10);
  put_char(f, #12);
  drain(f);
  f^.is_in_line := false
end;

procedure write_char(f: handle; c: char; width: integer);
begin
  if width > 1 then pad(f, 1, width);
  put_char(f, c)
end;

procedure write_string(f: handle; const s: array of char; width: integer);
begin
  if width > length(s) then pad(f, length(s), width);
  if iso and (width > 0) and (width < length(s)) then put_bytes(f, @s, width) else put_bytes(f, @s, length(s))
end;

procedure write_boolean(f: handle; b: boolean; width: integer);
begin
  if iso and (width = no_format) then width := 5;
  if iso then if b then write_string(f, 'true', width) else write_string(f, 'false', width)
  else if b then write_string(f, 'TRUE', width) else write_string(f, 'FALSE', width)
end;

procedure write_magnitude(f: handle; n: integer; is_negative: boolean; width: integer);
var digits: array [1..24] of char; first: ^char; count, tens: integer;
begin
  first := @digits + length(digits);
  repeat
    { Halving first makes the division unsigned. }
    tens := n shr 1 div 5;
    dec(first);
    first^ := chr(ord('0') + n - 10 * tens);
    inc(count);
    n := tens
  until n = 0;
  if is_negative then begin dec(first); first^ := '-'; inc(count) end;
  if width > count then pad(f, count, width);
  put_bytes(f, first, count)
end;

procedure write_integer(f: handle; n, width: integer);
begin
  if iso and (width = no_format) then width := 11;
  write_magnitude(f, abs(n), n < 0, width)
end;

procedure write_unsigned(f: handle; n, width: integer);
begin write_magnitude(f, n, false, width) end;

function decimal_text(n: integer): string;
begin str(n:1, result) end;

{ The names come as for `read_name`. They are padded on the right. }
procedure write_name(f: handle; n: integer; const names: string; width: integer);
var name: string; at: integer;
begin
  name := decimal_text(n);
  at := pos(' ' + name + '=', names);
  if at > 0 then begin
    at += length(name) + 2;
    name := copy(names, at, pos(' ', names, at) - at)
  end;
  write_string(f, name, no_format);
  pad(f, length(name), width)
end;

