{ Strings, and the numbers in them. The checker passes any kind of text as an open array. }

type
  char_set = set of char;
  string_array = array of string;
  { An element of the list that `format` takes. }
  any_value = record is_real: boolean; whole: integer; number: real; text: string end;

procedure append_bytes(var s: string; const source; count: integer);
var used: integer; is_itself: boolean;
begin
  used := length(s);
  is_itself := @source = elements(s);
  setlength(s, used + count);
  if is_itself then move(elements(s)^, pointer(elements(s) + used)^, count)
  else move(source, pointer(elements(s) + used)^, count)
end;

procedure extend(const tail: array of char; var s: string);
begin append_bytes(s, tail, length(tail)) end;

function to_string(const s: array of char): string;
begin append_bytes(result, s, length(s)) end;

function joined(const a, b: array of char): string;
begin
  setlength(result, length(a) + length(b));
  move(a, elements(result)^, length(a));
  move(b, pointer(elements(result) + length(a))^, length(b))
end;

function substring(const s: array of char; start, most: integer): string;
begin
  start := clamped(start, 1, length(s) + 1) - 1;
  append_bytes(result, pointer(@s + start)^, clamped(most, 0, length(s) - start))
end;

function before_zero(const s: array of char): string;
var count: integer;
begin
  while (count < length(s)) and (s[count] <> #0) do inc(count);
  append_bytes(result, s, count)
end;

function up_to_zero(first: pointer): string;
var count: integer;
begin
  if first = nil then exit('');
  while char(pointer(first + count)^) <> #0 do inc(count);
  append_bytes(result, first^, count)
end;

function first_character(const s: string): pointer;
const nothing: char = #0;
begin if s = '' then result := @nothing else result := elements(s) end;

procedure insert_text(const part: string; var s: string; position: integer);
begin
  position := clamped(position, 1, length(s) + 1);
  s := copy(s, 1, position - 1) + part + copy(s, position)
end;

procedure delete_text(var s: string; position, count: integer);
begin
  if (position > 0) and (count > 0) then
    s := copy(s, 1, position - 1) + copy(s, position + clamped(count, 0, length(s)))
end;

procedure shorten(const s: array of char; var target; capacity: integer);
begin
  if length(s) < capacity then capacity := length(s);
  move(s, pointer(@target + 1)^, capacity);
  byte(target) := capacity
end;

procedure extend_short(const tail: array of char; var target; capacity: integer);
var count: integer;
begin
  count := clamped(length(tail), 0, capacity - byte(target));
  move(tail, pointer(@target + 1 + byte(target))^, count);
  byte(target) += count
end;

procedure pad_with_zeros(const s: array of char; var target: array of char);
begin
  fill(target, length(target), 0);
  move(s, target, clamped(length(s), 0, length(target)))
end;

{ Replaces the parts of s where `searched`, which is as long, has `old`. }
function replaced(const s, searched, old, new: string; all: boolean): string;
var done, found: integer;
begin
  found := pos(old, searched);
  while found > 0 do begin
    result += copy(s, done + 1, found - done - 1) + new;
    done := found + length(old) - 1;
    if all then found := pos(old, searched, done + 1) else found := 0
  end;
  result += copy(s, done + 1)
end;

{ The pieces of s between any of the delimiters. }
function split_at(const s: string; const delimiters: array of char): string_array;
var c: char;
begin
  setlength(result, 1);
  for c in s do
    if pos(c, delimiters) > 0 then setlength(result, length(result) + 1) else result[high(result)] += c
end;

function in_base(n, bits, least_digits: integer): string;
const digits = '0123456789ABCDEF';
begin
  while (n <> 0) or (length(result) < least_digits) do begin
    result := digits[n and (1 shl bits - 1) + 1] + result;
    n := n shr bits
  end
end;

function last_digits(n, bits, count: integer): string;
begin result := in_base(n, bits, count); result := copy(result, length(result) - count + 1) end;

{ The next two give 0, or else the position of the first wrong character, as `val` does. }

function parse_integer(const s: array of char; var value: integer): integer;
var at, base, digit, first, sum: integer; is_negative: boolean;
begin
  value := 0;
  while (at < length(s)) and (s[at] in [' ', #9]) do inc(at);
  if (at < length(s)) and (s[at] in ['+', '-']) then begin is_negative := s[at] = '-'; inc(at) end;
  base := 10;
  if (at + 1 < length(s)) and (s[at] = '0') and (s[at + 1] in ['x', 'X']) then inc(at);
  if at < length(s) then
    case s[at] of '$', 'x', 'X': base := 16; '&': base := 8; '%': base := 2 end;
  first := at + ord(base <> 10);
  if first = length(s) then exit(first + 1);
  { The sum is negative, since there is one more such number. }
  for at := first to high(s) do begin
    case s[at] of
      '0'..'9': digit := ord(s[at]) - ord('0');
      'a'..'f', 'A'..'F': digit := ord(s[at]) and 7 + 9
      else digit := base
    end;
    if digit >= base then exit(at + 1);
    if (sum <= -maxint div 10) and (base = 10) and (sum < (digit - maxint - ord(is_negative)) div 10) then
      exit(at + 1);
    sum := sum * base - digit
  end;
  if is_negative then value := sum else value := -sum;
  result := 0
end;

function parse_real(const s: array of char; var value: real): integer;
var at, first, digits: integer;

  function skip(allowed: char_set; most: integer): integer;
  begin
    while (result < most) and (at < length(s)) and (s[at] in allowed) do begin inc(at); inc(result) end
  end;

begin
  value := 0;
  skip([' ', #9], maxint);
  first := at;
  skip(['+', '-'], 1);
  digits := skip(['0'..'9'], maxint);
  if skip(['.'], 1) = 1 then digits += skip(['0'..'9'], maxint);
  if (digits > 0) and (skip(['e', 'E'], 1) = 1) then begin
    skip(['+', '-'], 1);
    digits := skip(['0'..'9'], maxint)
  end;
  if (digits = 0) or (at < length(s)) then exit(at + 1);
  value := nearest_real(s[first], at - first);
  result := 0
end;

function boxed(n: integer): any_value;
begin result.whole := n; result.number := n end;

function boxed(x: real): any_value;
begin result.is_real := true; result.number := x end;

function boxed(const s: string): any_value;
begin result.text := s end;

