(* Where the standard and Free Pascal part, and the corners of clause 6. }
program letter(output);
const minus = -5; plus = -minus; big = maxint; half = -0.5; quote = ''''; greeting = 'hello';
type
  shape = (circle, square, none);
  link = @node;
  node = record
    next: link;
    case kind: shape of
      circle: (radius: integer);
      square: (case filled: boolean of true: (ink: char); false: ());
      none: ();
  end;
  pun = record case boolean of true: (c: char); false: (b: boolean) end;
  digits = set of 0..9;
  empty = record end;
var
  otherwise, string, xor, uses, i, k: integer; x: real; p, q: link; u: pun; nothing: empty;
  a: array (.1..6.) of char; z: packed array [1..3] of char; d: digits; small: 1..3;
  tight: packed set of char; flags: array [boolean, shape] of -1..1;

procedure redefined;
const true = 3; type integer = char; var write: integer;
  function abs(x: integer): integer; begin abs := succ(x) end;
begin write := abs('a'); writeln(write, true:2) end;

function count: integer;
begin i := i - 1; if i = 0 then count := 0 else count := count + 1 end;

function outer(n: integer): integer;
  procedure inner; begin outer := 2 * n end;
begin inner end;

begin { an opening { or (* means nothing here *)
  otherwise := 7; string := -otherwise; xor := 3; uses := plus;
  writeln(string mod xor, -otherwise mod xor, (-7) mod 3, -2 * 4 mod 3, string div 2, uses);
  writeln(round(2.5), round(-2.5), round(0.49999999999999994), trunc(-2.7), round(half));
  writeln(true, false, true:2, false:7, 'x':3, greeting:3, greeting:7, quote, 123:1, -big);
  x := 1.5; writeln(x, -x:12, x:1, 1e100:10); writeln(x:28, -0.01:5:1, 99.96:1:1, 0.0:9, 1 / 3:1:12);
  new(p, square, true); p@.ink := 'k'; p^.next := nil; write(p^.ink, p^.filled); dispose(p, square, true);
  new(q); with q^ do begin kind := circle; radius := 2; kind := square; filled := false; write(filled) end;
  dispose(q); u.c := chr(1); writeln(u.b);
  for k := 1 to 6 do a(.k] := chr(ord('a') + k - 1);
  pack(a, 4, z); unpack(z, a, 1); writeln(z, a[1], z < 'deg', z = 'def');
  i := 9; d := [1, 3..5, i] - [4] + [8..2]; tight := ['a'..'c'] * ['b', z[1]];
  writeln(d = [1, 3, 5, 9], d <= [0..9], [] >= d, i + 300 in d, -i in [-10..-5], 'b' in tight);
  for small := 5 to 4 do write('never');
  for small := 3 downto 1 do case small of 1, 3: write(small:1); 2: ; end;
  flags[true][none] := -1; writeln(flags[true, none], succ(false), pred('b'), odd(minus), sqr(minus), abs(half):4:1);
  redefined; i := 4; writeln(count, outer(4));
  write('a'); page; page(output); writeln('b')
end.
