{ Compiles a tiny language for a stack machine, lists the code and runs it.

    statement  = name "=" expression | "!" expression | "?" expression statement
               | "@" expression statement | "[" statement ... "]"
    expression = sum, or two of them around "<" or "#"; "?" is `if` and "@" is `while`. }
program Machine(input, output);
const codeSize = 200; stackSize = 50;
type
  opcode = (push, load, store, add, sub, mul, quo, rem, less, differ, jump, jumpIfZero, print, stop);
  instruction = packed record op: opcode; argument: integer end;
var
  code: array [0..codeSize] of instruction;
  next: 0..codeSize;
  ch: char;
  letters, digits: set of char;

procedure getChar;
begin
  repeat
    if eof then ch := '.' else read(ch)
  until ch > ' '
end;

procedure emit(o: opcode; a: integer);
begin
  with code[next] do begin op := o; argument := a end;
  next := succ(next)
end;

procedure expect(wanted: char);
begin
  if ch <> wanted then begin
    writeln('expected ', wanted, ', found ', ch);
    halt
  end;
  getChar
end;

procedure expression;
var relation: char;

  procedure sum;
  var sign: char;

    procedure term;
    var symbol: char;

      procedure factor;
      var n: integer;
      begin
        if ch in letters then begin emit(load, ord(ch)); getChar end
        else if ch in digits then begin
          n := 0;
          repeat n := n * 10 + ord(ch) - ord('0'); getChar until not (ch in digits);
          emit(push, n)
        end
        else begin expect('('); expression; expect(')') end
      end;

    begin
      factor;
      while ch in ['*', '/', '%'] do begin
        symbol := ch;
        getChar;
        factor;
        case symbol of '*': emit(mul, 0); '/': emit(quo, 0); '%': emit(rem, 0) end
      end
    end;

  begin
    term;
    while ch in ['+', '-'] do begin
      sign := ch;
      getChar;
      term;
      if sign = '+' then emit(add, 0) else emit(sub, 0)
    end
  end;

begin
  sum;
  if ch in ['<', '#'] then begin
    relation := ch;
    getChar;
    sum;
    if relation = '<' then emit(less, 0) else emit(differ, 0)
  end
end;

procedure statement;
var first: char; start, hole: integer;
begin
  first := ch;
  start := next;
  getChar;
  case first of
    'a'..'z': begin expect('='); expression; emit(store, ord(first)) end;
    '!': begin expression; emit(print, 0) end;
    '[': begin while not (ch in [']', '.']) do statement; expect(']') end;
    '?', '@': begin
      expression;
      hole := next;
      emit(jumpIfZero, 0);
      statement;
      if first = '@' then emit(jump, start);
      code[hole].argument := next
    end
  otherwise
    writeln('no statement starts with ', first);
    halt
  end
end;

procedure list;
var i: integer;
begin
  for i := 0 to next - 1 do
    with code[i] do begin
      write(i:3, ' ', op:11);
      if op in [load, store] then write(chr(argument):4)
      else if op in [push, jump, jumpIfZero] then write(argument:4)
      else write('':4);
      if i mod 4 = 3 then writeln('|') else write('|')
    end;
  writeln
end;

procedure run;
var
  stack: array [1..stackSize] of integer;
  memory: array ['a'..'z'] of integer;
  top, counter, steps, right: integer;
  current: instruction;
begin
  top := 0; counter := 0; steps := 0; right := 0;
  repeat
    current := code[counter];
    counter := counter + 1;
    steps := steps + 1;
    if current.op in [store..differ, jumpIfZero, print] then begin
      right := stack[top];
      top := top - 1
    end
    else if current.op <= load then top := top + 1;
    with current do
      case op of
        push: stack[top] := argument;
        load: stack[top] := memory[chr(argument)];
        store: memory[chr(argument)] := right;
        add: stack[top] := stack[top] + right;
        sub: stack[top] := stack[top] - right;
        mul: stack[top] := stack[top] * right;
        quo: stack[top] := stack[top] div right;
        rem: stack[top] := stack[top] mod right;
        less: stack[top] := ord(stack[top] < right);
        differ: stack[top] := ord(stack[top] <> right);
        jump: counter := argument;
        jumpIfZero: if right = 0 then counter := argument;
        print: write(right, ' ');
        stop: writeln('in ', steps, ' steps')
      end
  until current.op = stop
end;

begin
  letters := ['a'..'z']; digits := ['0'..'9'];
  next := 0;
  getChar;
  statement;
  emit(stop, 0);
  list;
  run
end.
