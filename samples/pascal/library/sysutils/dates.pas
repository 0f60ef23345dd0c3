{ Dates and times, which are in universal time. }

function now: tdatetime; begin result := this_moment end;
function date: tdatetime; begin result := int(now) end;
function time: tdatetime; begin result := frac(now) end;
function gettickcount64: qword; begin result := os_clock div 1000 end;
function gettickcount: longword; begin result := gettickcount64 end;

function isleapyear(year: integer): boolean;
begin result := day_number(year, 3, 0) = day_number(year, 2, 29) end;

function dayofweek(moment: tdatetime): integer;
begin result := on_calendar(moment).weekday + 1 end;

function tryencodedate(year, month, day: integer; var moment: tdatetime): boolean;
begin
  result := (year in [1..9999]) and (month in [1..12]) and (day >= 1)
    and (day_number(year, month, day) < day_number(year, month + 1, 1));
  if result then moment := day_number(year, month, day)
end;

function encodedate(year, month, day: integer): tdatetime;
begin if not tryencodedate(year, month, day, result) then fail(uncaught_exception, 'invalid date') end;

function encodetime(hour, minute, second, millisecond: integer): tdatetime;
begin result := (((hour * 60 + minute) * 60 + second) * 1000 + millisecond) / milliseconds_per_day end;

procedure decodedate(moment: tdatetime; var y, m, d: integer);
begin with on_calendar(moment) do begin y := year; m := month; d := day end end;

procedure decodetime(moment: tdatetime; var h, m, s, ms: integer);
begin with on_calendar(moment) do begin h := hour; m := minute; s := second; ms := millisecond end end;

{ The day stays, unless the other month is too short. }
function incmonth(moment: tdatetime; months: integer = 1): tdatetime;
begin
  with on_calendar(moment) do begin
    months += 12 * year + month - 1;
    result := frac(moment) + clamped(day_number(months div 12, months mod 12 + 1, day), -maxint,
      day_number(months div 12, months mod 12 + 2, 0))
  end
end;

{ Runs of `y m d h n s z` are the parts, and `m` after `h` is the minute. Text goes in quotes. }
function formatdatetime(const pattern: string; moment: tdatetime): string;
const
  months = 'January   February  March     April     May       June      July      August    September October   November  December';
  weekdays = 'Sunday    Monday    Tuesday   Wednesday Thursday  Friday    Saturday';
var at, count: integer; letter, last: char;

  function padded(n, digits: integer): string;
  begin result := format('%.*d', [digits, n]) end;

  function number_or_name(n: integer; const names: string; position: integer): string;
  begin
    if count < 3 then result := padded(n, count)
    else result := trim(copy(names, 10 * position + 1, 3 + 7 * ord(count > 3)))
  end;

begin
  at := 1;
  with on_calendar(moment) do
    while at <= length(pattern) do begin
      letter := lowercase(pattern[at]);
      count := 1;
      if letter in ['a'..'z'] then while lowercase(pattern[at + count]) = letter do inc(count);
      if (letter = 'm') and (last = 'h') then letter := 'n';
      case letter of
        'y': if count > 2 then result += padded(year, 4) else result += padded(year mod 100, 2);
        'm': result += number_or_name(month, months, month - 1);
        'd': result += number_or_name(day, weekdays, weekday);
        'h': result += padded(hour, count);
        'n': result += padded(minute, count);
        's': result += padded(second, count);
        'z': result += padded(millisecond, count);
        '/': result += '-';
        '"', '''': begin
          count := pos(letter, pattern + letter, at + 1) - at + 1;
          result += copy(pattern, at + 1, count - 2)
        end
        else result += copy(pattern, at, count)
      end;
      if letter in ['a'..'z'] then last := letter;
      at += count
    end
end;

function datetostr(moment: tdatetime): string; begin result := formatdatetime('d/m/y', moment) end;
function timetostr(moment: tdatetime): string; begin result := formatdatetime('hh:nn:ss', moment) end;

function datetimetostr(moment: tdatetime): string;
begin
  result := datetostr(moment);
  if frac(moment) <> 0 then result += ' ' + timetostr(moment)
end;

begin
end.
