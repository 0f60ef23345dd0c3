{ The units math, sysutils, strutils and dateutils. The program may reuse their names. }
program Units;
{$H+}
uses SysUtils, Math, StrUtils, DateUtils;
var x: real; n: longint; y, m, d: word; when: TDateTime; sum: integer;

function Trim(n: integer): integer; begin Trim := n - 1 end;

begin
  x := 2.5; sum := Trim(3);
  writeln(max(1, sum), min(x, 3):4:1, floor(-x), ceil(x), sign(-x), power(2, 10):7:1, 2 ** 5, x ** 2:6:2, intpower(x, 2):6:2);
  writeln(log10(1000):0:3, log2(8):6:3, logn(3, 81):6:3, tan(degtorad(45)):6:3, arcsin(1):6:3, arccos(0.5):6:3, arctan2(1, -1):6:3);
  writeln(hypot(3, 4):0:1, roundto(1.236, -2):6:3, sinh(1):6:3, tanh(-1):7:3, inrange(sum, 1, 3), mean([1.0, 2.0]):4:1, maxvalue([3, 9, 4]));
  writeln(IntToStr(-12) + '|' + SysUtils.Trim('  a b ') + '|' + UpperCase('aB') + LowerCase('aB'), StrToInt('42') + 1, StrToIntDef('x', 7));
  writeln(TryStrToInt('12', n), n, TryStrToFloat('1x', x), StrToFloat('1.25'):5:2, IntToHex(255, 4), BoolToStr(true, true), QuotedStr('it''s'));
  x := 1 / 3;
  writeln(FloatToStr(x), ' ', FloatToStr(100), ' ', FloatToStr(-0.00125), ' ', FloatToStr(1e20), ' ', FloatToStr(1.5e-7), ' ', FloatToStr(0));
  writeln(FloatToStrF(1234.567, ffFixed, 8, 2), ' ', FloatToStrF(-1234567.891, ffNumber, 12, 1), ' ', FloatToStrF(1234.567, ffExponent, 5, 2));
  writeln(FormatFloat('0.00', 1234.567), ' ', FormatFloat('#,##0.0#', 1234.5), ' ', FormatFloat('000', 7), ' ', FormatFloat('$ #.## each', 0.5));
  writeln(Format('%d|%5d|%-5d|%.3d|%s|%8.2f|%f|%e|%x|%n|%%|%.2s|%*d|%0:d', [1, 2, 3, -4, 'ab', x, x, x, 255, 12345.678, 'abc', 4, 5]));
  writeln(StringReplace('aXbxc', 'x', '--', [rfReplaceAll, rfIgnoreCase]), CompareText('abc', 'ABD') < 0, SameText('a', 'A'));
  writeln(ExtractFileName('/a/b.txt'), ExtractFileExt('b.txt'), ChangeFileExt('b.txt', '.md'), FileExists('missing'));
  writeln(ReverseString('abc'), DupeString('ab', 2), PadLeft('x', 3), PadRight('x', 3), RightStr('hello', 2), PosEx('l', 'hello', 4), WordCount('a b  c', [' ']), ExtractWord(2, 'a bc d', [' ']));
  when := EncodeDate(2024, 2, 29) + EncodeTime(13, 5, 9, 0); DecodeDate(when + 1, y, m, d);
  writeln(y, ' ', m, ' ', d, ' ', DayOfWeek(when), IsLeapYear(1900), ' ', DateTimeToStr(when), ' ', DaysBetween(when, EncodeDate(2000, 1, 1)), ' ', YearOf(Now) > 2000);
  writeln(FormatDateTime('dddd d mmm yyyy "at" hh:mm:ss', when))
end.
