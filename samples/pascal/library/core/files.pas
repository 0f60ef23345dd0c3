{ Opening and closing files, and the components of those that are not text, which have no buffer.
  A file variable is nil until its first use. One that gets no name is a scratch file. }

const buffer_size = 8192;

type
  file_mode = (closed, reading, writing);
  handle = ^file_state;
  file_state = record
    block: header;
    { Text that is still to be read, or to be written. `limit` and `room` are 0 in the other modes. }
    next, limit, used, room: integer;
    mode: file_mode;
    { It is -1 if there is none. }
    descriptor: integer;
    { An empty name stands for the standard input or output. }
    is_named: boolean;
    name: string;
    is_terminal: boolean;
    { Whether the text written so far, but for the buffer, ends in the middle of a line. }
    is_in_line: boolean;
    { The buffer variable, and its size, which is 0 for text. }
    component: pointer;
    size: integer;
    { Whether the buffer variable holds what was last read, or has been set since `put`. }
    is_fetched, is_set: boolean;
    { In ISO Pascal, it grows with each change to the file that `next` and `used` do not show. }
    progress: integer;
    earlier: handle;
    buffer: array [0..buffer_size - 1] of char
  end;

var
  input, output, stderr: text;
  last_file: handle;
  { The checker sets it around a call for which `ioresult` is to report a failure. }
  is_lenient: boolean;

procedure complain(status: integer; const message: array of char);
begin
  if not is_lenient then fail(status, message) else if inoutres = 0 then inoutres := status
end;

{ Reports what a primitive gave for a named file. }
function succeeds(outcome: integer; const name: string): boolean;
begin
  if outcome = -2 then complain(2, 'there is no file `' + name + '`')
  else if outcome < 0 then complain(5, 'cannot use the file `' + name + '`');
  result := outcome >= 0
end;

function is_open(f: handle): boolean;
begin
  result := (f <> nil) and (f^.mode <> closed);
  if not result then complain(103, 'the file is not open')
end;

{ Free Pascal reads and writes components in either mode. }
function is_ready(f: handle; mode: file_mode): boolean;
begin
  if not is_open(f) then exit(false)
  else if (f^.mode = mode) or (f^.size > 0) and not iso then exit(true)
  else if mode = reading then complain(104, 'the file is not open for reading')
  else complain(105, 'the file is not open for writing');
  result := false
end;

{ A negative size is one that is not known yet. }
procedure prepare(var f: handle; size: integer);
begin
  if f = nil then begin
    f := allocate(sizeof(file_state));
    f^.block.references := 1;
    f^.descriptor := -1;
    f^.earlier := last_file;
    last_file := f
  end;
  { An untyped file can be opened again with another size. }
  if (size >= 0) and ((f^.component = nil) or (size <> f^.size)) then begin
    if f^.component <> nil then deallocate(f^.component^, f^.size + 1);
    f^.component := allocate(size + 1);
    f^.size := size
  end
end;

procedure write_bytes(f: handle; source: pointer; count: integer);
var done: integer;
begin
  while count > 0 do begin
    done := os_write(f^.descriptor, source^, count);
    if done <= 0 then begin complain(101, 'cannot write the output'); exit end;
    inc(source, done);
    count -= done
  end
end;

{ A scratch file keeps its contents. }
procedure shut(f: handle);
begin
  drain(f);
  with f^ do begin
    if is_named and (descriptor > 2) then begin os_close(descriptor); descriptor := -1 end;
    mode := closed;
    if iso then progress += next + 1;
    next := 0;
    limit := 0;
    room := 0;
    is_in_line := false;
    is_fetched := false;
    is_set := false
  end
end;

procedure discard_file(f: handle);
var link: ^handle;
begin
  f^.is_named := true;
  shut(f);
  link := @last_file;
  while link^ <> f do link := @link^^.earlier;
  link^ := f^.earlier;
  if f^.component <> nil then deallocate(f^.component^, f^.size + 1);
  dispose(f)
end;

procedure start(f: handle; wanted: file_mode; why: purpose);
begin
  with f^ do begin
    if is_named and (name = '') and (mode = wanted) then exit;
    shut(f);
    if is_named and (name = '') then descriptor := ord(wanted = writing)
    else if is_named then begin
      descriptor := os_open(name, why);
      if (descriptor < 0) and (why = to_update) then descriptor := os_open(name, to_read);
      if not succeeds(descriptor, name) then exit
    end else if descriptor >= 0 then begin
      if why = to_create then os_cut(descriptor, 0);
      if why = to_append then os_seek(descriptor, 0, from_end) else os_seek(descriptor, 0, from_start)
    end else if why = to_create then begin
      descriptor := os_scratch;
      if not succeeds(descriptor, 'scratch') then exit
    end else begin
      complain(102, 'the file has no name, and has never been written');
      exit
    end;
    mode := wanted;
    is_terminal := (descriptor <= 2) and os_is_terminal(descriptor);
    if (wanted = writing) and (size = 0) then room := buffer_size
  end
end;

procedure start_reading(var f: handle; size: integer);
begin
  prepare(f, size);
  if (size = 0) or iso then start(f, reading, to_read) else start(f, reading, to_update)
end;

procedure start_writing(var f: handle; size: integer);
begin prepare(f, size); start(f, writing, to_create) end;

procedure name_file(var f: handle; const name: string);
begin
  prepare(f, -1);
  f^.is_named := true;
  shut(f);
  f^.name := name
end;

procedure bind_to_argument(var f: handle; position: integer);
begin if position <= paramcount then name_file(f, paramstr(position)) end;

{ Reads `count` bytes, or as many as are left, and gives their number. }
function read_bytes(f: handle; target: pointer; count: integer): integer;
var more: integer;
begin
  result := 0;
  while result < count do begin
    more := os_read(f^.descriptor, pointer(target + result)^, count - result);
    if more <= 0 then break;
    result += more
  end
end;

{ Whether there is a next component, which is then in the buffer variable. }
function fetch(f: handle): boolean;
begin
  with f^ do begin
    if not is_fetched then is_fetched := read_bytes(f, component, size) = size;
    result := is_fetched
  end
end;

{ Puts the system's position in the file back where the program takes it to be. }
procedure unfetch(f: handle);
begin
  if f^.is_fetched then os_seek(f^.descriptor, -f^.size, from_here);
  f^.is_fetched := false
end;

function buffer_variable(var f: handle; size: integer): pointer;
begin
  prepare(f, size);
  result := f^.component;
  if f^.mode <> reading then f^.is_set := true
  else if size > 0 then fetch(f)
  else if peek(f) in [-1, 10, 13] then char(result^) := ' '
  else result := @f^.buffer[f^.next]
end;

procedure complain_of_buffer;
begin fail(201, 'the buffer variable has no value') end;

{ The buffer variable, where ISO Pascal reads it. }
function buffer_value(var f: handle; size: integer): pointer;
begin
  prepare(f, size);
  if not f^.is_set and ((f^.mode <> reading) or at_end(f)) then complain_of_buffer;
  result := buffer_variable(f, size)
end;

function progress_of(f: handle): integer;
begin result := f^.progress + f^.next + f^.used end;

function take_component(var f: handle; size: integer): pointer;
begin
  prepare(f, size);
  if is_ready(f, reading) and not fetch(f) then complain_of_end;
  if iso then inc(f^.progress);
  f^.is_fetched := false;
  result := f^.component
end;

function room_for_component(var f: handle; size: integer): pointer;
begin
  prepare(f, size);
  unfetch(f);
  f^.is_set := true;
  result := f^.component
end;

procedure get_component(var f: handle);
begin
  if (f <> nil) and (f^.size > 0) then take_component(f, f^.size) else read_char(f)
end;

procedure put_component(f: handle);
begin
  if not is_ready(f, writing) then exit;
  if iso and not f^.is_set then complain_of_buffer;
  if iso then inc(f^.progress);
  f^.is_set := false;
  unfetch(f);
  if f^.size = 0 then put_char(f, char(f^.component^)) else write_bytes(f, f^.component, f^.size)
end;

function is_exhausted(f: handle): boolean;
begin
  if (f <> nil) and (f^.mode = writing) and (iso or (f^.size = 0)) then result := true
  else if (f <> nil) and (f^.size > 0) then result := not (is_ready(f, reading) and fetch(f))
  else result := peek(f) < 0
end;

function at_end(f: handle): boolean;
begin if (f <> nil) and (f^.next < f^.limit) then result := false else result := is_exhausted(f) end;

