{ Reads labelled rows of numbers, of any length. }
program Statistics(input, output);
var rows, row, count: integer; x, sum, squares: real; tag, colon: char;
begin
  readln(rows);
  for row := 1 to rows do begin
    read(tag, colon);
    count := 0; sum := 0; squares := 0;
    while not eoln do begin
      read(x);
      count := count + 1; sum := sum + x; squares := squares + sqr(x)
    end;
    readln;
    writeln(tag, count:3, sum / count:12:4, sqrt(squares / count - sqr(sum / count)):12:4, sum)
  end;
  read(row, count);
  readln;
  writeln(row, ' ', count, ' ', eof);
  read(row, tag);
  writeln(row, ' ', ord(tag))
end.
