{ Files with names: text, records changed in place, and failures under $I-. }
program NamedFiles;
type Account = record owner: string[12]; balance: real end;
var log: text; accounts: file of Account; a: Account; line: string; n, i: integer; x: real;

procedure Show(var f: text);
begin
  reset(f);
  while not eof(f) do begin readln(f, line); writeln('> ', line) end;
  close(f)
end;

begin
  assign(log, 'log.txt');
  {$I-} reset(log); {$I+}
  write(ioresult, ' '); writeln(ioresult);
  rewrite(log); writeln(log, 1, ' ', 2.5:0:1); write(log, 'no end'); close(log);
  append(log); writeln(log, ' yet'); flush(log); writeln(log, '  3 4  '); close(log);
  Show(log);
  reset(log); readln(log, n, x); readln(log);
  while not seekeoln(log) do begin read(log, i); n += i end;
  writeln(n, x:4:1, seekeof(log)); close(log);
  {$I-} writeln(log, 'closed'); n := ioresult; {$I+}
  writeln(n);
  rename(log, 'old.txt'); erase(log);

  assign(accounts, 'accounts.dat'); rewrite(accounts);
  for i := 1 to 4 do begin str(i, a.owner); a.balance := 10 * i; write(accounts, a) end;
  close(accounts);
  reset(accounts);
  while not eof(accounts) do begin
    read(accounts, a); a.balance += 0.5;
    seek(accounts, filepos(accounts) - 1); write(accounts, a)
  end;
  seek(accounts, 3); truncate(accounts); seek(accounts, filesize(accounts)); write(accounts, a, a);
  seek(accounts, 0);
  while not eof(accounts) do begin write(filepos(accounts), ':'); read(accounts, a); write(a.owner, a.balance:5:1, ' ') end;
  writeln(filesize(accounts)); close(accounts); erase(accounts);

  flush(output); assign(output, 'out.txt'); rewrite(output); writeln('redirected'); close(output);
  assign(output, ''); rewrite(output);
  assign(input, 'out.txt'); Show(input); erase(input)
end.
