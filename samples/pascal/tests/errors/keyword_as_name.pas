program Slip;
var from, to: integer;
begin
end.
