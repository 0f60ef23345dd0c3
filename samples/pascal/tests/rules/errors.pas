{ The errors of annex D. The input chooses one, and the comment after it gives the item and the
  start of the message. A fault is reported at the line of its arm, or else above the `case`. }
program errors(input, output);
type
  digit = 0..9;
  digits = set of digit;
  shape = (dot, line, box);
  figure = record
    case kind: shape of
      dot: ();
      line: (length: integer);
      box: (side: integer; case filled: boolean of true: (ink: char); false: ())
  end;
var
  choice, i, never: integer; d: digit; x: real; c: char; s: digits; r: figure; p, q: ^figure; unset: ^char;
  a, blank: array [1..4] of char; z, void: packed array [1..3] of char; wide: array [5..10] of char;
  t: text; f: file of digit; g: file of integer; h: file of figure;
  row: array [1..2] of real; tight: packed array [1..2] of real;

procedure takedigit(d: digit); begin end;
procedure takeset(s: digits); begin end;
procedure takearray(var a: array [low..high: digit] of char); begin a[high - 5] := 'a' end;
procedure reshape(var n: integer); begin r.kind := dot end;
procedure discard(var r: figure); begin dispose(p) end;
procedure advance(var d: digit); begin f^ := d; put(f) end;
procedure skip(var c: char); begin get(t) end;
function positive(n: integer): boolean; begin if n > 0 then positive := true end;

begin
  read(choice); i := 10; x := 0; z := 'abc'; a[1] := 'a'; p := nil;
  case choice of
    1: a[i] := 'a'; { D.1 index 10 is out of range 1..4 }
    2: takearray(a); { D.1 index -1 is out of range 1..4 }
    3: begin r.kind := dot; r.length := 1 end; { D.2 the field is not in the active variant }
    4: with r do begin kind := box; filled := false; c := ink end; { D.2 the field is not in }
    5: with r do begin kind := box; filled := true; kind := line; c := ink end; { D.2 the field is not in }
    6: p^.kind := dot; { D.3 nil pointer dereference }
    7: unset^ := 'a'; { D.4 the variable has no value }
    8: begin new(p); q := p; dispose(p); q^.kind := dot end; { D.4 the variable has been disposed of }
    9: takedigit(i); { D.7 value 10 is out of range 0..9 }
    10: takeset([i]); { D.8 a member of the set is out of range }
    11: begin rewrite(t); reset(t); writeln(t) end; { D.9 the file is not open for writing }
    12: begin rewrite(f); reset(f); write(f, 1) end; { D.9 the file is not open for writing }
    13: page(t); { D.10 the file is not open }
    14: begin rewrite(f); write(f, 1); reset(f); put(f) end; { D.11 the file is not open for writing }
    15: begin rewrite(f); write(f, 1); put(f) end; { D.12 the buffer variable has no value }
    16: reset(f); { D.13 the file has no name, and has never been written }
    17: begin rewrite(f); get(f) end; { D.14 the file is not open for reading }
    18: read(t, c); { D.15 the file is not open }
    19: begin rewrite(f); reset(f); get(f) end; { D.16 reading past the end }
    20: begin rewrite(t); reset(t); read(t, c) end; { D.16 reading past the end }
    21: begin rewrite(t); writeln(t); reset(t); read(t, i) end; { D.16 reading past the end }
    22: begin rewrite(g); write(g, i); reset(g); read(g, d) end; { D.17 value 10 is out of range }
    23: begin rewrite(f); write(f, i) end; { D.18 value 10 is out of range }
    24: begin new(p, line); dispose(p) end; { D.20 `dispose` must name }
    25: begin new(p, box, true); dispose(p, box) end; { D.21 `dispose` must name }
    26: begin new(p, line); dispose(p, dot) end; { D.22 `dispose` must name }
    27: dispose(p); { D.23 nil pointer dereference }
    28: begin new(p); q := p; dispose(p); dispose(q) end; { D.24 the variable has been disposed of }
    29: begin new(p, line); r := p^ end; { D.25 a variable that `new` made with variants }
    30: pack(a, 0, z); { D.26 index 0 is out of range 1..2 }
    31: pack(blank, 1, z); { D.27 the variable has no value }
    32: pack(a, 3, z); { D.28 index 3 is out of range 1..2 }
    33: unpack(z, a, 0); { D.29 index 0 is out of range 1..2 }
    34: unpack(void, a, 1); { D.30 the variable has no value }
    35: unpack(z, a, 3); { D.31 index 3 is out of range 1..2 }
    36: i := sqr(maxint div i); { D.32 integer overflow }
    37: x := ln(x); { D.33 logarithm of a number that is not positive }
    38: x := sqrt(x - 1); { D.34 square root of a negative number }
    39: i := trunc(x + 1e19); { D.35 real number too large }
    40: i := round(x - 1e19); { D.36 real number too large }
    41: c := chr(-i); { D.37 value -10 is out of range 0..255 }
    42: r.kind := succ(box); { D.38 value 3 is out of range 0..2 }
    43: i := succ(maxint); { D.38 integer overflow }
    44: c := pred(chr(0)); { D.39 value -1 is out of range 0..255 }
    45: write(eof(f)); { D.40 the file is not open }
    46: write(eoln(t)); { D.41 the file is not open }
    47: begin rewrite(t); reset(t); write(eoln(t)) end; { D.42 reading past the end }
    48: i := never; { D.43 the variable has no value }
    49: x := 1 / x; { D.44 division by zero }
    50: i := 1 div (i - 10); { D.45 division by zero }
    51: i := 1 mod (-i); { D.46 `mod` by a number that is not positive }
    52: i := maxint + i; { D.47 integer overflow }
    53: i := -maxint - i; { D.47 integer overflow }
    54: i := maxint * i; { D.47 integer overflow }
    55: write(positive(0)); { D.48 the function has set no result }
    56: d := i; { D.49 value 10 is out of range 0..9 }
    57: s := [1..i]; { D.50 a member of the set is out of range }
    58: case i of 1: end; { D.51 no arm of the `case` }
    59: for d := i downto 0 do ; { D.52 value 10 is out of range 0..9 }
    60: for d := 0 to i do ; { D.53 value 10 is out of range 0..9 }
    61: begin rewrite(t); write(t, '- 1'); reset(t); read(t, i) end; { D.54 invalid number }
    62: begin rewrite(t); write(t, i); reset(t); read(t, d) end; { D.55 value 10 is out of range }
    63: begin rewrite(t); write(t, '1.e'); reset(t); read(t, x) end; { D.56 invalid number }
    64: begin rewrite(f); reset(f); read(f, d) end; { D.57 reading past the end }
    65: write(1:i - 10); { D.58 width 0 is out of range }
    66: write(x:1:0); { D.58 width 0 is out of range }
    67: takearray(wide); { D.59 value 10 is out of range 0..9 }
    68: begin r.kind := line; r.length := 1; r.kind := box; r.filled := true; c := r.ink end; { D.43 the variable has no value }
    69: with r do begin kind := line; length := 1; kind := dot; kind := line; i := length end; { D.43 the variable has no value }
    70: with r do begin kind := box; side := 1; write(filled) end; { D.43 the variable has no value }
    71: begin r.kind := line; reshape(r.length) end; { D.2 the field is not in the active variant }
    72: begin new(p); q := p; write(q^.kind = dot) end; { D.43 the variable has no value }
    73: begin new(p); with p^ do dispose(p) end; { D.5 the variable was disposed of while }
    74: begin new(p); discard(p^) end; { D.5 the variable was disposed of while }
    75: begin rewrite(f); f^ := 1; advance(f^) end; { D.6 the file was changed while }
    76: begin rewrite(h); with h^ do reset(h) end; { D.6 the file was changed while }
    77: begin rewrite(t); write(t, 'ab'); reset(t); skip(t^) end; { D.6 the file was changed while }
    78: begin new(p, box, true); with p^ do filled := false end; { D.19 the variant that `new` named }
    79: begin new(p, line); p^.kind := dot end; { D.19 the variant that `new` named }
    80: begin row[1] := 1; pack(row, 1, tight) end; { D.27 the variable has no value }
    81: begin tight[2] := 1; unpack(tight, row, 1) end; { D.30 the variable has no value }
    82: x := sqr(x + 1e200); { D.32 real overflow }
    83: x := exp(x + 1000); { D.47 real overflow }
    84: x := (x + 1e200) * 1e200; { D.47 real overflow }
    85: begin row[1] := 1; x := row[2] end; { D.43 the variable has no value }
    86: begin for d := 1 to 2 do ; i := d end; { D.43 the variable has no value }
    87: q^.kind := dot; { D.4 the variable has no value }
    88: takedigit(d); { D.43 the variable has no value }
    89: advance(d); { D.43 the variable has no value }
    90: write(blank[1]); { D.43 the variable has no value }
    91: write(void); { D.43 the variable has no value }
    92: begin rewrite(f); d := f^ end; { D.43 the buffer variable has no value }
    93: begin rewrite(t); reset(t); c := t^ end; { D.43 the buffer variable has no value }
    94: begin new(p); dispose(p); new(q); p^.kind := dot end { D.4 the variable has no value }
  end
end.
