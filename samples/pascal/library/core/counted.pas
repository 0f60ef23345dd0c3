{ Blocks with a count of their references: dynamic arrays, long strings and the states of files.
  check/counted.rs says who owns a reference. }

type
  { A type's size, and where it has references. The checker makes these. }
  layout = record
    size, run_count: integer;
    runs: array [1..10000] of record offset, count, stride: integer end
  end;
  shape = ^layout;
  { The elements follow, and then at least one zero. A file has no layout. }
  header = record length, references, capacity: integer; element: shape end;
  counted = ^header;

function clamped(n, least, most: integer): integer;
begin
  if n < least then result := least else if n > most then result := most else result := n
end;

function elements(const variable): pointer;
begin result := pointer(variable) + sizeof(header) end;

procedure discard(block: counted);
begin
  if block^.element = nil then discard_file(handle(block))
  else begin
    adjust(elements(block)^, block^.length, block^.element, -1);
    deallocate(block^, sizeof(header) + block^.capacity)
  end
end;

procedure count_reference(const variable; change: integer);
begin
  if counted(variable) <> nil then
    with counted(variable)^ do begin
      references += change;
      if references = 0 then discard(counted(variable))
    end
end;

{ Counts each reference in a row of values once more, or once less. }
procedure adjust(const first; length: integer; element: shape; change: integer);
var run, i, j: integer;
begin
  for run := 1 to element^.run_count do
    with element^.runs[run] do
      for i := 0 to length - 1 do
        for j := 0 to count - 1 do
          count_reference(pointer(@first + i * element^.size + offset + j * stride)^, change)
end;

procedure clear(var variable; element: shape);
begin
  adjust(variable, 1, element, -1);
  fill(variable, element^.size, 0)
end;

procedure assign_counted(const source; var target; length: integer; element: shape);
begin
  adjust(source, length, element, 1);
  adjust(target, length, element, -1);
  move(source, target, length * element^.size)
end;

procedure hand_over(const fresh; var holder; element: shape);
begin
  adjust(holder, 1, element, -1);
  move(fresh, holder, element^.size)
end;

function new_block(length, room: integer; element: shape): counted;
begin
  if length < 0 then fail(201, 'negative array length');
  if 1.0 * length * (element^.size + 1) > 1e15 then fail(203, 'out of memory');
  room := room * element^.size + 1;
  result := allocate(sizeof(header) + room);
  result^.length := length;
  result^.references := 1;
  result^.capacity := room;
  result^.element := element
end;

function new_array(length: integer; element: shape): pointer;
begin result := new_block(length, length, element) end;

{ Makes the variable a new block of this length, which starts with copies of `kept` values. }
procedure replace(var variable; const source; kept, length, room: integer; element: shape);
var fresh: counted;
begin
  fresh := nil;
  if length <> 0 then begin
    fresh := new_block(length, room, element);
    assign_counted(source, elements(fresh)^, kept, element)
  end;
  count_reference(variable, -1);
  counted(variable) := fresh
end;

procedure duplicate(const source; count, start, most: integer; element: shape; var target);
begin
  start := clamped(start, 0, count);
  count := clamped(most, 0, count - start);
  replace(target, pointer(@source + start * element^.size)^, count, count, count, element)
end;

{ Afterwards the block is not shared. One that grows gets room to grow further. }
procedure resize(var variable; length: integer; element: shape);
var old: counted; rest: pointer;
begin
  old := counted(variable);
  if old = nil then replace(variable, variable, 0, length, length, element)
  else if (old^.references > 1) or (length <= 0) or (length > (old^.capacity - 1) div clamped(element^.size, 1, maxint)) then
    replace(variable, elements(old)^, clamped(length, 0, old^.length), length,
      length + clamped(length - old^.length, 0, 1) * (old^.length div 2), element)
  else begin
    if length < old^.length then begin
      rest := elements(old) + length * element^.size;
      adjust(rest^, old^.length - length, element, -1);
      fill(rest^, (old^.length - length) * element^.size, 0)
    end;
    old^.length := length
  end
end;

function length_of(const variable): integer;
begin if counted(variable) = nil then result := 0 else result := counted(variable)^.length end;

procedure insert_elements(const added; var variable; position: integer; element: shape);
var count, old: integer; gap: pointer;
begin
  count := length_of(added);
  old := length_of(variable);
  if count = 0 then exit;
  position := clamped(position, 0, old);
  resize(variable, old + count, element);
  gap := elements(variable) + position * element^.size;
  move(gap^, pointer(gap + count * element^.size)^, (old - position) * element^.size);
  move(elements(added)^, gap^, count * element^.size);
  adjust(gap^, count, element, 1)
end;

procedure delete_elements(var variable; position, count: integer; element: shape);
var old: integer; gap: pointer;
begin
  old := length_of(variable);
  if (position < 0) or (position >= old) or (count <= 0) then exit;
  count := clamped(count, 0, old - position);
  make_unique(variable);
  gap := elements(variable) + position * element^.size;
  assign_counted(pointer(gap + count * element^.size)^, gap^, old - position - count, element);
  resize(variable, old - count, element)
end;

procedure make_unique(var variable);
begin
  if counted(variable) <> nil then
    with counted(variable)^ do
      if references > 1 then resize(variable, length, element)
end;

