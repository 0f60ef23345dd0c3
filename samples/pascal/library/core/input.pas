{ Reading text. A line ends with a line feed, a carriage return, or both. }

procedure complain_of_end;
begin complain(100, 'reading past the end of the file') end;

procedure refill(f: handle);
var was_in_line: boolean;
begin
  if not is_ready(f, reading) then exit;
  with f^ do begin
    { A prompt must show before the program waits. }
    if descriptor = 0 then drain(output);
    if is_terminal then set_keyboard(false, true);
    was_in_line := (limit > 0) and not (buffer[limit - 1] in [#10, #13]);
    if iso then progress += next;
    next := 0;
    limit := clamped(os_read(descriptor, buffer, buffer_size), 0, buffer_size);
    { In the standard, the last line has an end too. }
    if iso and (limit = 0) and was_in_line then begin buffer[0] := #10; limit := 1 end
  end
end;

function peek_further(f: handle): integer;
begin
  refill(f);
  if (f = nil) or (f^.next >= f^.limit) then result := -1 else result := peek(f)
end;

{ The code of the next character, or -1 at the end. }
function peek(f: handle): integer;
begin
  if f <> nil then with f^ do if next < limit then exit(ord(buffer[next]));
  result := peek_further(f)
end;

function at_line_end(f: handle): boolean;
var code: integer;
begin
  code := peek(f);
  if iso and (code < 0) then complain_of_end;
  result := (code < 0) or (code = 10) or (code = 13)
end;

procedure skip_line(f: handle);
begin
  while not at_line_end(f) do inc(f^.next);
  if peek(f) >= 0 then begin
    inc(f^.next);
    if (f^.buffer[f^.next - 1] = #13) and (peek(f) = 10) then inc(f^.next)
  end
end;

function read_any_char(f: handle): char;
const end_of_file = #26;
begin
  if iso and at_line_end(f) then begin skip_line(f); result := ' ' end
  else if peek(f) < 0 then result := end_of_file
  else begin result := f^.buffer[f^.next]; inc(f^.next) end
end;

function read_char(f: handle): char;
begin
  if f <> nil then
    with f^ do
      if (next < limit) and (not iso or (buffer[next] >= ' ')) then begin inc(next); exit(buffer[next - 1]) end;
  result := read_any_char(f)
end;

function read_string(f: handle; most: integer): string;
var first: integer;
begin
  while (length(result) < most) and not at_line_end(f) do
    with f^ do begin
      first := next;
      while (next < limit) and (next - first < most - length(result)) and not (buffer[next] in [#10, #13]) do
        inc(next);
      append_bytes(result, buffer[first], next - first)
    end
end;

procedure skip_blanks(f: handle);
begin while (peek(f) >= 0) and (f^.buffer[f^.next] <= ' ') do inc(f^.next) end;

{ The characters from after any blanks to the next one. }
procedure take_word(f: handle; var word: shortstring);
var count: integer;
begin
  skip_blanks(f);
  if f <> nil then
    with f^ do
      while ((next < limit) or (peek(f) >= 0)) and (buffer[next] > ' ') and (count < high(word)) do begin
        inc(count);
        word[count] := buffer[next];
        inc(next)
      end;
  word[0] := chr(count)
end;

{ Moves up to `most` of the allowed characters to the word, and says whether there were any. }
function take(f: handle; var word: shortstring; allowed: char_set; most: integer): boolean;
var count, code: integer;
begin
  count := length(word);
  most := clamped(count + most, 0, high(word));
  code := peek(f);
  while (count < most) and (code >= 0) and (chr(code) in allowed) do begin
    inc(count);
    word[count] := chr(code);
    inc(f^.next);
    if f^.next < f^.limit then code := ord(f^.buffer[f^.next]) else code := peek(f)
  end;
  result := count > length(word);
  word[0] := chr(count)
end;

procedure complain_of_number;
begin complain(106, 'invalid number in the input') end;

{ The standard's number ends where its syntax does, and Free Pascal's at a blank. }
procedure take_number(f: handle; var word: shortstring; is_real: boolean);

  procedure take_digits;
  begin if not take(f, word, ['0'..'9'], 255) then complain_of_number end;

begin
  word[0] := #0;
  skip_blanks(f);
  if peek(f) < 0 then complain_of_end;
  take(f, word, ['+', '-'], 1);
  take_digits;
  if is_real and take(f, word, ['.'], 1) then take_digits;
  if is_real and take(f, word, ['e', 'E'], 1) then begin take(f, word, ['+', '-'], 1); take_digits end
end;

{ In Free Pascal it is zero at the end of the file. }
function read_integer(f: handle): integer;
var word: shortstring;
begin
  if iso then take_number(f, word, false) else take_word(f, word);
  if (length(word) > 0) and (parse_integer(word, result) > 0) then complain_of_number
end;

function read_integer_line: integer;
begin result := read_integer(input); skip_line(input) end;

function read_real(f: handle): real;
var word: shortstring;
begin
  if iso then take_number(f, word, true) else take_word(f, word);
  if (parse_real(word, result) > 0) or iso and not is_finite(result) then complain_of_number
end;

{ The names of an enumeration come as in ` 0=red 1=green `. }
function read_name(f: handle; const names: string): integer;
var word: shortstring; first, last: integer;
begin
  take_word(f, word);
  last := pos(upcase('=' + word + ' '), upcase(names));
  if last = 0 then begin complain(106, 'invalid name in the input'); exit(0) end;
  first := last;
  while names[first] <> ' ' do dec(first);
  parse_integer(copy(names, first, last - first), result)
end;

