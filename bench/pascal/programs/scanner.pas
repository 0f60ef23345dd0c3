{ Characters, sets, `case` and nested procedures. }
program Scanner(output);
const size = 100000;
var text: packed array [1..size] of char; seed, i, total: integer;

function scan: integer;
var position, score: integer; ch: char; seen: set of char;

  procedure advance;
  begin
    position := position + 1;
    if position <= size then ch := text[position] else ch := '~'
  end;

begin
  position := 0; score := 0; seen := [];
  advance;
  while position <= size do
    case ch of
      'a'..'z', 'A'..'Z': begin
        seen := seen + [ch];
        repeat advance until not (ch in ['a'..'z', 'A'..'Z', '0'..'9']);
        score := score + 1
      end;
      '0'..'9': begin score := score + ord(ch) - ord('0'); advance end;
      '(', '[': begin score := score + 2; advance end;
      ')', ']': begin score := score - 2; advance end;
      '+', '-', '*', '/': begin advance; if ch in seen then score := score + 3 end
    else advance
    end;
  scan := score
end;

begin
  seed := 1; total := 0;
  for i := 1 to size do begin
    seed := (seed * 1309 + 13849) mod 1000003;
    text[i] := chr(32 + seed mod 94)
  end;
  for i := 1 to 400 do total := total + scan;
  writeln(total)
end.
