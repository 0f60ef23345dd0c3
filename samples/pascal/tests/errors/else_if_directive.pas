begin
  {$ifdef fpc} writeln(1) {$elseif x} writeln(2) {$endif}
end.
