{ The common part of Free Pascal's unit strutils. }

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
