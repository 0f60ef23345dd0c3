{ Parts of ISO 7185 that `fpc -Mobjfpc` refuses, or reads otherwise. }
program StandardOnly(input, output);
label 007;
type
  list = @cell;
  cell = record next: list; case filled: boolean of true: (letter: char); false: () end;
var head: list;

procedure show(l: list; width: integer); forward;

{ The bare name is a recursive call. }
function word: list;
var l: list;
begin
  if input^ = ' ' then word := nil
  else begin
    new(l, true);
    l@.letter := input^;
    get(input);
    l@.next := word;
    word := l
  end
end;

procedure show;
begin
  if l <> nil then begin
    show(l^.next, width);
    write(output, l^.letter:width);
    dispose(l, true)
  end
end;

begin
7: head := word;
  show(head, 2);
  output^ := '|';
  put(output);
  get(input);
  if not eof then goto 07;
  page(output)
end.
