{ The clock of Free Pascal's unit dos. }

type datetime = record year, month, day, hour, min, sec: word end;

procedure getdate(var y, m, d, day_of_week: integer);
begin with on_calendar(this_moment) do begin y := year; m := month; d := day; day_of_week := weekday end end;

procedure gettime(var h, m, s, hundredths: integer);
begin with on_calendar(this_moment) do begin h := hour; m := minute; s := second; hundredths := millisecond div 10 end end;

function getmscount: integer;
begin result := os_clock div 1000 end;

begin
end.
