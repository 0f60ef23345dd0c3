{ A balanced search tree, with insertion, deletion and a drawing. }
program Avl(output);
type
  tree = ^node;
  node = record
    key, height: integer;
    left, right: tree
  end;
var root: tree; i: integer;

function heightOf(t: tree): integer;
begin
  if t = nil then heightOf := 0 else heightOf := t^.height
end;

procedure measure(t: tree);
begin
  with t^ do
    if heightOf(left) > heightOf(right) then height := heightOf(left) + 1
    else height := heightOf(right) + 1
end;

procedure rotateRight(var t: tree);
var pivot: tree;
begin
  pivot := t^.left; t^.left := pivot^.right; pivot^.right := t;
  measure(t); measure(pivot);
  t := pivot
end;

procedure rotateLeft(var t: tree);
var pivot: tree;
begin
  pivot := t^.right; t^.right := pivot^.left; pivot^.left := t;
  measure(t); measure(pivot);
  t := pivot
end;

procedure balance(var t: tree);
begin
  measure(t);
  case heightOf(t^.left) - heightOf(t^.right) of
    2: begin
      if heightOf(t^.left^.left) < heightOf(t^.left^.right) then rotateLeft(t^.left);
      rotateRight(t)
    end;
    -2: begin
      if heightOf(t^.right^.right) < heightOf(t^.right^.left) then rotateRight(t^.right);
      rotateLeft(t)
    end;
    -1, 0, 1:
  end
end;

procedure insert(var t: tree; k: integer);
begin
  if t = nil then begin
    new(t);
    with t^ do begin key := k; left := nil; right := nil end
  end
  else if k < t^.key then insert(t^.left, k)
  else if k > t^.key then insert(t^.right, k);
  balance(t)
end;

function least(t: tree): tree;
begin
  if t^.left = nil then least := t else least := least(t^.left)
end;

procedure delete(var t: tree; k: integer);
var old: tree;
begin
  if t <> nil then begin
    if k < t^.key then delete(t^.left, k)
    else if k > t^.key then delete(t^.right, k)
    else if (t^.left <> nil) and (t^.right <> nil) then begin
      t^.key := least(t^.right)^.key;
      delete(t^.right, t^.key)
    end else begin
      old := t;
      if t^.left = nil then t := t^.right else t := t^.left;
      dispose(old)
    end;
    if t <> nil then balance(t)
  end
end;

procedure draw(t: tree; depth: integer);
begin
  if t <> nil then begin
    draw(t^.right, depth + 1);
    writeln(t^.key:4 * depth);
    draw(t^.left, depth + 1)
  end
end;

begin
  root := nil;
  for i := 1 to 200 do insert(root, i * 37 mod 211);
  writeln('height ', heightOf(root));
  for i := 0 to 210 do if i mod 13 <> 0 then delete(root, i);
  draw(root, 1)
end.
