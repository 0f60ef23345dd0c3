program Slip;
begin
  { greet the user
  writeln('hello') { politely }
end.
