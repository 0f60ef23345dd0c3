{ A Huffman code for the input. }
program Huffman(input, output);
type
  tree = ^node;
  node = record
    weight: integer;
    next: tree;
    case leaf: boolean of
      true: (symbol: char);
      false: (branch: array [0..1] of tree)
  end;
  bits = packed array [1..16] of '0'..'1';
var counts: array [char] of integer; queue, t: tree; c: char; total: integer; path: bits;

procedure enqueue(var list: tree; t: tree);
begin
  if (list <> nil) and (list^.weight <= t^.weight) then enqueue(list^.next, t)
  else begin t^.next := list; list := t end
end;

procedure walk(t: tree; depth: integer; path: bits);
var i: integer;
begin
  if t^.leaf then begin
    write('''', t^.symbol, '''', t^.weight:3, ' ');
    for i := 1 to depth do write(path[i]);
    writeln;
    total := total + depth * t^.weight
  end else
    for i := 0 to 1 do begin
      path[depth + 1] := chr(ord('0') + i);
      walk(t^.branch[i], depth + 1, path)
    end;
  dispose(t)
end;

begin
  for c := chr(0) to chr(255) do counts[c] := 0;
  while not eoln do begin read(c); counts[c] := counts[c] + 1 end;
  queue := nil;
  for c := ' ' to '~' do
    if counts[c] > 0 then begin
      new(t);
      t^.leaf := true; t^.symbol := c; t^.weight := counts[c];
      enqueue(queue, t)
    end;
  while queue^.next <> nil do begin
    new(t);
    with t^ do begin
      leaf := false; branch[0] := queue; branch[1] := queue^.next;
      weight := branch[0]^.weight + branch[1]^.weight
    end;
    queue := queue^.next^.next;
    enqueue(queue, t)
  end;
  total := 0;
  walk(queue, 0, path);
  writeln(total, ' bits')
end.
