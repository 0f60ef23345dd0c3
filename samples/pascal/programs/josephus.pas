{ A ring of pointers, from which every third member leaves. }
program Josephus(output);
type link = ^member; member = record number: integer; next: link end;
var last, leaving: link; size, i: integer;
begin
  for size := 8 to 12 do begin
    new(last);
    last^.number := 1; last^.next := last;
    for i := 2 to size do begin
      leaving := last^.next;
      new(last^.next);
      last := last^.next;
      last^.number := i; last^.next := leaving
    end;
    while last^.next <> last do begin
      last := last^.next^.next;
      leaving := last^.next;
      last^.next := leaving^.next;
      write(leaving^.number:3);
      dispose(leaving)
    end;
    writeln(', and ', last^.number, ' stays');
    dispose(last)
  end
end.
