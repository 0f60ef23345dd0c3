program Slip;
begin
  writeln('it's late');
  writeln("hello")
end.
