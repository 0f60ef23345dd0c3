program Calendar(output);
type
  month = (January, February, March, April, May, June, July, August, September, October,
           November, December);
  weekday = (Mo, Tu, We, Th, Fr, Sa, Su);
var m: month; today, w: weekday; year, day: integer;

function daysIn(m: month; year: integer): integer;
begin
  case m of
    April, June, September, November: daysIn := 30;
    February: daysIn := 28 + ord((year mod 4 = 0) and (year mod 100 <> 0) or (year mod 400 = 0));
    January, March, May, July, August, October, December: daysIn := 31
  end
end;

begin
  today := Fr;  { the first of January 1999 }
  for year := 1999 to 2000 do
    for m := January to December do begin
      if (year = 2000) and (m <= March) then begin
        writeln(m, ' ', year);
        for w := Mo to Su do write(' ', w);
        writeln;
        write('':3 * ord(today))
      end;
      for day := 1 to daysIn(m, year) do begin
        if (year = 2000) and (m <= March) then begin
          write(day:3);
          if (today = Su) or (day = daysIn(m, year)) then writeln
        end;
        if today = Su then today := Mo else today := succ(today)
      end
    end
end.
