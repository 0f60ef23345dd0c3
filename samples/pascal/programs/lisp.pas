{ A small Lisp: it reads expressions from the input, and prints their values. }
program Lisp(input, output);
const nameLength = 8;
type
  alfa = packed array [1..nameLength] of char;
  kind = (number, symbol, pair, closure, primitive);
  operation = (opAdd, opSub, opMul, opLess, opEq, opCar, opCdr, opCons, opNull, opAtom);
  value = ^cell;
  cell = record
    case tag: kind of
      number: (int: integer);
      symbol: (name: alfa; global, nextSymbol: value; bound: boolean);
      pair: (car, cdr: value);
      closure: (parameters, body, scope: value);
      primitive: (op: operation)
  end;
var
  ch: char;
  atEnd: boolean;
  symbols, quote, ifWord, lambda, define, letWord, truth: value;
  cells: integer;

procedure print(v: value); forward;

procedure fail(message: alfa; culprit: value);
begin
  write('error: ', message, ' ');
  print(culprit);
  writeln;
  halt
end;

function allocate(k: kind): value;
var v: value;
begin
  new(v);
  v^.tag := k;
  cells := cells + 1;
  allocate := v
end;

function cons(a, d: value): value;
var v: value;
begin
  v := allocate(pair);
  v^.car := a; v^.cdr := d;
  cons := v
end;

function makeNumber(n: integer): value;
var v: value;
begin
  v := allocate(number);
  v^.int := n;
  makeNumber := v
end;

function intern(text: alfa): value;
var v: value;
begin
  v := symbols;
  while (v <> nil) and (v^.name <> text) do v := v^.nextSymbol;
  if v = nil then begin
    v := allocate(symbol);
    with v^ do begin name := text; bound := false; nextSymbol := symbols end;
    symbols := v
  end;
  intern := v
end;

function has(v: value; k: kind): boolean;
begin
  has := (v <> nil) and (v^.tag = k)
end;

function first(v: value): value;
begin
  if not has(v, pair) then fail('no pair:', v);
  first := v^.car
end;

function rest(v: value): value;
begin
  if not has(v, pair) then fail('no pair:', v);
  rest := v^.cdr
end;

{ ---- Reading ---- }

procedure advance;
begin
  atEnd := eof;
  if atEnd then ch := ' '
  else if eoln then begin readln; ch := ' ' end
  else read(ch)
end;

procedure skipBlanks;
begin
  while not atEnd and (ch in [' ', ';']) do
    if ch = ';' then begin readln; advance end else advance
end;

function readValue: value;

  function readAtom: value;
  var text: alfa; length, n: integer; digits: boolean;
  begin
    text := '        '; length := 0; n := 0; digits := true;
    repeat
      if ch in ['0'..'9'] then n := 10 * n + ord(ch) - ord('0') else digits := false;
      if length < nameLength then begin length := length + 1; text[length] := ch end;
      advance
    until ch in [' ', '(', ')'];
    if digits then readAtom := makeNumber(n) else readAtom := intern(text)
  end;

  function readTail: value;
  var head: value;
  begin
    skipBlanks;
    if atEnd or (ch = ')') then begin
      advance;
      readTail := nil
    end else begin
      head := readValue();
      readTail := cons(head, readTail())
    end
  end;

begin
  skipBlanks;
  case ch of
    '(': begin advance; readValue := readTail end;
    '''': begin advance; readValue := cons(quote, cons(readValue(), nil)) end
  else
    readValue := readAtom
  end
end;

{ ---- Printing ---- }

procedure print(v: value);
var i: integer;
begin
  if v = nil then write('()')
  else with v^ do
    case tag of
      number: write(int:1);
      symbol: for i := 1 to nameLength do if name[i] <> ' ' then write(name[i]);
      closure, primitive: write('<', tag, '>');
      pair: begin
        write('(');
        print(car);
        v := cdr;
        while has(v, pair) do begin write(' '); print(v^.car); v := v^.cdr end;
        if v <> nil then begin write(' . '); print(v) end;
        write(')')
      end
    end
end;

{ ---- Evaluation ---- }

function applyPrimitive(op: operation; arguments: value): value;
var a, b: value;

  function test(holds: boolean): value;
  begin
    if holds then test := truth else test := nil
  end;

begin
  a := first(arguments);
  b := nil;
  if op in [opAdd..opEq, opCons] then b := first(rest(arguments));
  if (op <= opLess) and not (has(a, number) and has(b, number)) then fail('numbers:', arguments);
  case op of
    opAdd: applyPrimitive := makeNumber(a^.int + b^.int);
    opSub: applyPrimitive := makeNumber(a^.int - b^.int);
    opMul: applyPrimitive := makeNumber(a^.int * b^.int);
    opLess: applyPrimitive := test(a^.int < b^.int);
    opEq: applyPrimitive := test((a = b) or has(a, number) and has(b, number) and (a^.int = b^.int));
    opCar: applyPrimitive := first(a);
    opCdr: applyPrimitive := rest(a);
    opCons: applyPrimitive := cons(a, b);
    opNull: applyPrimitive := test(a = nil);
    opAtom: applyPrimitive := test(not has(a, pair))
  end
end;

function eval(form, env: value): value;
label 1;
var head, arguments, names, v: value;

  function lookUp: value;
  var e: value;
  begin
    e := env;
    while (e <> nil) and (e^.car^.car <> form) do e := e^.cdr;
    if e <> nil then lookUp := e^.car^.cdr
    else if form^.bound then lookUp := form^.global
    else fail('unbound:', form)
  end;

  function evalAll(list: value): value;
  var head: value;
  begin
    if list = nil then evalAll := nil
    else begin
      head := eval(first(list), env);
      evalAll := cons(head, evalAll(rest(list)))
    end
  end;

begin
1: { a call in tail position comes back here }
  if has(form, symbol) then eval := lookUp
  else if not has(form, pair) then eval := form
  else begin
    head := form^.car;
    arguments := form^.cdr;
    if head = quote then eval := first(arguments)
    else if head = ifWord then begin
      if eval(first(arguments), env) = nil then arguments := rest(arguments);
      form := first(rest(arguments));
      goto 1
    end
    else if head = lambda then begin
      v := allocate(closure);
      with v^ do begin parameters := first(arguments); body := first(rest(arguments)); scope := env end;
      eval := v
    end
    else if head = define then begin
      v := eval(first(rest(arguments)), env);
      with first(arguments)^ do begin global := v; bound := true end;
      eval := first(arguments)
    end
    else if head = letWord then begin
      v := eval(first(rest(arguments)), env);
      env := cons(cons(first(arguments), v), env);
      form := first(rest(rest(arguments)));
      goto 1
    end
    else begin
      v := eval(head, env);
      arguments := evalAll(arguments);
      if has(v, primitive) then eval := applyPrimitive(v^.op, arguments)
      else if not has(v, closure) then fail('no call:', v)
      else begin
        env := v^.scope;
        names := v^.parameters;
        while names <> nil do begin
          env := cons(cons(first(names), first(arguments)), env);
          names := rest(names);
          arguments := rest(arguments)
        end;
        form := v^.body;
        goto 1
      end
    end
  end
end;

procedure install(text: alfa; which: operation);
var v: value;
begin
  v := allocate(primitive);
  v^.op := which;
  with intern(text)^ do begin global := v; bound := true end
end;

begin
  symbols := nil; cells := 0;
  quote := intern('quote   '); ifWord := intern('if      '); lambda := intern('lambda  ');
  define := intern('define  '); letWord := intern('let     '); truth := intern('t       ');
  install('+       ', opAdd); install('-       ', opSub); install('*       ', opMul);
  install('<       ', opLess); install('=       ', opEq); install('car     ', opCar);
  install('cdr     ', opCdr); install('cons    ', opCons); install('null?   ', opNull);
  install('atom?   ', opAtom);
  advance;
  skipBlanks;
  while not atEnd do begin
    print(eval(readValue, nil));
    writeln('   ; ', cells, ' cells');
    skipBlanks
  end
end.
