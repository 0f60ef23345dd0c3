{ What every program of Free Pascal's can use, besides the names in check/standard.rs. }

const
  maxlongint = high(longint);
  maxsmallint = high(smallint);
  lineending = #10;
  slinebreak = #10;
  directoryseparator = '/';

type
  int8 = shortint; int16 = smallint; int32 = longint; int64 = integer;
  uint8 = byte; uint16 = word; uint32 = longword; uint64 = qword;
  cardinal = longword; dword = longword;
  sizeint = integer; nativeint = integer; ptrint = integer; ptruint = qword; sizeuint = qword; nativeuint = qword;
  double = real; real48 = real; currency = real; comp = extended; tdatetime = real; valreal = extended;
  ansichar = char; widechar = char;
  widestring = ansistring; unicodestring = ansistring; utf8string = ansistring; rawbytestring = ansistring;
  bytebool = boolean; wordbool = boolean; longbool = boolean; qwordbool = boolean;
  textfile = text;
  pchar = ^char; pbyte = ^byte; pinteger = ^integer; plongint = ^longint;
  pword = ^word; pcardinal = ^cardinal; pint64 = ^int64; pboolean = ^boolean; pdouble = ^double;
  psingle = ^single; pextended = ^extended; pansichar = pchar; ppchar = ^pchar; ppointer = ^pointer;
  pshortstring = ^shortstring; pansistring = ^ansistring; ptext = ^text;

var exitcode, inoutres, filemode: integer; randseed: longword;

{ ---- The process ---- }

procedure halt(status: integer = 0);
begin exitcode := status; leave end;

procedure runerror(status: integer = 0);
begin fail(status, 'the program called `runerror`') end;

{ As in Free Pascal without -Sa. }
procedure assert(condition: boolean; const message: string = '');
begin end;

function paramcount: integer;
begin while os_argument(result + 1, result, 0) >= 0 do inc(result) end;

function paramstr(position: integer): string;
begin
  setlength(result, clamped(os_argument(position, position, 0), 0, maxint));
  os_argument(position, elements(result)^, length(result))
end;

{ ---- Numbers ---- }

function int(x: real): extended;
const all_whole = 1e18;
begin if abs(x) < all_whole then result := trunc(x) else result := x end;

function frac(x: real): extended;
begin result := x - int(x) end;

{ An `integer` takes the first that fits, as if it had 32 bits. }
function lo(n: longint): word; begin result := n end;
function hi(n: longint): word; begin result := n shr 16 end;
function lo(n: word): byte; begin result := n end;
function hi(n: word): byte; begin result := n shr 8 end;
function lo(n: smallint): byte; begin result := n end;
function hi(n: smallint): byte; begin result := n shr 8 end;
function lo(n: byte): byte; begin result := n and 15 end;
function hi(n: byte): byte; begin result := n shr 4 end;
function swap(n: longint): longint; begin result := n shl 16 or n shr 16 end;
function swap(n: word): word; begin result := n shl 8 or n shr 8 end;
function swap(n: smallint): smallint; begin result := swap(word(n)) end;

function popcnt(n: integer): byte;
begin while n <> 0 do begin inc(result); n := n and (n - 1) end end;

procedure randomize;
begin randseed := os_clock end;

function random: extended;
begin result := random_bits / 4294967296 end;

function random(limit: integer): integer;
begin
  if limit < 0 then inc(limit);
  if abs(limit) <= maxlongint then result := longint(random_bits * limit shr 32)
  else result := (random_bits or random_bits shl 32) and maxint mod limit
end;

{ ---- Strings ---- }

function upcase(c: char): char;
begin if c in ['a'..'z'] then result := chr(ord(c) - 32) else result := c end;

function lowercase(c: char): char;
begin if c in ['A'..'Z'] then result := chr(ord(c) + 32) else result := c end;

function upcase(const s: string): string;
var c: char;
begin for c in s do result += upcase(c) end;

function lowercase(const s: string): string;
var c: char;
begin for c in s do result += lowercase(c) end;

function pos(const part, s: array of char; start: integer = 1): integer;
var matched: integer;
begin
  if (length(part) > 0) and (start > 0) then
    for start := start - 1 to length(s) - length(part) do begin
      matched := 0;
      while (matched < length(part)) and (s[start + matched] = part[matched]) do inc(matched);
      if matched = length(part) then exit(start + 1)
    end;
  result := 0
end;

procedure setstring(var s: string; first: pchar; count: integer);
begin
  s := stringofchar(#0, count);
  if first <> nil then move(first^, elements(s)^, count)
end;

function strpas(s: pchar): string; begin result := s end;
function strlen(s: pchar): integer; begin result := length(s) end;

function stringofchar(c: char; count: integer): string;
begin
  setlength(result, clamped(count, 0, maxint));
  fill(elements(result)^, count, ord(c))
end;

function space(count: integer): string;
begin result := stringofchar(' ', count) end;

function binstr(n, count: integer): string; begin result := last_digits(n, 1, count) end;
function octstr(n, count: integer): string; begin result := last_digits(n, 3, count) end;
function hexstr(n, count: integer): string; begin result := last_digits(n, 4, count) end;

procedure val(const s: array of char; var value, code: integer);
begin code := parse_integer(s, value) end;

procedure val(const s: array of char; var value: real; var code: integer);
begin code := parse_real(s, value) end;

procedure val(const s: array of char; var value: integer);
begin parse_integer(s, value) end;

procedure val(const s: array of char; var value: real);
begin parse_real(s, value) end;

{ ---- Memory ---- }

procedure move(const source; var target; count: integer); external;

procedure fillchar(var target; count, value: integer);
begin fill(target, count, value) end;

procedure fillchar(var target; count: integer; value: char);
begin fill(target, count, ord(value)) end;

procedure fillchar(var target; count: integer; value: boolean);
begin fill(target, count, ord(value)) end;

procedure fillbyte(var target; count, value: integer);
begin fill(target, count, value) end;

procedure fillword(var target; count, value: integer);
begin for count := 0 to count - 1 do pword(@target)[count] := value end;

procedure filldword(var target; count, value: integer);
begin for count := 0 to count - 1 do pcardinal(@target)[count] := value end;

function comparebyte(const a, b; count: integer): integer;
begin
  for count := 0 to count - 1 do
    if pbyte(@a)[count] <> pbyte(@b)[count] then exit(2 * ord(pbyte(@a)[count] > pbyte(@b)[count]) - 1)
end;

{ The block's size goes before it. }
procedure getmem(var p: pointer; size: integer);
begin
  p := allocate(size + sizeof(size)) + sizeof(size);
  pinteger(p)[-1] := size
end;

function getmem(size: integer): pointer; begin getmem(result, size) end;
function allocmem(size: integer): pointer; begin getmem(result, size) end;
function memsize(p: pointer): integer; begin result := pinteger(p)[-1] end;

function reallocmem(var p: pointer; size: integer): pointer;
begin
  if size > 0 then getmem(result, size);
  if (p <> nil) and (size > 0) then move(p^, result^, clamped(size, 0, memsize(p)));
  freemem(p);
  p := result
end;

procedure freemem(p: pointer; size: integer = 0);
begin if p <> nil then deallocate(pinteger(p)[-1], pinteger(p)[-1] + sizeof(size)) end;

{ ---- Files ---- }

function ioresult: integer;
begin result := inoutres; inoutres := 0 end;

procedure assign(var f: handle; const name: string);
begin name_file(f, name) end;

procedure assignfile(var f: handle; const name: string);
begin name_file(f, name) end;

procedure append(var f: handle);
begin prepare(f, 0); start(f, writing, to_append) end;

procedure close(f: handle);
begin if is_open(f) then shut(f) end;

procedure closefile(f: handle);
begin close(f) end;

procedure flush(f: handle);
begin make_room(f) end;

procedure erase(var f: handle);
begin prepare(f, -1); succeeds(os_remove(f^.name), f^.name) end;

procedure rename(var f: handle; const name: string);
begin
  prepare(f, -1);
  if succeeds(os_rename(f^.name, name), f^.name) then f^.name := name
end;

function filepos(f: handle): integer;
begin
  if is_open(f) then
    result := os_seek(f^.descriptor, 0, from_here) div clamped(f^.size, 1, maxint) - ord(f^.is_fetched)
end;

function filesize(f: handle): integer;
var here: integer;
begin
  if not is_open(f) then exit(0);
  here := os_seek(f^.descriptor, 0, from_here);
  result := os_seek(f^.descriptor, 0, from_end) div clamped(f^.size, 1, maxint);
  os_seek(f^.descriptor, here, from_start)
end;

procedure seek(f: handle; position: integer);
begin
  if not is_open(f) then exit;
  unfetch(f);
  succeeds(os_seek(f^.descriptor, position * f^.size, from_start), f^.name)
end;

procedure truncate(f: handle);
begin
  if not is_open(f) then exit;
  unfetch(f);
  succeeds(os_cut(f^.descriptor, filepos(f) * f^.size), f^.name)
end;

{ A text file has a buffer of its own. }
procedure settextbuf(var f: handle; var buffer; size: integer = 0);
begin end;

procedure blockread(f: handle; var target; count: integer; var done: integer);
begin
  done := 0;
  if not is_ready(f, reading) or (f^.size = 0) then exit;
  unfetch(f);
  done := read_bytes(f, @target, count * f^.size) div f^.size
end;

procedure blockread(f: handle; var target; count: integer);
var done: integer;
begin blockread(f, target, count, done); if done < count then complain_of_end end;

procedure blockwrite(f: handle; const source; count: integer);
begin
  if not is_ready(f, writing) then exit;
  unfetch(f);
  write_bytes(f, @source, count * f^.size)
end;

procedure blockwrite(f: handle; const source; count: integer; var done: integer);
begin blockwrite(f, source, count); done := count * ord(inoutres = 0) end;

function seekeof(f: handle): boolean;
begin skip_blanks(f); result := at_end(f) end;

function seekeoln(f: handle): boolean;
begin
  while peek(f) in [9, 32] do inc(f^.next);
  result := at_line_end(f)
end;

function seekeof: boolean; begin result := seekeof(input) end;
function seekeoln: boolean; begin result := seekeoln(input) end;

begin
end.
