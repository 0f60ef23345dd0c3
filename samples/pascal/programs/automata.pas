{ From a regular expression to a minimal automaton, which is then tried on words.

  A line that starts with "=" gives an expression over a, b, c and d, with "|", "*", "+", "?",
  "." and parentheses. Any other line is a word to match against the latest expression. }
program Automata(input, output);
const
  maxPosition = 63;
  maxState = 40;
  dead = 0;
type
  letter = 'a'..'d';
  letters = set of letter;
  position = 0..maxPosition;  { 0 stands for the end of the expression }
  positions = set of position;
  state = 0..maxState;
  form = (nothing, atom, sequence, choice, repetition);
  expression = ^node;
  node = record
    case kind: form of
      nothing: ();
      atom: (at: position);
      sequence, choice: (left, right: expression);
      repetition: (body: expression; optional, repeated: boolean)
  end;
  summary = record
    nullable: boolean;
    first, last: positions
  end;
  automaton = record
    size, start: state;
    next: array [state, letter] of state;
    accepting: set of state
  end;
var
  matches: array [position] of letters;
  follow: array [position] of positions;
  used: position;
  machine: automaton;
  ch: char;
  wellFormed: boolean;

procedure advance;
begin
  if eoln then ch := ';' else read(ch)
end;

{ ---- Parsing ---- }

function make(k: form): expression;
var e: expression;
begin
  new(e);
  e^.kind := k;
  make := e
end;

function join(k: form; a, b: expression): expression;
var e: expression;
begin
  e := make(k);
  e^.left := a;
  e^.right := b;
  join := e
end;

function alternatives: expression; forward;

function primary: expression;
var e: expression;
begin
  if ch = '(' then begin
    advance;
    e := alternatives;
    if ch <> ')' then wellFormed := false
  end else begin
    used := succ(used);
    if ch = '.' then matches[used] := ['a'..'d'] else matches[used] := [ch];
    follow[used] := [];
    e := make(atom);
    e^.at := used
  end;
  advance;
  primary := e
end;

function suffixed: expression;
var e, outer: expression;
begin
  e := primary;
  while ch in ['*', '+', '?'] do begin
    outer := make(repetition);
    with outer^ do begin
      body := e;
      optional := ch <> '+';
      repeated := ch <> '?'
    end;
    e := outer;
    advance
  end;
  suffixed := e
end;

function alternatives: expression;
var e: expression;
begin
  e := make(nothing);
  while ch in ['a'..'d', '.', '('] do e := join(sequence, e, suffixed);
  if ch = '|' then begin
    advance;
    e := join(choice, e, alternatives())
  end;
  alternatives := e
end;

{ ---- The positions that can follow each position ---- }

procedure link(from, onto: positions);
var p: position;
begin
  for p := 1 to used do
    if p in from then follow[p] := follow[p] + onto
end;

{ Frees the tree as it goes. }
function analyse(e: expression): summary;
var s, t: summary;
begin
  with e^, s do
    case kind of
      nothing: begin nullable := true; first := []; last := [] end;
      atom: begin nullable := false; first := [at]; last := first end;
      sequence: begin
        s := analyse(left);
        t := analyse(right);
        link(last, t.first);
        if nullable then first := first + t.first;
        if t.nullable then last := last + t.last else last := t.last;
        nullable := nullable and t.nullable
      end;
      choice: begin
        s := analyse(left);
        t := analyse(right);
        first := first + t.first;
        last := last + t.last;
        nullable := nullable or t.nullable
      end;
      repetition: begin
        s := analyse(body);
        if repeated then link(last, first);
        nullable := nullable or optional
      end
    end;
  dispose(e);
  analyse := s
end;

{ ---- The subset construction ---- }

procedure determinise(whole: summary; var m: automaton);
var
  members: array [state] of positions;
  current: integer;
  c: letter;

  function stateOf(wanted: positions): state;
  label 1;
  var s: state;
  begin
    for s := dead to m.size do
      if members[s] = wanted then begin
        stateOf := s;
        goto 1
      end;
    m.size := succ(m.size);
    members[m.size] := wanted;
    if 0 in wanted then m.accepting := m.accepting + [m.size];
    stateOf := m.size;
  1:
  end;

  function after(c: letter): positions;
  var p: position; reached: positions;
  begin
    reached := [];
    for p := 1 to used do
      if (p in members[current]) and (c in matches[p]) then reached := reached + follow[p];
    after := reached
  end;

begin
  link(whole.last, [0]);
  if whole.nullable then whole.first := whole.first + [0];
  m.size := dead;
  m.accepting := [];
  members[dead] := [];
  m.start := stateOf(whole.first);
  current := dead;
  while current <= m.size do begin
    for c := 'a' to 'd' do m.next[current, c] := stateOf(after(c));
    current := current + 1
  end
end;

{ ---- Minimisation: split groups of states until none splits ---- }

function minimal(m: automaton): automaton;
var
  group, finer: array [state] of state;
  small: automaton;
  s, t, before: state;
  c: letter;

  function alike(s, t: state): boolean;
  var c: letter; same: boolean;
  begin
    same := group[s] = group[t];
    for c := 'a' to 'd' do
      same := same and (group[m.next[s, c]] = group[m.next[t, c]]);
    alike := same
  end;

begin
  for s := dead to m.size do group[s] := ord(s in m.accepting);
  small.size := 1;
  repeat
    before := small.size;
    small.size := dead;
    finer[dead] := dead;
    for s := 1 to m.size do begin
      t := dead;
      while not alike(s, t) do t := succ(t);
      if t < s then finer[s] := finer[t]
      else begin
        small.size := succ(small.size);
        finer[s] := small.size
      end
    end;
    group := finer
  until small.size = before;
  small.start := group[m.start];
  small.accepting := [];
  for s := dead to m.size do begin
    if s in m.accepting then small.accepting := small.accepting + [group[s]];
    for c := 'a' to 'd' do small.next[group[s], c] := group[m.next[s, c]]
  end;
  minimal := small
end;

{ ---- Using it ---- }

procedure show(var m: automaton);
var s: state; c: letter;
begin
  for s := 1 to m.size do begin
    if s in m.accepting then write('*':3) else write('':3);
    write(s:2, ':');
    for c := 'a' to 'd' do
      if m.next[s, c] <> dead then write(c:2, '>', m.next[s, c]:1);
    writeln
  end
end;

procedure define;
var whole: summary;
begin
  used := 0;
  wellFormed := true;
  advance;
  whole := analyse(alternatives);
  if not wellFormed or (ch <> ';') then writeln('not an expression')
  else begin
    determinise(whole, machine);
    write(used:1, ' positions, ', machine.size:1, ' states, ');
    machine := minimal(machine);
    writeln(machine.size:1, ' needed');
    show(machine)
  end
end;

procedure match;
var s: state;
begin
  write('"');
  with machine do begin
    s := start;
    while ch <> ';' do begin
      write(ch);
      if ch in ['a'..'d'] then s := next[s, ch] else s := dead;
      advance
    end;
    writeln('" ', s in accepting)
  end
end;

begin
  while not eof do begin
    advance;
    if ch = '=' then define else match;
    readln
  end
end.
