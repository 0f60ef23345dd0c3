{ The common part of Free Pascal's unit dateutils. }

function today: tdatetime; begin result := int(this_moment) end;
function yearof(moment: tdatetime): word; begin result := on_calendar(moment).year end;
function monthof(moment: tdatetime): word; begin result := on_calendar(moment).month end;
function dayof(moment: tdatetime): word; begin result := on_calendar(moment).day end;
function hourof(moment: tdatetime): word; begin result := on_calendar(moment).hour end;
function minuteof(moment: tdatetime): word; begin result := on_calendar(moment).minute end;
function secondof(moment: tdatetime): word; begin result := on_calendar(moment).second end;
function millisecondof(moment: tdatetime): word; begin result := on_calendar(moment).millisecond end;
function dayoftheweek(moment: tdatetime): word; begin result := (on_calendar(moment).weekday + 6) mod 7 + 1 end;
function incday(moment: tdatetime; days: integer = 1): tdatetime; begin result := moment + days end;

function daysinamonth(year, month: integer): word;
begin result := day_number(year, month + 1, 1) - day_number(year, month, 1) end;

function millisecondsbetween(a, b: tdatetime): integer; begin result := round(abs(a - b) * milliseconds_per_day) end;
function secondsbetween(a, b: tdatetime): integer; begin result := millisecondsbetween(a, b) div 1000 end;
function minutesbetween(a, b: tdatetime): integer; begin result := secondsbetween(a, b) div 60 end;
function hoursbetween(a, b: tdatetime): integer; begin result := minutesbetween(a, b) div 60 end;
function daysbetween(a, b: tdatetime): integer; begin result := hoursbetween(a, b) div 24 end;
function yearsbetween(a, b: tdatetime): integer; begin result := trunc(daysbetween(a, b) / 365.25) end;

begin
end.
