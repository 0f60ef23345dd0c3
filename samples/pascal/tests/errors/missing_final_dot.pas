program Slip;
begin
  writeln
end;
