{ The common part of Free Pascal's unit sysutils. Here, strings and the names of files. Where
  Free Pascal raises an exception, the program stops with its status for one that is not caught. }

const uncaught_exception = 217; pathdelim = '/';

type
  treplaceflag = (rfreplaceall, rfignorecase);
  treplaceflags = set of treplaceflag;
  tstringarray = string_array;
  tfilename = string;
  tformatsettings = record decimalseparator, thousandseparator: char end;
  tsyscharset = set of char;

{ The checker also makes it `formatsettings`, and its fields variables. }
var defaultformatsettings: tformatsettings = (decimalseparator: '.'; thousandseparator: ',');

function inttostr(n: integer): string; begin result := decimal_text(n) end;
function inttohex(n, digits: integer): string; begin result := in_base(n, 4, clamped(digits, 1, maxint)) end;

function booltostr(b: boolean; const yes, no: string): string;
begin if b then result := yes else result := no end;

function booltostr(b: boolean; as_word: boolean = false): string;
begin if as_word then result := booltostr(b, 'True', 'False') else result := booltostr(b, '-1', '0') end;

function trystrtoint(const s: string; var n: integer): boolean;
begin result := parse_integer(s, n) = 0 end;

function strtointdef(const s: string; default: integer): integer;
begin if not trystrtoint(s, result) then result := default end;

function strtoint(const s: string): integer;
begin if not trystrtoint(s, result) then fail(uncaught_exception, '"' + s + '" is an invalid integer') end;

function strtoint64(const s: string): integer; begin result := strtoint(s) end;
function strtoint64def(const s: string; default: integer): integer; begin result := strtointdef(s, default) end;
function trystrtoint64(const s: string; var n: integer): boolean; begin result := trystrtoint(s, n) end;

function trystrtofloat(const s: string; var x: real): boolean;
begin
  result := (parse_real(trim(replaced(s, s, decimalseparator, '.', false)), x) = 0)
    and ((decimalseparator = '.') or (pos('.', s) = 0))
end;

function strtofloatdef(const s: string; default: real): extended;
begin if not trystrtofloat(s, result) then result := default end;

function strtofloat(const s: string): extended;
begin if not trystrtofloat(s, result) then fail(uncaught_exception, '"' + s + '" is an invalid float') end;

function strtobool(const s: string): boolean;
begin result := sametext(s, 'true') or not sametext(s, 'false') and (strtofloat(s) <> 0) end;

function uppercase(const s: string): string; begin result := upcase(s) end;
function ansiuppercase(const s: string): string; begin result := upcase(s) end;
function ansilowercase(const s: string): string; begin result := lowercase(s) end;
function charinset(c: char; chars: tsyscharset): boolean; begin result := c in chars end;

function trimleft(const s: string): string;
var first: integer;
begin
  first := 1;
  while (first <= length(s)) and (s[first] <= ' ') do inc(first);
  result := copy(s, first)
end;

function trimright(const s: string): string;
var last: integer;
begin
  last := length(s);
  while (last > 0) and (s[last] <= ' ') do dec(last);
  result := copy(s, 1, last)
end;

function trim(const s: string): string; begin result := trimleft(trimright(s)) end;
function leftstr(const s: string; count: integer): string; begin result := copy(s, 1, count) end;
function rightstr(const s: string; count: integer): string; begin result := copy(s, length(s) - count + 1) end;

{ The difference of the first characters that differ, or else of the lengths. }
function comparestr(const a, b: string): integer;
var at: integer;
begin
  for at := 1 to clamped(length(a), 0, length(b)) do
    if a[at] <> b[at] then exit(ord(a[at]) - ord(b[at]));
  result := length(a) - length(b)
end;

function comparetext(const a, b: string): integer; begin result := comparestr(upcase(a), upcase(b)) end;
function ansicomparestr(const a, b: string): integer; begin result := comparestr(a, b) end;
function ansicomparetext(const a, b: string): integer; begin result := comparetext(a, b) end;
function sametext(const a, b: string): boolean; begin result := comparetext(a, b) = 0 end;
function ansisametext(const a, b: string): boolean; begin result := sametext(a, b) end;
function samestr(const a, b: string): boolean; begin result := a = b end;
function ansipos(const part, s: string): integer; begin result := pos(part, s) end;

function stringreplace(const s, old, new: string; flags: treplaceflags): string;
begin
  if rfignorecase in flags then result := replaced(s, upcase(s), upcase(old), new, rfreplaceall in flags)
  else result := replaced(s, s, old, new, rfreplaceall in flags)
end;

function quotedstr(const s: string): string;
begin result := '''' + replaced(s, s, '''', '''''', true) + '''' end;

function lastdelimiter(const delimiters, s: string): integer;
begin
  result := length(s);
  while (result > 0) and (pos(s[result], delimiters) = 0) do dec(result)
end;

function isdelimiter(const delimiters, s: string; at: integer): boolean;
begin result := (at >= 1) and (at <= length(s)) and (pos(s[at], delimiters) > 0) end;

function strpcopy(target: pchar; const s: string): pchar;
begin move(pchar(s)^, target^, length(s) + 1); result := target end;

function extractfilepath(const name: string): string; begin result := copy(name, 1, lastdelimiter('/', name)) end;
function extractfilename(const name: string): string; begin result := copy(name, lastdelimiter('/', name) + 1) end;

function extractfileext(const name: string): string;
begin if lastdelimiter('.', name) > lastdelimiter('/', name) then result := copy(name, lastdelimiter('.', name)) end;

function changefileext(const name, extension: string): string;
begin result := copy(name, 1, length(name) - length(extractfileext(name))) + extension end;

function fileexists(const name: string): boolean;
var descriptor: integer;
begin
  descriptor := os_open(name, to_read);
  result := descriptor >= 0;
  if result then os_close(descriptor)
end;

function deletefile(const name: string): boolean; begin result := os_remove(name) = 0 end;
function renamefile(const old, new: string): boolean; begin result := os_rename(old, new) = 0 end;

procedure abort; begin fail(uncaught_exception, 'operation aborted') end;
procedure sleep(milliseconds: longword); begin drain(output); os_sleep(milliseconds) end;
procedure beep; begin if handle(output)^.is_terminal then write(#7) end;

