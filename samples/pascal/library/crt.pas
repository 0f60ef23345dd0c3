{ The screen and the keyboard. Off a terminal the output is plain text, and keys come from the input. }

const
  black = 0; blue = 1; green = 2; cyan = 3; red = 4; magenta = 5; brown = 6; lightgray = 7;
  darkgray = 8; lightblue = 9; lightgreen = 10; lightcyan = 11; lightred = 12; lightmagenta = 13;
  yellow = 14; white = 15; blink = 128;
  bw40 = 0; co40 = 1; bw80 = 2; co80 = 3; c40 = 1; c80 = 3; mono = 7; font8x8 = 256;
  screenwidth = 80; screenheight = 25;

var textattr: byte; lastmode: word; windmaxx, windmaxy: integer; windmin, windmax: word;
  checkbreak, checkeof, checksnow, directvideo: boolean;

procedure assigncrt(var f: handle); begin name_file(f, '') end;

procedure textcolor(colour: byte);
begin
  textattr := textattr and $70 or colour and 15 or blink * ord(colour > 15);
  show_colours(textattr)
end;

procedure textbackground(colour: byte);
begin textattr := textattr and $8F or colour and 7 shl 4; show_colours(textattr) end;

procedure highvideo; begin textcolor(textattr and 15 or 8) end;
procedure lowvideo; begin textcolor(textattr and 7) end;
procedure normvideo; begin textattr := lightgray; control('0m') end;

procedure gotoxy(x, y: integer);
begin if (x > 0) and (y > 0) then move_cursor(area.left + x - 1, area.top + y - 1) end;

function wherex: integer; begin drain(output); result := cursor.column - area.left + 1 end;
function wherey: integer; begin drain(output); result := cursor.row - area.top + 1 end;

procedure window(left, top, right, bottom: byte);
begin
  if (left < 1) or (top < 1) or (left > right) or (top > bottom) then exit;
  area.left := left - 1;
  area.top := top - 1;
  area.right := right - 1;
  area.bottom := bottom - 1;
  windmaxx := right;
  windmaxy := bottom;
  windmin := area.top shl 8 + area.left;
  windmax := area.bottom shl 8 + area.right;
  gotoxy(1, 1)
end;

procedure clrscr;
var row: integer;
begin
  with area do
    if (left = 0) and (top = 0) and (right >= screenwidth - 1) and (bottom >= screenheight - 1) then control('2J')
    else for row := top to bottom do begin
      move_cursor(left, row);
      control(decimal_text(right - left + 1) + 'X')
    end;
  gotoxy(1, 1)
end;

procedure textmode(mode: word);
begin lastmode := mode; normvideo; window(1, 1, screenwidth, screenheight); clrscr end;

procedure clreol; begin control('K') end;
procedure insline; begin control('L') end;
procedure delline; begin control('M') end;
procedure cursoron; begin control('?25h') end;
procedure cursorbig; begin cursoron end;
procedure cursoroff; begin control('?25l') end;

{ A terminal has no speaker, so these do nothing in Free Pascal either. }
procedure sound(hertz: word); begin end;
procedure nosound; begin end;

procedure delay(milliseconds: word);
begin drain(output); os_sleep(milliseconds) end;

{ Off a terminal, `readkey` never has to wait. }
function keypressed: boolean;
begin
  drain(output);
  if not handle(input)^.is_terminal then exit(true);
  if keys = '' then gather_keys(false);
  result := keys <> ''
end;

function readkey: char;
begin
  drain(output);
  if (keys = '') and handle(input)^.is_terminal then gather_keys(true);
  if keys <> '' then begin result := keys[1]; delete(keys, 1, 1); exit end;
  result := read_char(input);
  if result = #10 then result := #13
end;

begin
  textattr := lightgray;
  lastmode := co80;
  windmaxx := screenwidth;
  windmaxy := screenheight;
  area.right := screenwidth - 1;
  area.bottom := screenheight - 1;
  windmax := area.bottom shl 8 + area.right;
  follows_cursor := true
end.
