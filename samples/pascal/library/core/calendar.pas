{ A moment is a number of days since 30 December 1899, in universal time. }

const milliseconds_per_day = 86400000;

type calendar_time = record year, month, day, weekday, hour, minute, second, millisecond: integer end;

function this_moment: real;
const days_to_1970 = 25569;
begin result := days_to_1970 + os_clock div 1000 / milliseconds_per_day end;

{ Years start in March here, so that a leap day comes last. }
function day_number(year, month, day: integer): integer;
const days_to_1899 = 693900;
begin
  if month < 3 then begin dec(year); month += 12 end;
  result := 365 * year + year div 4 - year div 100 + year div 400 + (153 * (month - 3) + 2) div 5 + day - days_to_1899
end;

{ Sunday is weekday 0. }
function on_calendar(moment: real): calendar_time;
var days, rest: integer;
begin
  with result do begin
    rest := round(moment * milliseconds_per_day);
    days := rest div milliseconds_per_day;
    rest := abs(rest mod milliseconds_per_day);
    year := 1902 + trunc(days / 365.2425);
    while day_number(year, 1, 1) > days do dec(year);
    month := 12;
    while day_number(year, month, 1) > days do dec(month);
    day := days - day_number(year, month, 0);
    weekday := (days mod 7 + 13) mod 7;
    hour := rest div 3600000;
    minute := rest div 60000 mod 60;
    second := rest div 1000 mod 60;
    millisecond := rest mod 1000
  end
end;

