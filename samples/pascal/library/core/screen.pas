{ The terminal, for the unit crt. }

var
  keyboard: record by_keys, waits: boolean end;
  { Keys that `readkey` has yet to give. }
  keys: string;
  follows_cursor: boolean;
  { Positions on the screen count from 0. }
  cursor: record column, row: integer end;
  { The corners of crt's window. }
  area: record left, top, right, bottom: integer end;

procedure set_keyboard(by_keys, waits: boolean);
begin
  if (by_keys <> keyboard.by_keys) or by_keys and (waits <> keyboard.waits) then os_keyboard(by_keys, waits);
  keyboard.by_keys := by_keys;
  keyboard.waits := waits
end;

{ Notes where the first characters of the buffer leave the cursor. }
procedure follow_cursor(f: handle; count: integer);
var at: integer;
begin
  with cursor do
    for at := 0 to count - 1 do
      case f^.buffer[at] of
        #10: begin column := 0; row := clamped(row + 1, 0, area.bottom) end;
        #13: column := 0;
        #8: column := clamped(column - 1, 0, column);
        ' '..#127, #192..#255: inc(column)
      end
end;

{ Sends a control sequence, if the output is a terminal. }
procedure control(const code: string);
var sequence: string;
begin
  drain(output);
  sequence := #27'[' + code;
  if handle(output)^.is_terminal then write_bytes(output, elements(sequence), length(sequence))
end;

procedure move_cursor(column, row: integer);
begin
  control(decimal_text(row + 1) + ';' + decimal_text(column + 1) + 'H');
  cursor.column := column;
  cursor.row := row
end;

var has_colours: boolean;

{ The low four bits are the text's colour, and the next three the background's. }
procedure show_colours(attributes: integer);
const terminal_colour = '04261537';
begin
  has_colours := true;
  control('0;' + copy('1;', 1, attributes and 8) + copy('5;', 1, attributes and 128)
    + '3' + terminal_colour[attributes and 7 + 1] + ';4' + terminal_colour[attributes shr 4 and 7 + 1] + 'm')
end;

{ Reads from the terminal. Return is #13, and an arrow or the like #0 and then its code on a PC. }
procedure gather_keys(waits: boolean);
const letters = 'ABCDHF'; codes = 'HPMKGO';
var bytes: array [1..64] of char; count, at, special: integer;
begin
  set_keyboard(true, waits);
  count := os_read(0, bytes, length(bytes));
  at := 1;
  while at <= count do begin
    special := 0;
    if (bytes[at] = #27) and (at + 2 <= count) and (bytes[at + 1] in ['[', 'O']) then special := pos(bytes[at + 2], letters);
    if special > 0 then begin keys += #0 + codes[special]; at += 2 end
    else if bytes[at] = #10 then keys += #13
    else if bytes[at] = #127 then keys += #8
    else keys += bytes[at];
    inc(at)
  end
end;

