{ What Free Pascal adds to arrays, strings, files and its units. }
program Conveniences;
{$H+}
uses SysUtils, Math, StrUtils;
type
  point = record x, y: longint; name: string end;
  on_word = procedure(w: word);
var
  a, b: array of longint; names: array of string; n, done: longint; s: string; short: string[5];
  p, q: pchar; letters: array [0..7] of char; f: file; here: point; x, y: float; show: on_word; block: pword;

procedure tell(w: word); overload; begin write('word ') end;
procedure tell(c: longint); overload; begin write('longint ') end;

function quoted(n: longint): string; begin writestr(quoted, '<', n, '>') end;

begin
  n := low(integer); write(n, ' '); n := high(integer); write(n, ' ');
  n := maxint; writeln(n, ' ', maxint + n div n > maxint);
  a := [1, 2, 3]; b := a; insert(9, a, 1); insert(a, a, 99); delete(a, 2, 3); delete(a, 9, 1); insert([7, 8], a, -1);
  for n in a do write(n); writeln(' ', length(b), b[1]);
  s := 'b,c,,d'; names := s.Split(','); insert('a' + s[1], names, 0); delete(names, 3, 1); delete(names, 1, 1);
  for s in names do write(s, '/'); writeln;
  short := 'abcde'; insert('xy', short, 2); delete(short, 1, 1); writeln(short);
  s := ' Text '; n := 12;
  writeln(s.Length, s.Trim.ToUpper, s.IndexOf('x'), s.Substring(2, 2), s.Contains('T'), s.Replace('e', 'ee'), n.ToString + '!');
  writestr(s, n:3, quoted(n), 1.5:4:1); writeln(s);
  here.name := 'x'; here.x := 1; here := default(point); writeln(here.x, length(here.name));
  show := @tell; show(1); writeln(hi(byte(n * 10)), ' ', lo(byte(n * 10)), ' ', swap(n), ' ', popcnt(byte(n)));

  p := 'pointer'; q := p + 3; s := q; writeln(p, length(p), s, q - p, q > p, p = q, q = 'nter');
  s := 'held'; p := pchar(s); strpcopy(letters, s); writeln(p[0], strlen(letters), strpas(letters), length(pchar('')));
  block := getmem(4); fillword(block^, 2, 258); reallocmem(block, 64); writeln(block[1]); freemem(block);
  assign(f, 'conveniences.tmp'); rewrite(f, 1); blockwrite(f, letters, 4); close(f);
  reset(f, 2); write(filesize(f)); seek(f, 1); blockread(f, letters, 4, done); writeln(done, letters, eof(f)); close(f); erase(f);

  sincos(1, x, y); write(x:0:3, y:6:3, arcsinh(-2):7:3, arccosh(2):6:3, arctanh(0.5):6:3, lnxp1(1):6:3, radtograd(pi):6:1);
  frexp(12, x, n); writeln(x:5:2, n:2, variance([1.0, 2.0, 6.0]):4:1, popnstddev([1.0, 3.0]):4:1, norm([3.0, 4.0]):4:1);
  writeln(IfThen(n > 0, 1, 2), IfThen(n > 0, 'a', 'b'), IntToRoman(1994), Dec2Numb(10, 6, 2), ' ', Hex2Dec('1F'), PadCenter('ab', 5), NPos('a', 'banana', 2));
  writeln(AnsiProperCase('tWO words', StdWordDelims), StuffString('abcd', 2, 2, '-'), DelSpace1(' a   b'), AnsiIndexStr('b', ['a', 'b']), ExtractDelimited(3, 'a,,c', [',']));
  writeln(FormatDateTime('yyyy mm dd', IncMonth(EncodeDate(2023, 12, 31), 2)), ' ', 100000000000000000000 / 1e19:0:0);
  DecimalSeparator := ','; FormatSettings.ThousandSeparator := '.';
  writeln(FloatToStr(1.5), ' ', FormatFloat('#,##0.00', 1234.5), ' ', StrToFloat('2,5'):0:1, TryStrToFloat('2.5', x), DefaultFormatSettings.DecimalSeparator)
end.
