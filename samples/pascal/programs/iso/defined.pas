{ What comes close to an error of annex D, and is none. }
program defined(output);
type
  kinds = (leaf, twig, fork);
  link = ^node;
  node = record
    weight: real;
    case kind: kinds of
      leaf, twig: (size: integer; name: char);
      fork: (left, right: link; case marked: boolean of true: (mark: 0..9); false: ())
  end;
  either = record case boolean of true: (inner: node); false: (numbers: array [1..9] of integer) end;
var
  a, b: node; e: either; p, q: link; i, last: integer; f: file of node; t: text;
  row: array [1..3] of integer; pair: packed array [1..2] of integer;

procedure give(var n: integer); begin n := -maxint end;
procedure look(var c: char); begin write(c, eoln(t), eof(t)) end;
procedure regrow(var n: integer); begin a.kind := leaf; n := n + 1 end;

function firstsquareabove(limit: integer): integer;
label 1;
var n: integer;
begin
  for n := 1 to limit do if sqr(n) > limit then goto 1;
  n := 0;
  1: firstsquareabove := n
end;

begin
  { A record may be copied with parts that have no value, and a tag may change within its variant. }
  a.kind := leaf; give(a.size); a.kind := twig; regrow(a.size); b := a;
  writeln(b.size, firstsquareabove(50));
  { `new` fixes only the variants that it names. }
  new(p, fork); new(q, leaf);
  with p^ do begin kind := fork; marked := false; left := q; marked := true; mark := 7 end;
  q^.kind := twig;
  with p^.left^ do begin size := p^.mark; writeln(size); dispose(p, fork) end;
  { What another variant left behind does not count. }
  for i := 1 to 9 do e.numbers[i] := -1;
  with e.inner do begin kind := fork; left := nil; marked := true; mark := 3; writeln(mark, left = nil) end;
  row[2] := 2; row[3] := 3; pack(row, 2, pair); last := pair[2]; writeln(last);
  rewrite(f);
  with f^ do begin kind := leaf; name := 'x' end;
  put(f); write(f, b); reset(f);
  with f^ do writeln(name, eof(f));
  read(f, a); read(f, a); writeln(a.size, 1e308 / 1e307:5:1);
  rewrite(t); write(t, 'y'); reset(t); look(t^); writeln
end.
