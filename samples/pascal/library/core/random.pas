{ The Mersenne Twister (Matsumoto and Nishimura, 1998), so that a seed gives Free Pascal's numbers. }

var twister: record state: array [0..623] of longword; next: integer; seed: longword; is_seeded: boolean end;

function random_bits: integer;
var i, bits: integer;
begin
  with twister do begin
    if not is_seeded or (seed <> randseed) then begin
      state[0] := randseed;
      for i := 1 to 623 do state[i] := 1812433253 * (state[i - 1] xor state[i - 1] shr 30) + i;
      { Setting the same seed again must start again. }
      randseed := not randseed;
      seed := randseed;
      is_seeded := true;
      next := 0
    end;
    bits := state[next] and $80000000 or state[(next + 1) mod 624] and $7FFFFFFF;
    bits := state[(next + 397) mod 624] xor bits shr 1 xor (bits and 1) * $9908B0DF;
    state[next] := bits;
    next := (next + 1) mod 624
  end;
  bits := bits xor bits shr 11;
  bits := bits xor bits shl 7 and $9D2C5680;
  bits := bits xor bits shl 15 and $EFC60000;
  result := bits xor bits shr 18
end;

