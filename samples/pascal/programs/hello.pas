program Hello(output);
begin
  writeln('Hello, world!')
end.
