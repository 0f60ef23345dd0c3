{ Eight ways to sort the same numbers, with the comparisons and moves that each makes. }
program Sorting(output);
const size = 120;
type
  index = 1..size;
  vector = array [index] of integer;
  method = (bubble, insertion, selection, shell, heap, quick, merge, radix);
var
  original, work: vector;
  seed, comparisons, moves: integer;
  m: method;
  i: index;

function random(limit: integer): integer;
begin
  seed := (seed * 1309 + 13849) mod 65536;
  random := seed mod limit
end;

function less(a, b: integer): boolean;
begin
  comparisons := comparisons + 1;
  less := a < b
end;

procedure swap(var a, b: integer);
var t: integer;
begin
  t := a; a := b; b := t;
  moves := moves + 3
end;

procedure bubbleSort(var v: vector);
var last, i: integer; sorted: boolean;
begin
  last := size;
  repeat
    sorted := true;
    last := pred(last);
    for i := 1 to last do
      if less(v[i + 1], v[i]) then begin
        swap(v[i], v[i + 1]);
        sorted := false
      end
  until sorted
end;

procedure insertWithGap(var v: vector; gap: integer);
var i, j, x: integer;
begin
  for i := gap + 1 to size do begin
    x := v[i];
    j := i;
    while (j > gap) and less(x, v[j - gap]) do begin
      v[j] := v[j - gap];
      moves := moves + 1;
      j := j - gap
    end;
    v[j] := x
  end
end;

procedure selectionSort(var v: vector);
var i, j, least: index;
begin
  for i := 1 to size - 1 do begin
    least := i;
    for j := i + 1 to size do
      if less(v[j], v[least]) then least := j;
    swap(v[i], v[least])
  end
end;

procedure shellSort(var v: vector);
var gap: integer;
begin
  gap := 1;
  while gap < size div 3 do gap := 3 * gap + 1;
  while gap > 0 do begin
    insertWithGap(v, gap);
    gap := gap div 3
  end
end;

procedure heapSort(var v: vector);
var i, last: integer;

  procedure sift(root: integer);
  label 9;
  var child: integer;
  begin
    while 2 * root <= last do begin
      child := 2 * root;
      if child < last then
        if less(v[child], v[child + 1]) then child := child + 1;
      if not less(v[root], v[child]) then goto 9;
      swap(v[root], v[child]);
      root := child
    end;
  9:
  end;

begin
  last := size;
  for i := size div 2 downto 1 do sift(i);
  while last > 1 do begin
    swap(v[1], v[last]);
    last := last - 1;
    sift(1)
  end
end;

procedure quickSort(var v: vector; low, high: integer);
var i, j, pivot: integer;
begin
  i := low; j := high;
  pivot := v[(low + high) div 2];
  repeat
    while less(v[i], pivot) do i := i + 1;
    while less(pivot, v[j]) do j := j - 1;
    if i <= j then begin
      swap(v[i], v[j]);
      i := i + 1; j := j - 1
    end
  until i > j;
  if low < j then quickSort(v, low, j);
  if i < high then quickSort(v, i, high)
end;

procedure mergeSort(var v: vector);
var spare: vector;

  procedure sort(low, high: integer);
  var middle: integer;

    procedure mergeHalves;
    var i, j, k: integer;

      procedure take(var from: integer);
      begin
        spare[k] := v[from];
        from := from + 1;
        moves := moves + 2
      end;

    begin
      i := low; j := middle + 1;
      for k := low to high do
        if i > middle then take(j)
        else if j > high then take(i)
        else if less(v[j], v[i]) then take(j)
        else take(i);
      for k := low to high do v[k] := spare[k]
    end;

  begin
    if low < high then begin
      middle := (low + high) div 2;
      sort(low, middle);
      sort(middle + 1, high);
      mergeHalves
    end
  end;

begin
  sort(1, size)
end;

procedure radixSort(var v: vector);
var
  count: array [0..9] of integer;
  sorted: vector;
  weight, i, digit: integer;
begin
  weight := 1;
  while weight < 1000 do begin
    for digit := 0 to 9 do count[digit] := 0;
    for i := 1 to size do inc(count[v[i] div weight mod 10]);
    for digit := 1 to 9 do inc(count[digit], count[digit - 1]);
    for i := size downto 1 do begin
      digit := v[i] div weight mod 10;
      sorted[count[digit]] := v[i];
      dec(count[digit])
    end;
    v := sorted;
    moves := moves + 2 * size;
    weight := weight * 10
  end
end;

{ Takes a copy, which it is free to spoil. }
function isSorted(v: vector): boolean;
var i: index;
begin
  isSorted := true;
  for i := size downto 2 do begin
    v[i] := v[i] - v[i - 1];
    if v[i] < 0 then isSorted := false
  end
end;

begin
  seed := 74755;
  for i := 1 to size do original[i] := random(1000);
  for m := bubble to radix do begin
    work := original;
    comparisons := 0; moves := 0;
    case m of
      bubble: bubbleSort(work);
      insertion: insertWithGap(work, 1);
      selection: selectionSort(work);
      shell: shellSort(work);
      heap: heapSort(work);
      quick: quickSort(work, 1, size);
      merge: mergeSort(work);
      radix: radixSort(work);
    end;
    writeln(m:10, comparisons:7, moves:7, isSorted(work):6)
  end;
  for i := 1 to size do begin
    write(work[i]:4);
    if i mod 15 = 0 then writeln
  end
end.
