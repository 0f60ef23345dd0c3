{ Shortest paths from the first town, with a binary heap. }
program Paths(input, output);
const infinity = 1000000;
type
  town = 'A'..'H';
  roads = ^road;
  road = record target: town; length: integer; next: roads end;
  visit = record at: town; cost: integer end;
var
  leaving: array [town] of roads;
  distance: array [town] of integer;
  previous: array [town] of char;
  heap: array [1..50] of visit;
  size, miles: integer;
  a, b: char; r: roads; v: visit;

procedure connect(a, b: town);
var r: roads;
begin
  new(r);
  r^.target := b; r^.length := miles; r^.next := leaving[a];
  leaving[a] := r
end;

procedure push(t: town; cost: integer);
var i: integer;
begin
  distance[t] := cost;
  size := size + 1; i := size;
  while (i > 1) and (heap[i div 2].cost > cost) do begin heap[i] := heap[i div 2]; i := i div 2 end;
  heap[i].at := t; heap[i].cost := cost
end;

procedure pop(var top: visit);
var i, child: integer; last: visit;
begin
  top := heap[1]; last := heap[size]; size := size - 1;
  i := 1; child := 2;
  while child <= size do begin
    if (child < size) and (heap[child + 1].cost < heap[child].cost) then child := child + 1;
    if heap[child].cost >= last.cost then child := size + 1
    else begin heap[i] := heap[child]; i := child; child := 2 * i end
  end;
  heap[i] := last
end;

procedure route(t: town);
begin
  if t <> 'A' then route(previous[t]);
  write(' ', t)
end;

begin
  for a := 'A' to 'H' do begin leaving[a] := nil; distance[a] := infinity end;
  while not eof do begin readln(a, b, miles); connect(a, b); connect(b, a) end;
  size := 0;
  push('A', 0);
  while size > 0 do begin
    pop(v);
    r := leaving[v.at];
    while r <> nil do
      with v, r^ do begin
        if cost + length < distance[target] then begin
          previous[target] := at;
          push(target, cost + length)
        end;
        r := next
      end
  end;
  for a := 'A' to 'H' do begin
    if distance[a] = infinity then write(a, ' is cut off')
    else begin write(a, distance[a]:4, ':'); route(a) end;
    writeln
  end
end.
