{ What runs before the program, and after it. }

procedure open_standard(var f: handle; descriptor: integer);
begin
  prepare(f, 0);
  f^.is_named := true;
  f^.descriptor := descriptor;
  { Like a terminal, standard error shows each line at once. }
  f^.is_terminal := (descriptor = 2) or (descriptor >= 0) and os_is_terminal(descriptor);
  if descriptor = 0 then f^.mode := reading else begin f^.mode := writing; f^.room := buffer_size end
end;

procedure finish;
const plain_colours = #27'[0m';
var f: handle;
begin
  set_keyboard(false, true);
  if has_colours and handle(output)^.is_terminal then write(plain_colours);
  f := last_file;
  while f <> nil do begin drain(f); f := f^.earlier end
end;

procedure leave;
begin finish; stop(exitcode) end;

procedure open_standard_files;
begin
  open_standard(input, 0);
  open_standard(output, 1);
  open_standard(stderr, 2);
  open_standard(notepad, -1)
end;

begin
  open_standard_files
end.
