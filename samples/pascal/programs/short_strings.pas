{ Free Pascal's `string`, with its routines. }
program ShortStrings;
type
  Name = string[10];
  Person = record first, last: Name; age: byte end;
  Colour = (red, green, blue);
const
  Title = 'Mr' + '. ';
  Days: array [1..3] of string[3] = ('Mon', 'Tuesday', 'Wed');
var
  s, t: string; n: Name; p: Person; c: char; i, code: integer; x: real; w: word; shade: Colour;
  letters: array [1..5] of char; zeroed: array [0..7] of char;

function Reversed(s: string): string;
var i: integer;
begin
  Reversed := '';
  for i := length(s) downto 1 do Reversed := Reversed + s[i]
end;

procedure Shout(var s: string);
var i: integer;
begin for i := 1 to length(s) do s[i] := upcase(s[i]) end;

function Kind(const word: string): integer;
begin
  case word of
    'if', 'then': Kind := 1;
    'a'..'e': Kind := 2;
    '': Kind := 3
    else Kind := 0
  end
end;

begin
  readln(s); readln(n); readln(i, c, t); readln(shade);
  writeln(s, '|', n, '|', i, '|', c, '|', t, '|', shade, ord(shade));
  writeln(length(s), ' ', ord(s[0]), ' ', high(s), ' ', sizeof(n), ' ', Days[2], ' ', length(Title));
  t := Reversed(s); Shout(t); writeln(t, ' ', lowercase(t), ' ', upcase(s):20, '|');
  writeln(copy(s, 3, 4), '|', copy(s, 0, 2), '|', copy(s, 50, 2), '|', pos('lo', s), pos('z', s), pos('', s));
  delete(s, 1, 2); insert('<>', s, 3); insert('!', s, 99); delete(s, 0, 5); writeln(s);
  n := 'abcdefgh'; insert('12345', n, 2); writeln(n);
  p.first := 'Bartholomew Jr'; p.last := 'X'; writeln(Title + p.first + ' ' + p.last, concat('a', 'b', p.last));
  writeln('abc' < 'abd', s = s, n > 'a', p.last = 'X', 'X' = p.last, '' < p.last, t <> '');
  str(42, s); str(3.14159:8:2, t); str(-7:5, n); writeln(s, t, n, length(t));
  val('123', i, code); write(i, ' ', code, ' '); val('12x', i, code); write(code, ' ');
  val('2.5e1', x, w); write(x:0:1, ' ', w, ' '); val('$1f', w, code); writeln(w);
  s := 'hello'; s[0] := #3; s += 'p'; write(s); setlength(s, 2); writeln(s, stringofchar('-', 3));
  letters := 'abcde'; s := letters; zeroed := 'xy'; t := zeroed; writeln(s, length(t), letters = s);
  letters := t + 'zzz'; writeln(letters, #65#$42'C');
  writeln(Kind('then'), Kind('cat'), Kind(''), Kind('zebra'));
  s := ''; for i := 1 to 300 do s := s + 'x'; writeln(length(s));
  for c in n do write(c, '.');
  writeln(hexstr(255, 4), ' ', binstr(5, 8))
end.
