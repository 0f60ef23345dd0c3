{ Scratch files, buffer variables, and files as parameters and inside structures. }
program files(input, output);
type
  pair = record key: integer; name: packed array [1..3] of char end;
  numbers = file of integer;
  holder = record count: integer; data: numbers end;
var
  t: text; tapes: array [1..2] of holder; p: ^holder; pairs: packed file of pair; item: pair;
  reals: file of real; c: char; i, n: integer; x: real;

procedure show(var f: text);
begin
  reset(f);
  while not eof(f) do begin
    while not eoln(f) do begin output^ := f^; put(output); get(f) end;
    writeln('<', f^, '>'); readln(f)
  end
end;

procedure merge(var a, b, merged: numbers);
  procedure take(var f: numbers); begin merged^ := f^; put(merged); get(f) end;
begin
  reset(a); reset(b); rewrite(merged);
  while not (eof(a) and eof(b)) do
    if eof(a) then take(b) else if eof(b) then take(a) else if a^ < b^ then take(a) else take(b)
end;

{ Each call has a file of its own, which goes when the call ends. }
function depth(n: integer): integer;
var own: numbers; below: integer;
begin
  rewrite(own); write(own, n);
  if n mod 3 = 0 then below := 0 else below := depth(n - 1);
  reset(own); depth := own^ + below
end;

begin
  rewrite(t); writeln(eof(t)); writeln(t, 'one', 2:2); writeln(t); write(t, 'unfinished'); show(t);
  rewrite(t); show(t);
  rewrite(t); writeln(t, ' -12x+3.5e1y'); writeln(t, '7'); reset(t);
  read(t, i, c, x); write(i, c, x:5:1, t^); readln(t); read(t, x, c); writeln(x:4:1, ord(c), eof(t));
  for n := 1 to 2 do with tapes[n] do begin
    rewrite(data);
    for i := 1 to 3 do write(data, i * (n + 1))
  end;
  new(p); merge(tapes[1].data, tapes[2].data, p^.data); reset(p^.data);
  while not eof(p^.data) do begin read(p^.data, n); write(n:2) end;
  writeln; dispose(p);
  rewrite(pairs); pairs^.key := 1; pairs^.name := 'one'; put(pairs);
  item.key := 2; item.name := 'two'; write(pairs, item); reset(pairs);
  with pairs^ do write(key:1, name); get(pairs); read(pairs, item); writeln(item.name, eof(pairs));
  rewrite(reals); write(reals, 1, 2.5); reset(reals); read(reals, x); writeln(x + reals^:4:1);
  n := 0; for i := 1 to 1500 do n := n + depth(i mod 3); writeln(n);
  while not eof do begin read(c); write(ord(c):4) end;
  writeln
end.
