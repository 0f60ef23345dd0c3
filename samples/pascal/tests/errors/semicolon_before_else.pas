program Slip;
begin
  if eof then
    writeln('empty');
  else
    writeln('not empty')
end.
