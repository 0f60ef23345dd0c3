program Forgetful;
begin
  clrscr;
  writeln(inttostr(1))
end.
