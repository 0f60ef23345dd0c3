program Roman(output);
const symbols = 'IVXLCDM';
var n: integer; letter: packed array [1..7] of char;

procedure numeral(n, place: integer);
var digit, i: integer;
begin
  if n >= 10 then numeral(n div 10, place + 2);
  digit := n mod 10;
  if digit mod 5 = 4 then write(letter[place], letter[place + 1 + digit div 5])
  else begin
    if digit >= 5 then write(letter[place + 1]);
    for i := 1 to digit mod 5 do write(letter[place])
  end
end;

begin
  letter := symbols;
  n := 1;
  repeat
    write(n:4, ' ');
    numeral(n, 1);
    writeln;
    n := n * 7 div 4 + 3
  until n > 3999
end.
