program Conformant;
procedure clear(var a: array [low..high: integer] of real);
begin
end;
begin
end.
