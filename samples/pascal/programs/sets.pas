{ Every operation on sets. }
program Sets(output);
const vowels = ['a', 'e', 'i', 'o', 'u'];
type
  day = (mon, tue, wed, thu, fri, sat, sun);
  days = set of day;
  letters = packed set of 'a'..'z';
var work, rest: days; d: day; seen: letters; c: char; i, j: integer; flags: set of boolean;

procedure show(s: days);
var d: day;
begin
  for d := mon to sun do if d in s then write(d, ' ');
  writeln('.');
  s := []
end;

function shifted(s: days): days;
var d: day; t: days;
begin
  t := [];
  for d := mon to sat do if d in s then t := t + [succ(d)];
  shifted := t
end;

begin
  work := [mon..fri]; rest := [mon..sun] - work;
  show(work); show(rest); show(work * [thu..sun]); show(rest + [wed]); show(work * rest);
  show(shifted(shifted(work)) - work);
  d := wed;
  show([d, pred(d)]); show([d..sat, mon]); show([sat..d]);
  writeln(work = [mon, tue, wed, thu, fri], work <> rest, work <= work, [d] <= work, work >= rest);
  writeln([] <= rest, rest >= [], rest <= [sat], [d] = [wed]);
  seen := [];
  for c := 'f' to 'p' do seen := seen + [c];
  for c := 'a' to 'z' do if c in seen - vowels then write(c);
  writeln;
  i := 60; j := 130;
  writeln(63 in [i..j], 64 in [i..j], 128 in [i..j], 131 in [i..j], 255 in [0, j + 125]);
  i := -1; j := 300;
  writeln(i in [0..255], j in [0..255]);
  flags := [i < 0];
  writeln(true in flags, false in flags)
end.
