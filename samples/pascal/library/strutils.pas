{ The common part of Free Pascal's unit strutils. }

const stdworddelims = [#0..' ', ',', '.', ';', '/', '\', ':', '''', '"', '`', '(', ')', '[', ']', '{', '}'];

function leftstr(const s: string; count: integer): string; begin result := copy(s, 1, count) end;
function rightstr(const s: string; count: integer): string; begin result := copy(s, length(s) - count + 1) end;
function midstr(const s: string; start, count: integer): string; begin result := copy(s, start, count) end;
function posex(const part, s: string; start: integer = 1): integer; begin result := pos(part, s, start) end;

function rpos(const part, s: string): integer;
begin
  result := length(s);
  while (result > 0) and (copy(s, result, length(part)) <> part) do dec(result)
end;

function reversestring(const s: string): string;
var at: integer;
begin for at := length(s) downto 1 do result += s[at] end;

function ansireversestring(const s: string): string; begin result := reversestring(s) end;

function dupestring(const s: string; count: integer): string;
begin for count := count downto 1 do result += s end;

function ifthen(condition: boolean; const yes: string; const no: string = ''): string;
begin if condition then result := yes else result := no end;

function addchar(c: char; const s: string; width: integer): string; begin result := stringofchar(c, width - length(s)) + s end;
function padleft(const s: string; width: integer): string; begin result := addchar(' ', s, width) end;
function padright(const s: string; width: integer): string; begin result := s + space(width - length(s)) end;
function delspace(const s: string): string; begin result := replacestr(s, ' ', '') end;
function delchars(const s: string; c: char): string; begin result := replacestr(s, c, '') end;
function replacestr(const s, old, new: string): string; begin result := replaced(s, s, old, new, true) end;
function ansireplacestr(const s, old, new: string): string; begin result := replacestr(s, old, new) end;
function ansicontainsstr(const s, part: string): boolean; begin result := pos(part, s) > 0 end;
function ansicontainstext(const s, part: string): boolean; begin result := pos(upcase(part), upcase(s)) > 0 end;
function containstext(const s, part: string): boolean; begin result := ansicontainstext(s, part) end;
function ansistartsstr(const part, s: string): boolean; begin result := leftstr(s, length(part)) = part end;
function ansiendsstr(const part, s: string): boolean; begin result := rightstr(s, length(part)) = part end;
function inttobin(n, digits: integer): string; begin result := binstr(n, digits) end;
function ansileftstr(const s: string; count: integer): string; begin result := leftstr(s, count) end;
function ansirightstr(const s: string; count: integer): string; begin result := rightstr(s, count) end;
function ansimidstr(const s: string; start, count: integer): string; begin result := copy(s, start, count) end;
function containsstr(const s, part: string): boolean; begin result := pos(part, s) > 0 end;
function startsstr(const part, s: string): boolean; begin result := ansistartsstr(part, s) end;
function endsstr(const part, s: string): boolean; begin result := ansiendsstr(part, s) end;
function replacetext(const s, old, new: string): string; begin result := replaced(s, upcase(s), upcase(old), new, true) end;
function addcharr(c: char; const s: string; width: integer): string; begin result := s + stringofchar(c, width - length(s)) end;
function splitstring(const s, delimiters: string): string_array; begin result := split_at(s, delimiters) end;
function hex2dec(const s: string): longint; begin result := numb2dec(delchars(s, '$'), 16) end;

function padcenter(const s: string; width: integer): string;
begin result := padright(space(width div 2 - length(s) div 2) + s, width) end;

function stuffstring(const s: string; start, count: integer; const part: string): string;
begin result := copy(s, 1, start - 1) + part + copy(s, start + count) end;

function delspace1(const s: string): string;
var c: char;
begin for c in s do if (c <> ' ') or (rightstr(result, 1) <> ' ') then result += c end;

function npos(const part, s: string; number: integer): integer;
begin
  for number := number downto 1 do begin
    result := pos(part, s, result + 1);
    if result = 0 then exit
  end
end;

function ansiindexstr(const s: string; const choices: array of string): integer;
begin
  while (result < length(choices)) and (choices[result] <> s) do inc(result);
  if result = length(choices) then result := -1
end;

function ansimatchstr(const s: string; const choices: array of string): boolean;
begin result := ansiindexstr(s, choices) >= 0 end;

function ansipropercase(const s: string; delimiters: char_set): string;
var at: integer;
begin
  for at := 1 to length(s) do
    if (at = 1) or (s[at - 1] in delimiters) then result += upcase(s[at]) else result += lowercase(s[at])
end;

const digit_names = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';

function dec2numb(n, width, base: integer): string;
begin
  repeat result := digit_names[n mod base + 1] + result; n := n div base until n = 0;
  result := addchar('0', result, width)
end;

function numb2dec(const s: string; base: integer): longint;
var c: char;
begin for c in s do result := result * base + pos(upcase(c), digit_names) - 1 end;

function inttoroman(n: integer): string;
const
  values: array [1..13] of integer = (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1);
  letters = 'M CMD CDC XCL XLX IXV IVI ';
var at: integer;
begin
  for at := 1 to 13 do
    while n >= values[at] do begin result += delspace(copy(letters, 2 * at - 1, 2)); n -= values[at] end
end;

function extractdelimited(number: integer; const s: string; delimiters: char_set): string;
var c: char;
begin for c in s do if c in delimiters then dec(number) else if number = 1 then result += c end;

function extractword(number: integer; const s: string; delimiters: char_set): string;
var at: integer;
begin
  for at := 1 to length(s) do
    if not (s[at] in delimiters) then begin
      if (at = 1) or (s[at - 1] in delimiters) then dec(number);
      if number = 0 then result += s[at]
    end
end;

function wordcount(const s: string; delimiters: char_set): integer;
var at: integer;
begin
  for at := 1 to length(s) do
    if not (s[at] in delimiters) and ((at = 1) or (s[at - 1] in delimiters)) then inc(result)
end;

begin
end.
