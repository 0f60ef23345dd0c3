{ A compiler for a subset of Pascal, and an interpreter for the code that it makes.

  The input is a program, and after its last line the data that the program reads. The subset has
  constants, integers, booleans, characters, arrays and records; nested procedures and functions
  with value and variable parameters; and every statement but goto and with. A program is compiled
  in one pass, by recursive descent, for a stack machine. The code goes through a scratch file. }
program subset(input, output);

label 99;

const
  namelength = 12;
  messagelength = 24;
  linelength = 120;
  maxlevel = 10;
  maxcode = 4000;
  maxtext = 2000;
  maxcases = 64;
  stacksize = 20000;
  { A frame starts with the result, the static link, the dynamic link and the return address. }
  staticlink = 1;
  dynamiclink = 2;
  returnaddress = 3;
  frameheader = 4;

type
  alfa = packed array [1..namelength] of char;
  message = packed array [1..messagelength] of char;

  symbol = (
    andsy, arraysy, beginsy, casesy, constsy, divsy, dosy, downtosy, elsesy, endsy, forsy,
    functionsy, ifsy, modsy, notsy, ofsy, orsy, proceduresy, programsy, recordsy, repeatsy,
    thensy, tosy, typesy, untilsy, varsy, whilesy,
    namesy, numbersy, charsy, stringsy,
    plussy, minussy, timessy,
    equalsy, unequalsy, lesssy, atmostsy, greatersy, atleastsy,
    leftparensy, rightparensy, leftbracketsy, rightbracketsy,
    commasy, semicolonsy, colonsy, dotsy, rangesy, becomessy);
  keyword = andsy..whilesy;
  symbols = set of symbol;

  typeptr = ^typeentry;
  nameptr = ^nameentry;

  form = (simpleform, arrayform, recordform);
  typeentry = record
    size: integer;
    case shape: form of
      simpleform: ();
      arrayform: (index, element: typeptr; low, high: integer);
      recordform: (fields: nameptr)
  end;

  builtin = (
    readproc, readlnproc, writeproc, writelnproc,
    absfunc, sqrfunc, oddfunc, ordfunc, chrfunc, succfunc, predfunc, eoffunc, eolnfunc);
  category = (constclass, typeclass, varclass, fieldclass, routineclass, builtinclass);
  level = 0..maxlevel;

  { The names of a scope form a binary tree, and the parameters of a routine also a list. }
  nameentry = record
    spelling: alfa;
    left, right, next: nameptr;
    typ: typeptr;
    depth: level;
    case kind: category of
      constclass: (value: integer);
      typeclass: ();
      varclass: (address: integer; isreference: boolean);
      fieldclass: (offset: integer);
      routineclass: (entry, argumentsize: integer; parameters: nameptr; isopen: boolean);
      builtinclass: (which: builtin)
  end;

  operation = (
    pushop, addressop, loadop, storeop, loadblockop, copyop, indexop, offsetop,
    negateop, notop, absop, sqrop, oddop, checkop,
    addop, subtractop, multiplyop, divideop, moduloop, andop, orop,
    equalop, unequalop, lessop, atmostop, greaterop, atleastop,
    jumpop, jumpfalseop, jumpequalop, nocaseop,
    forstartop, fornextop,
    markop, callop, enterop, returnop,
    readintop, readcharop, readlineop, eofop, eolnop,
    writeintop, writeboolop, writecharop, writetextop, writelineop,
    stopop);
  instruction = record
    op: operation;
    a, b, c: integer;
    sourceline: integer
  end;
  codeindex = 0..maxcode;

var
  { The scanner. }
  line: array [1..linelength] of char;
  lineend, column, linenumber: integer;
  ch: char;
  sy: symbol;
  name: alfa;
  number, textstart, textlength: integer;
  keywords: array [keyword] of alfa;
  letters, digits: set of char;

  { The tables. }
  scopes: array [level] of nameptr;
  top: level;
  inttype, booltype, chartype: typeptr;

  { What the compiler makes. }
  code: array [codeindex] of instruction;
  here: codeindex;
  texts: packed array [1..maxtext] of char;
  textsused: 0..maxtext;
  codefile: file of instruction;

{ ------------------------------------------ Errors ------------------------------------------ }

procedure writetrimmed(s: message);
var length, i: integer;
begin
  length := 0;
  for i := 1 to messagelength do
    if s[i] <> ' ' then length := i;
  for i := 1 to length do write(s[i])
end;

{ The first error ends the compilation. }
procedure error(what: message);
var i: integer;
begin
  write(linenumber:4, ' ');
  for i := 1 to lineend - 1 do write(line[i]);
  writeln;
  write('^':column + 4, ' ');
  writetrimmed(what);
  writeln;
  goto 99
end;

{ ---------------------------------------- The scanner --------------------------------------- }

procedure nextchar;
var waslast: boolean;
begin
  if column = lineend then begin
    if eof then error('the program is cut short');
    linenumber := linenumber + 1;
    lineend := 0;
    column := 0;
    repeat
      if lineend = linelength then error('this line is too long   ');
      lineend := lineend + 1;
      waslast := eoln;
      read(line[lineend])
    until waslast
  end;
  column := column + 1;
  ch := line[column]
end;

procedure nextsymbol;

  procedure skipblanks;
  begin
    while ch in [' ', '{'] do begin
      if ch = '{' then
        repeat nextchar until ch = '}';
      nextchar
    end
  end;

  procedure scanword;
  var
    spelled: array [1..namelength] of char;
    length, i: integer;
    k: keyword;
  begin
    for i := 1 to namelength do spelled[i] := ' ';
    length := 0;
    while ch in letters + digits do begin
      if ch in ['A'..'Z'] then ch := chr(ord(ch) - ord('A') + ord('a'));
      if length < namelength then begin
        length := length + 1;
        spelled[length] := ch
      end;
      nextchar
    end;
    pack(spelled, 1, name);
    sy := namesy;
    for k := andsy to whilesy do
      if keywords[k] = name then sy := k
  end;

  procedure scannumber;
  var digit: 0..9;
  begin
    sy := numbersy;
    number := 0;
    while ch in digits do begin
      digit := ord(ch) - ord('0');
      if number > (maxint - digit) div 10 then error('this number is too large');
      number := 10 * number + digit;
      nextchar
    end
  end;

  procedure scanstring;
  var isclosed: boolean;
  begin
    textstart := textsused + 1;
    repeat
      nextchar;
      if column = lineend then error('the string is not closed');
      isclosed := false;
      if ch = '''' then begin
        nextchar;
        isclosed := ch <> ''''
      end;
      if not isclosed then begin
        if textsused = maxtext then error('there is too much text  ');
        textsused := textsused + 1;
        texts[textsused] := ch
      end
    until isclosed;
    textlength := textsused - textstart + 1;
    if textlength <> 1 then sy := stringsy
    else begin
      sy := charsy;
      number := ord(texts[textsused]);
      textsused := textsused - 1
    end
  end;

  procedure single(s: symbol);
  begin
    sy := s;
    nextchar
  end;

  { Makes the symbol a longer one if this character follows. }
  procedure extend(c: char; s: symbol);
  begin
    if ch = c then single(s)
  end;

begin
  skipblanks;
  if ch in letters then scanword
  else if ch in digits then scannumber
  else if ch = '''' then scanstring
  else if not (ch in ['+', '-', '*', '=', '<', '>', '(', ')', '[', ']', ',', ';', ':', '.']) then
    error('a strange character     ')
  else
    case ch of
      '+': single(plussy);
      '-': single(minussy);
      '*': single(timessy);
      '=': single(equalsy);
      '(': single(leftparensy);
      ')': single(rightparensy);
      '[': single(leftbracketsy);
      ']': single(rightbracketsy);
      ',': single(commasy);
      ';': single(semicolonsy);
      ':': begin single(colonsy); extend('=', becomessy) end;
      '.': begin single(dotsy); extend('.', rangesy) end;
      '>': begin single(greatersy); extend('=', atleastsy) end;
      '<': begin
        single(lesssy);
        if ch = '>' then single(unequalsy) else extend('=', atmostsy)
      end
    end
end;

function accept(s: symbol): boolean;
begin
  accept := sy = s;
  if sy = s then nextsymbol
end;

procedure expect(s: symbol);
begin
  if not accept(s) then
    if s = namesy then error('expected a name         ')
    else if s = semicolonsy then error('expected a semicolon    ')
    else if s <= whilesy then error('expected another keyword')
    else error('expected another symbol ')
end;

{ ---------------------------------------- The tables ---------------------------------------- }

function search(tree: nameptr; wanted: alfa): nameptr;
begin
  if tree = nil then search := nil
  else if wanted < tree^.spelling then search := search(tree^.left, wanted)
  else if wanted > tree^.spelling then search := search(tree^.right, wanted)
  else search := tree
end;

procedure insert(var tree: nameptr; item: nameptr);
begin
  if tree = nil then tree := item
  else if item^.spelling < tree^.spelling then insert(tree^.left, item)
  else if item^.spelling > tree^.spelling then insert(tree^.right, item)
  else error('a name is declared twice')
end;

function newname(var tree: nameptr; called: alfa; itsclass: category; itstype: typeptr): nameptr;
var item: nameptr;
begin
  new(item);
  with item^ do begin
    spelling := called;
    left := nil;
    right := nil;
    next := nil;
    typ := itstype;
    depth := top;
    kind := itsclass
  end;
  insert(tree, item);
  newname := item
end;

{ Declares the name that comes next. }
function declare(var tree: nameptr; itsclass: category): nameptr;
begin
  if sy = namesy then declare := newname(tree, name, itsclass, nil);
  expect(namesy)
end;

{ Gives the entry of the name that comes next. }
function lookup: nameptr;
var found: nameptr; scope: integer;
begin
  if sy <> namesy then expect(namesy);
  scope := top;
  repeat
    found := search(scopes[scope], name);
    scope := scope - 1
  until (found <> nil) or (scope < 0);
  if found = nil then error('this is not declared    ');
  nextsymbol;
  lookup := found
end;

function newsimpletype: typeptr;
var made: typeptr;
begin
  new(made, simpleform);
  made^.shape := simpleform;
  made^.size := 1;
  newsimpletype := made
end;

procedure require(found, wanted: typeptr);
begin
  if found <> wanted then error('the types do not agree  ')
end;

procedure requiresimple(found: typeptr);
begin
  if found^.shape <> simpleform then error('expected a simple type  ')
end;

{ ------------------------------------------- Code ------------------------------------------- }

procedure emit3(what: operation; first, second, third: integer);
begin
  if here = maxcode then error('the program is too long ');
  with code[here] do begin
    op := what;
    a := first;
    b := second;
    c := third;
    sourceline := linenumber
  end;
  here := here + 1
end;

procedure emit1(what: operation; first: integer);
begin
  emit3(what, first, 0, 0)
end;

procedure emit(what: operation);
begin
  emit1(what, 0)
end;

{ A jump whose target is filled in later, by land. }
function leap(what: operation): codeindex;
begin
  leap := here;
  emit(what)
end;

procedure land(jump: codeindex);
begin
  code[jump].a := here
end;

{ ---------------------------------------- Expressions --------------------------------------- }

function expression: typeptr; forward;

procedure expressionof(wanted: typeptr);
begin
  require(expression, wanted)
end;

{ Leaves the address of a variable, or of a part of it, on the stack. }
function selectors(item: nameptr): typeptr;
var current: typeptr; field: nameptr;
begin
  if item^.kind <> varclass then error('expected a variable     ');
  emit3(addressop, top - item^.depth, item^.address, 0);
  if item^.isreference then emit(loadop);
  current := item^.typ;
  while sy in [leftbracketsy, dotsy] do
    if accept(dotsy) then begin
      if current^.shape <> recordform then error('this is not a record    ');
      field := search(current^.fields, name);
      if field = nil then error('there is no such field  ');
      expect(namesy);
      emit1(offsetop, field^.offset);
      current := field^.typ
    end else begin
      repeat
        nextsymbol;
        if current^.shape <> arrayform then error('this is not an array    ');
        with current^ do begin
          expressionof(index);
          emit3(indexop, low, high, element^.size)
        end;
        current := current^.element
      until sy <> commasy;
      expect(rightbracketsy)
    end;
  selectors := current
end;

procedure call(routine: nameptr);
var parameter: nameptr; before: symbol;
begin
  emit(markop);
  parameter := routine^.parameters;
  before := leftparensy;
  while parameter <> nil do begin
    expect(before);
    before := commasy;
    if parameter^.isreference then require(selectors(lookup), parameter^.typ)
    else begin
      expressionof(parameter^.typ);
      if parameter^.typ^.shape <> simpleform then emit1(loadblockop, parameter^.typ^.size)
    end;
    parameter := parameter^.next
  end;
  if before = commasy then expect(rightparensy);
  emit3(callop, routine^.entry, top - routine^.depth, routine^.argumentsize)
end;

function builtinfunction(which: builtin): typeptr;
var operand: typeptr;
begin
  if which < absfunc then error('this has no value       ');
  operand := nil;
  if which < eoffunc then begin
    expect(leftparensy);
    operand := expression;
    expect(rightparensy);
    if which in [ordfunc, succfunc, predfunc] then requiresimple(operand)
    else require(operand, inttype)
  end;
  builtinfunction := operand;
  case which of
    absfunc: emit(absop);
    sqrfunc: emit(sqrop);
    succfunc: emit1(offsetop, 1);
    predfunc: emit1(offsetop, -1);
    ordfunc: builtinfunction := inttype;
    chrfunc: begin emit3(checkop, 0, 255, 0); builtinfunction := chartype end;
    oddfunc: begin emit(oddop); builtinfunction := booltype end;
    eoffunc: begin emit(eofop); builtinfunction := booltype end;
    eolnfunc: begin emit(eolnop); builtinfunction := booltype end
  end
end;

{ The value of an array or of a record is its address. }
function factor: typeptr;
var item: nameptr; found: typeptr;
begin
  if sy in [numbersy, charsy] then begin
    emit1(pushop, number);
    if sy = numbersy then found := inttype else found := chartype;
    nextsymbol
  end else if accept(leftparensy) then begin
    found := expression;
    expect(rightparensy)
  end else if accept(notsy) then begin
    found := factor;
    require(found, booltype);
    emit(notop)
  end else begin
    item := lookup;
    found := item^.typ;
    case item^.kind of
      constclass: emit1(pushop, item^.value);
      builtinclass: found := builtinfunction(item^.which);
      routineclass:
        if found = nil then error('this has no value       ') else call(item);
      varclass, typeclass, fieldclass: begin
        found := selectors(item);
        if found^.shape = simpleform then emit(loadop)
      end
    end
  end;
  factor := found
end;

{ One level of operators, all of which group to the left. }
function chain(first: typeptr; operators: symbols; function operand: typeptr): typeptr;
var infix: symbol;
begin
  while sy in operators do begin
    infix := sy;
    if infix in [andsy, orsy] then require(first, booltype) else require(first, inttype);
    nextsymbol;
    require(operand, first);
    case infix of
      plussy: emit(addop);
      minussy: emit(subtractop);
      timessy: emit(multiplyop);
      divsy: emit(divideop);
      modsy: emit(moduloop);
      andsy: emit(andop);
      orsy: emit(orop)
    end
  end;
  chain := first
end;

function term: typeptr;
begin
  term := chain(factor, [timessy, divsy, modsy, andsy], factor)
end;

function sum: typeptr;
var sign: symbol; first: typeptr;
begin
  sign := sy;
  if sign in [plussy, minussy] then nextsymbol;
  first := term;
  if sign in [plussy, minussy] then require(first, inttype);
  if sign = minussy then emit(negateop);
  sum := chain(first, [plussy, minussy, orsy], term)
end;

function expression;
var first: typeptr; relation: symbol;
begin
  first := sum;
  expression := first;
  if sy in [equalsy..atleastsy] then begin
    relation := sy;
    nextsymbol;
    requiresimple(first);
    require(sum, first);
    case relation of
      equalsy: emit(equalop);
      unequalsy: emit(unequalop);
      lesssy: emit(lessop);
      atmostsy: emit(atmostop);
      greatersy: emit(greaterop);
      atleastsy: emit(atleastop)
    end;
    expression := booltype
  end
end;

procedure constant(var itsvalue: integer; var itstype: typeptr);
var isnegative: boolean; item: nameptr;
begin
  isnegative := accept(minussy);
  if sy in [numbersy, charsy] then begin
    itsvalue := number;
    if sy = numbersy then itstype := inttype else itstype := chartype;
    nextsymbol
  end else begin
    item := lookup;
    if item^.kind <> constclass then error('expected a constant     ');
    itsvalue := item^.value;
    itstype := item^.typ
  end;
  if isnegative then begin
    require(itstype, inttype);
    itsvalue := -itsvalue
  end
end;

{ ---------------------------------------- Statements ---------------------------------------- }

procedure statement;

  procedure sequence(closer: symbol);
  begin
    repeat statement until not accept(semicolonsy);
    expect(closer)
  end;

  procedure assignment(target: typeptr);
  begin
    expect(becomessy);
    expressionof(target);
    if target^.shape = simpleform then emit(storeop) else emit1(copyop, target^.size)
  end;

  procedure readitem;
  var target: typeptr;
  begin
    target := selectors(lookup);
    if target = chartype then emit(readcharop)
    else begin
      require(target, inttype);
      emit(readintop)
    end
  end;

  procedure writeitem;
  var found: typeptr;
  begin
    if sy = stringsy then begin
      emit3(writetextop, textstart, textlength, 0);
      nextsymbol
    end else begin
      found := expression;
      requiresimple(found);
      if accept(colonsy) then expressionof(inttype) else emit1(pushop, 0);
      if found = inttype then emit(writeintop)
      else if found = booltype then emit(writeboolop)
      else emit(writecharop)
    end
  end;

  procedure items(procedure item);
  begin
    if accept(leftparensy) then begin
      repeat item until not accept(commasy);
      expect(rightparensy)
    end
  end;

  procedure namedstatement;
  var item: nameptr;
  begin
    item := lookup;
    if item^.kind = builtinclass then begin
      if item^.which > writelnproc then error('expected a procedure    ');
      if item^.which < writeproc then items(readitem) else items(writeitem);
      if item^.which = readlnproc then emit(readlineop);
      if item^.which = writelnproc then emit(writelineop)
    end
    else if item^.kind <> routineclass then assignment(selectors(item))
    else if item^.typ = nil then call(item)
    else if not item^.isopen then error('not inside this function')
    else begin
      emit3(addressop, top - item^.depth - 1, 0, 0);
      assignment(item^.typ)
    end
  end;

  procedure ifstatement;
  var skip, leave: codeindex;
  begin
    expressionof(booltype);
    expect(thensy);
    skip := leap(jumpfalseop);
    statement;
    if accept(elsesy) then begin
      leave := leap(jumpop);
      land(skip);
      statement;
      land(leave)
    end
    else land(skip)
  end;

  procedure whilestatement;
  var start, leave: codeindex;
  begin
    start := here;
    expressionof(booltype);
    expect(dosy);
    leave := leap(jumpfalseop);
    statement;
    emit1(jumpop, start);
    land(leave)
  end;

  procedure repeatstatement;
  var start: codeindex;
  begin
    start := here;
    sequence(untilsy);
    expressionof(booltype);
    emit1(jumpfalseop, start)
  end;

  { The address of the variable and the last value stay on the stack while the loop runs. }
  procedure forstatement;
  var counter: typeptr; step: -1..1; start: codeindex;
  begin
    counter := selectors(lookup);
    requiresimple(counter);
    expect(becomessy);
    expressionof(counter);
    if accept(downtosy) then step := -1
    else begin
      expect(tosy);
      step := 1
    end;
    expressionof(counter);
    expect(dosy);
    start := here;
    emit3(forstartop, 0, step, 0);
    statement;
    emit3(fornextop, start + 1, step, 0);
    land(start)
  end;

  { The tests come after the arms, once all the labels are known. }
  procedure casestatement;
  var
    selector, found: typeptr;
    tests: codeindex;
    cases: array [1..maxcases] of record key: integer; start: codeindex end;
    exits: array [1..maxcases] of codeindex;
    casecount, exitcount, i: 0..maxcases;
  begin
    selector := expression;
    requiresimple(selector);
    expect(ofsy);
    tests := leap(jumpop);
    casecount := 0;
    exitcount := 0;
    repeat
      if sy <> endsy then begin
        repeat
          if casecount = maxcases then error('there are too many cases');
          casecount := casecount + 1;
          with cases[casecount] do begin
            constant(key, found);
            start := here;
            require(found, selector);
            for i := 1 to casecount - 1 do
              if cases[i].key = key then error('this case comes twice   ')
          end
        until not accept(commasy);
        expect(colonsy);
        statement;
        exitcount := exitcount + 1;
        exits[exitcount] := leap(jumpop)
      end
    until not accept(semicolonsy);
    expect(endsy);
    land(tests);
    for i := 1 to casecount do emit3(jumpequalop, cases[i].start, cases[i].key, 0);
    emit(nocaseop);
    for i := 1 to exitcount do land(exits[i])
  end;

begin
  if sy = namesy then namedstatement
  else if accept(beginsy) then sequence(endsy)
  else if accept(ifsy) then ifstatement
  else if accept(whilesy) then whilestatement
  else if accept(repeatsy) then repeatstatement
  else if accept(forsy) then forstatement
  else if accept(casesy) then casestatement
end;

{ --------------------------------------- Declarations --------------------------------------- }

function typename: typeptr;
var item: nameptr;
begin
  item := lookup;
  if item^.kind <> typeclass then error('expected a type         ');
  typename := item^.typ
end;

{ Declares a, b: T, from the address `used` on, and gives the list of the new names. }
function group(var tree: nameptr; itsclass: category; byreference: boolean; var used: integer;
  function itstype: typeptr): nameptr;
var first, item: nameptr; common: typeptr;
begin
  first := declare(tree, itsclass);
  item := first;
  while accept(commasy) do begin
    item^.next := declare(tree, itsclass);
    item := item^.next
  end;
  expect(colonsy);
  common := itstype;
  item := first;
  while item <> nil do begin
    with item^ do begin
      typ := common;
      if itsclass = fieldclass then offset := used
      else begin
        address := used;
        isreference := byreference
      end
    end;
    if byreference then used := used + 1 else used := used + common^.size;
    item := item^.next
  end;
  group := first
end;

function typedenoter: typeptr;

  function arraytype: typeptr;
  var made, other: typeptr;
  begin
    new(made, arrayform);
    with made^ do begin
      shape := arrayform;
      constant(low, index);
      expect(rangesy);
      constant(high, other);
      require(other, index);
      if low > high then error('the range is empty      ');
      if accept(commasy) then element := arraytype
      else begin
        expect(rightbracketsy);
        expect(ofsy);
        element := typedenoter
      end;
      if high - low >= stacksize then error('the array is too large  ');
      size := (high - low + 1) * element^.size
    end;
    arraytype := made
  end;

  function recordtype: typeptr;
  var made: typeptr; list: nameptr;
  begin
    new(made, recordform);
    with made^ do begin
      shape := recordform;
      size := 0;
      fields := nil;
      repeat
        if sy = namesy then list := group(fields, fieldclass, false, size, typedenoter)
      until not accept(semicolonsy)
    end;
    expect(endsy);
    recordtype := made
  end;

begin
  if accept(arraysy) then begin
    expect(leftbracketsy);
    typedenoter := arraytype
  end
  else if accept(recordsy) then typedenoter := recordtype
  else typedenoter := typename
end;

{ `used` is the size of the frame so far. The block starts with a jump over its routines. }
procedure block(used: integer);
var item: nameptr; start: codeindex;

  procedure routine(isfunction: boolean);
  var heading, last, added: nameptr; size: integer; byreference: boolean;
  begin
    heading := declare(scopes[top], routineclass);
    if top = maxlevel then error('this is nested too deep ');
    top := top + 1;
    scopes[top] := nil;
    size := frameheader;
    heading^.parameters := nil;
    last := nil;
    if accept(leftparensy) then begin
      repeat
        byreference := accept(varsy);
        added := group(scopes[top], varclass, byreference, size, typename);
        if last = nil then heading^.parameters := added else last^.next := added;
        last := added;
        while last^.next <> nil do last := last^.next
      until not accept(semicolonsy);
      expect(rightparensy)
    end;
    if isfunction then begin
      expect(colonsy);
      heading^.typ := typename;
      requiresimple(heading^.typ)
    end;
    expect(semicolonsy);
    with heading^ do begin
      argumentsize := size - frameheader;
      entry := here;
      isopen := true;
      block(size);
      isopen := false
    end;
    emit1(returnop, ord(isfunction));
    top := top - 1;
    expect(semicolonsy)
  end;

begin
  start := leap(jumpop);
  if accept(constsy) then
    repeat
      item := declare(scopes[top], constclass);
      expect(equalsy);
      constant(item^.value, item^.typ);
      expect(semicolonsy)
    until sy <> namesy;
  if accept(typesy) then
    repeat
      item := declare(scopes[top], typeclass);
      expect(equalsy);
      item^.typ := typedenoter;
      if item^.typ = nil then error('a type is made of itself');
      expect(semicolonsy)
    until sy <> namesy;
  if accept(varsy) then
    repeat
      item := group(scopes[top], varclass, false, used, typedenoter);
      expect(semicolonsy)
    until sy <> namesy;
  while sy in [proceduresy, functionsy] do
    if accept(functionsy) then routine(true)
    else begin
      nextsymbol;
      routine(false)
    end;
  land(start);
  emit1(enterop, used);
  if sy <> beginsy then expect(beginsy);
  statement
end;

procedure initialise;
var item: nameptr;

  procedure predefine(called: alfa; what: builtin);
  begin
    item := newname(scopes[0], called, builtinclass, nil);
    item^.which := what
  end;

  procedure defineconstant(called: alfa; itstype: typeptr; itsvalue: integer);
  begin
    item := newname(scopes[0], called, constclass, itstype);
    item^.value := itsvalue
  end;

  procedure definetype(called: alfa; var made: typeptr);
  begin
    made := newsimpletype;
    item := newname(scopes[0], called, typeclass, made)
  end;

begin
  keywords[andsy] := 'and         '; keywords[arraysy] := 'array       ';
  keywords[beginsy] := 'begin       '; keywords[casesy] := 'case        ';
  keywords[constsy] := 'const       '; keywords[divsy] := 'div         ';
  keywords[dosy] := 'do          '; keywords[downtosy] := 'downto      ';
  keywords[elsesy] := 'else        '; keywords[endsy] := 'end         ';
  keywords[forsy] := 'for         '; keywords[functionsy] := 'function    ';
  keywords[ifsy] := 'if          '; keywords[modsy] := 'mod         ';
  keywords[notsy] := 'not         '; keywords[ofsy] := 'of          ';
  keywords[orsy] := 'or          '; keywords[proceduresy] := 'procedure   ';
  keywords[programsy] := 'program     '; keywords[recordsy] := 'record      ';
  keywords[repeatsy] := 'repeat      '; keywords[thensy] := 'then        ';
  keywords[tosy] := 'to          '; keywords[typesy] := 'type        ';
  keywords[untilsy] := 'until       '; keywords[varsy] := 'var         ';
  keywords[whilesy] := 'while       ';
  letters := ['a'..'z', 'A'..'Z'];
  digits := ['0'..'9'];

  top := 0;
  scopes[0] := nil;
  definetype('integer     ', inttype);
  definetype('boolean     ', booltype);
  definetype('char        ', chartype);
  defineconstant('false       ', booltype, 0);
  defineconstant('true        ', booltype, 1);
  defineconstant('maxint      ', inttype, maxint);
  predefine('read        ', readproc);
  predefine('readln      ', readlnproc);
  predefine('write       ', writeproc);
  predefine('writeln     ', writelnproc);
  predefine('abs         ', absfunc);
  predefine('sqr         ', sqrfunc);
  predefine('odd         ', oddfunc);
  predefine('ord         ', ordfunc);
  predefine('chr         ', chrfunc);
  predefine('succ        ', succfunc);
  predefine('pred        ', predfunc);
  predefine('eof         ', eoffunc);
  predefine('eoln        ', eolnfunc);

  here := 0;
  textsused := 0;
  linenumber := 0;
  lineend := 0;
  column := 0;
  ch := ' '
end;

procedure compile;
var i: codeindex;
begin
  nextsymbol;
  expect(programsy);
  expect(namesy);
  if accept(leftparensy) then begin
    repeat expect(namesy) until not accept(commasy);
    expect(rightparensy)
  end;
  expect(semicolonsy);
  top := 1;
  scopes[1] := nil;
  block(frameheader);
  if sy <> dotsy then expect(dotsy);
  emit(stopop);
  rewrite(codefile);
  for i := 0 to here - 1 do write(codefile, code[i]);
  writeln(linenumber:1, ' lines, ', here:1, ' instructions')
end;

{ ---------------------------------------- The machine --------------------------------------- }

procedure interpret;
label 1;
var
  store: array [codeindex] of instruction;
  stack: array [0..stacksize] of integer;
  current: instruction;
  counter, frame, sp, steps: integer;

  procedure fault(what: message);
  begin
    write('line ', current.sourceline:1, ': ');
    writetrimmed(what);
    writeln;
    goto 1
  end;

  procedure grow(count: integer);
  begin
    if sp + count > stacksize then fault('the stack is full       ');
    sp := sp + count
  end;

  procedure push(n: integer);
  begin
    grow(1);
    stack[sp] := n
  end;

  function pop: integer;
  begin
    pop := stack[sp];
    sp := sp - 1
  end;

  function outerframe(distance: integer): integer;
  var found, i: integer;
  begin
    found := frame;
    for i := 1 to distance do found := stack[found + staticlink];
    outerframe := found
  end;

  procedure move(source, target, count: integer);
  var i: integer;
  begin
    for i := 0 to count - 1 do stack[target + i] := stack[source + i]
  end;

  procedure calculate;
  var x, y: integer;
  begin
    y := pop;
    x := stack[sp];
    if (current.op = divideop) and (y = 0) or (current.op = moduloop) and (y <= 0) then
      fault('a bad divisor           ');
    case current.op of
      addop: x := x + y;
      subtractop: x := x - y;
      multiplyop, andop: x := x * y;
      divideop: x := x div y;
      moduloop: x := x mod y;
      orop: x := ord(x + y > 0);
      equalop: x := ord(x = y);
      unequalop: x := ord(x <> y);
      lessop: x := ord(x < y);
      atmostop: x := ord(x <= y);
      greaterop: x := ord(x > y);
      atleastop: x := ord(x >= y)
    end;
    stack[sp] := x
  end;

  procedure readvalue;
  var c: char;
  begin
    if eof then fault('there is no more input  ');
    case current.op of
      readintop: read(stack[stack[sp]]);
      readcharop: begin read(c); stack[stack[sp]] := ord(c) end;
      readlineop: begin readln; grow(1) end
    end;
    sp := sp - 1
  end;

  { A width of 0 stands for none. }
  procedure writevalue;
  var width, n: integer;
  begin
    width := pop;
    n := pop;
    if (width < 1) and (current.op = writeboolop) then width := 5 - n;
    if width < 1 then width := 1;
    case current.op of
      writeintop: write(n:width);
      writeboolop: write(n = 1:width);
      writecharop: write(chr(n):width)
    end
  end;

  procedure step;
  var n, i: integer;
  begin
    with current do
      case op of
        pushop: push(a);
        addressop: push(outerframe(a) + b);
        loadop: stack[sp] := stack[stack[sp]];
        storeop: begin n := pop; i := pop; stack[i] := n end;
        loadblockop: begin n := pop; grow(a); move(n, sp - a + 1, a) end;
        copyop: begin n := pop; i := pop; move(n, i, a) end;
        offsetop: stack[sp] := stack[sp] + a;
        indexop: begin
          n := pop;
          if (n < a) or (n > b) then fault('an index is out of range');
          stack[sp] := stack[sp] + (n - a) * c
        end;
        checkop: if (stack[sp] < a) or (stack[sp] > b) then fault('a value is out of range ');
        negateop: stack[sp] := -stack[sp];
        notop: stack[sp] := 1 - stack[sp];
        absop: stack[sp] := abs(stack[sp]);
        sqrop: stack[sp] := sqr(stack[sp]);
        oddop: stack[sp] := ord(odd(stack[sp]));
        addop, subtractop, multiplyop, divideop, moduloop, andop, orop,
        equalop, unequalop, lessop, atmostop, greaterop, atleastop: calculate;
        jumpop: counter := a;
        jumpfalseop: if pop = 0 then counter := a;
        jumpequalop: if stack[sp] = b then begin sp := sp - 1; counter := a end;
        nocaseop: fault('no case has this value  ');
        forstartop: begin
          n := pop;
          i := pop;
          if (n - i) * b >= 0 then begin stack[stack[sp]] := i; push(n) end
          else begin sp := sp - 1; counter := a end
        end;
        fornextop: begin
          i := stack[sp - 1];
          if stack[i] = stack[sp] then sp := sp - 2
          else begin stack[i] := stack[i] + b; counter := a end
        end;
        markop: grow(frameheader);
        callop: begin
          n := sp - c - frameheader + 1;
          stack[n + staticlink] := outerframe(b);
          stack[n + dynamiclink] := frame;
          stack[n + returnaddress] := counter;
          frame := n;
          counter := a
        end;
        enterop: grow(frame + a - 1 - sp);
        returnop: begin
          sp := frame - 1 + a;
          counter := stack[frame + returnaddress];
          frame := stack[frame + dynamiclink]
        end;
        readintop, readcharop, readlineop: readvalue;
        eofop: push(ord(eof));
        eolnop: if eof then push(1) else push(ord(eoln));
        writeintop, writeboolop, writecharop: writevalue;
        writetextop: for i := a to a + b - 1 do write(texts[i]);
        writelineop: writeln;
        stopop: goto 1
      end
  end;

begin
  reset(codefile);
  counter := 0;
  while not eof(codefile) do begin
    store[counter] := codefile^;
    get(codefile);
    counter := counter + 1
  end;
  counter := 0;
  frame := 0;
  sp := -1;
  steps := 0;
  while true do begin
    current := store[counter];
    counter := counter + 1;
    steps := steps + 1;
    step
  end;
1: writeln(steps:1, ' steps')
end;

begin
  initialise;
  compile;
  interpret;
99:
end.
