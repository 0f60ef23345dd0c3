{ Reals as Free Pascal writes them: it takes 17 significant digits, and rounds *those*, half up. }

const double_digits = 17;

{ Significant digits, of which `point` are before the decimal point. }
type decimal = record digits: array [0..23] of char; count, point: integer end;

function bits_of(x: real): integer;
begin result := integer(x) end;

function is_finite(x: real): boolean;
begin result := bits_of(x) shr 52 and 2047 <> 2047 end;

function is_not_a_number(x: real): boolean;
begin result := not is_finite(x) and (bits_of(x) shl 12 <> 0) end;

function decimal_of(x: real; significant: integer): decimal;
begin
  result.count := clamped(significant, 1, double_digits);
  result.point := round_to_digits(abs(x), result.count, result.digits) + 1
end;

function rounded(number: decimal; kept: integer): decimal;
var goes_up: boolean; at: integer;
begin
  with number do
    if kept < 0 then count := 0
    else if kept < count then begin
      goes_up := digits[kept] >= '5';
      { 2.675 is stored as 2.6749999999999998, but rounds up as the half that it was meant to be. }
      if (digits[kept] = '4') and (count - kept > 3) and (digits[count - 2] >= '8') then begin
        goes_up := true;
        for at := kept + 1 to count - 3 do goes_up := goes_up and (digits[at] = '9')
      end;
      count := kept;
      if goes_up then begin
        while (count > 0) and (digits[count - 1] = '9') do dec(count);
        if count > 0 then inc(digits[count - 1]) else begin digits[0] := '1'; count := 1; inc(point) end
      end
    end;
  result := number
end;

procedure put_digits(f: handle; var number: decimal; first, limit: integer);
begin
  for first := first to limit - 1 do
    if (first >= 0) and (first < number.count) then put_char(f, number.digits[first]) else put_char(f, '0')
end;

{ The standard gives no sign to what is written as zero. }
function shows_minus(x: real; var number: decimal): boolean;
begin result := (bits_of(x) < 0) and not (iso and ((number.count = 0) or (number.digits[0] = '0'))) end;

{ Says whether it was written: Free Pascal gives a very long number an exponent. }
function write_fixed(f: handle; x: real; number: decimal; width, decimals: integer): boolean;
var whole, size: integer;
begin
  if not iso then decimals := clamped(decimals, 0, 216);
  number := rounded(number, number.point + clamped(decimals, 0, 1000));
  whole := clamped(number.point, 1, maxint);
  size := ord(shows_minus(x, number)) + whole + ord(decimals > 0) + decimals;
  result := iso or (size <= 255);
  if not result then exit;
  pad(f, size, width);
  if shows_minus(x, number) then put_char(f, '-');
  put_digits(f, number, number.point - whole, number.point);
  if decimals > 0 then put_char(f, '.');
  put_digits(f, number, number.point, number.point + decimals)
end;

procedure write_real(f: handle; x: real; width, decimals, significant, exponent_digits: integer);
var number: decimal; count, scale: integer;
begin
  if is_not_a_number(x) then write_string(f, 'Nan', width)
  else if is_finite(x) then begin
    number := decimal_of(x, significant);
    if (decimals >= 0) and write_fixed(f, x, number, width, decimals) then exit;
    { The sign, the point, the `E` and the exponent's sign take four places. }
    if width <= no_format then count := significant
    else if iso then count := clamped(width - 4 - exponent_digits, 2, maxint)
    else count := clamped(width - 4 - exponent_digits, 2, significant);
    number := rounded(number, count);
    pad(f, count + 4 + exponent_digits, width);
    if shows_minus(x, number) then put_char(f, '-') else put_char(f, ' ');
    put_digits(f, number, 0, 1);
    put_char(f, '.');
    put_digits(f, number, 1, count);
    if iso then put_char(f, 'e') else put_char(f, 'E');
    if number.point < 1 then put_char(f, '-') else put_char(f, '+');
    scale := whole_power(10, exponent_digits);
    for count := 1 to exponent_digits do begin
      scale := scale div 10;
      put_char(f, chr(ord('0') + abs(number.point - 1) div scale mod 10))
    end
  end
  else if x > 0 then write_string(f, '+Inf', width)
  else write_string(f, '-Inf', width)
end;

function round_half_away(x: real): integer;
begin
  result := trunc(x);
  if x - result >= 0.5 then inc(result) else if x - result <= -0.5 then dec(result)
end;

function whole_power(base, exponent: integer): integer;
begin
  if (exponent < 0) and (abs(base) <> 1) then exit(0);
  result := 1;
  while exponent <> 0 do begin
    if odd(exponent) then result *= base;
    base *= base;
    exponent := exponent shr 1
  end
end;

function real_power(base, exponent: real): extended;
begin
  result := raise_to(base, exponent);
  if is_not_a_number(result) then fail(207, 'fractional power of a negative number')
end;

