{ What follows the dot in `s.length` or `n.tostring`: see check/methods.rs. Positions count from 0. }

function method_tostring(n: integer): string; begin result := inttostr(n) end;
function method_tostring(x: real): string; begin result := floattostr(x) end;
function method_tointeger(const s: string): integer; begin result := strtoint(s) end;
function method_todouble(const s: string): real; begin result := strtofloat(s) end;
function method_length(const s: string): integer; begin result := length(s) end;
function method_isempty(const s: string): boolean; begin result := s = '' end;
function method_toupper(const s: string): string; begin result := upcase(s) end;
function method_tolower(const s: string): string; begin result := lowercase(s) end;
function method_trim(const s: string): string; begin result := trim(s) end;
function method_contains(const s, part: string): boolean; begin result := pos(part, s) > 0 end;
function method_indexof(const s, part: string; start: integer = 0): integer; begin result := pos(part, s, start + 1) - 1 end;
function method_startswith(const s, part: string): boolean; begin result := copy(s, 1, length(part)) = part end;
function method_endswith(const s, part: string): boolean; begin result := rightstr(s, length(part)) = part end;
function method_replace(const s, old, new: string): string; begin result := replaced(s, s, old, new, true) end;
function method_substring(const s: string; start: integer; count: integer = maxint): string; begin result := copy(s, start + 1, count) end;
function method_split(const s: string; const delimiters: array of char): tstringarray; begin result := split_at(s, delimiters) end;

