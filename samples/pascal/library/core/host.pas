{ The primitives, which runtime.c and interpret/host.rs each provide. One that can fail gives a
  negative number: -2 for a missing file, and else -5. }

type purpose = (to_read, to_update, to_create, to_append); seek_origin = (from_start, from_here, from_end);

{ A new block is all zero. }
function allocate(size: integer): pointer; external;
procedure deallocate(var block; size: integer); external;
procedure fill(var target; count, value: integer); external;
{ Less than zero if a comes first, and zero if they are equal. }
function compare(const a, b: array of char): integer; external;

procedure stop(status: integer); external;
procedure fail(status: integer; const message: array of char); external;

{ Stores so many significant digits, and gives the power of ten of the first. }
function round_to_digits(x: real; count: integer; var digits): integer; external;
function nearest_real(const text; length: integer): real; external;
function raise_to(base, exponent: real): real; external;
function angle_of(y, x: real): real; external;
function decimal_log(x: real): real; external;
function binary_log(x: real): real; external;

function os_open(const name: array of char; why: purpose): integer; external;
{ A new file without a name. }
function os_scratch: integer; external;
function os_remove(const name: array of char): integer; external;
function os_rename(const old, new: array of char): integer; external;
function os_read(descriptor: integer; var target; count: integer): integer; external;
function os_write(descriptor: integer; const source; count: integer): integer; external;
function os_seek(descriptor, offset: integer; origin: seek_origin): integer; external;
function os_cut(descriptor, size: integer): integer; external;
procedure os_close(descriptor: integer); external;

function os_is_terminal(descriptor: integer): boolean; external;
{ Whether the terminal gives single keys or lines, and whether reading waits for one. }
procedure os_keyboard(by_keys, waits: boolean); external;
procedure os_sleep(milliseconds: integer); external;
{ Microseconds since 1970. }
function os_clock: integer; external;
{ Stores what fits of a word of the command, and gives its length, or -1 if there is none. }
function os_argument(position: integer; var target; room: integer): integer; external;

