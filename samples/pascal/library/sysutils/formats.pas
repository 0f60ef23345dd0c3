{ Numbers as text, and `format`. }

type tfloatformat = (ffgeneral, ffexponent, fffixed, ffnumber, ffcurrency);

{ A number with the separators that the program has chosen. }
function localised(const number: string): string;
var c: char;
begin
  for c in number do
    if c = '.' then result += decimalseparator
    else if c <> ',' then result += c
    else if thousandseparator <> #0 then result += thousandseparator
end;

function plain_float(x: real; style: tfloatformat; precision, digits: integer): string;
var number: decimal; at: integer;

  function digit_text(first, limit: integer): string;
  begin put_digits(notepad, number, first, limit); result := take_note end;

  function fraction(first, limit: integer): string;
  begin if first < limit then result := '.' + digit_text(first, limit) end;

  function exponent(const plus: string): string;
  begin
    result := inttostr(abs(number.point - 1));
    result := stringofchar('0', digits - length(result)) + result;
    if number.point < 1 then result := 'E-' + result else result := 'E' + plus + result
  end;

begin
  if not is_finite(x) then begin str(x:0, result); exit end;
  number := decimal_of(x, precision);
  with number do
    case style of
      ffexponent: result := digit_text(0, 1) + fraction(1, precision) + exponent('+');
      ffgeneral: begin
        while (count > 0) and (digits[count - 1] = '0') do dec(count);
        if (point > precision) or (point < -4) then result := digit_text(0, 1) + fraction(1, count) + exponent('')
        else result := digit_text(point - clamped(point, 1, maxint), point) + fraction(point, count)
      end
    end;
  if style >= fffixed then begin
    str(abs(x):0:digits, result);
    at := pos('.', result + '.') - 3;
    if style > fffixed then while at > 1 do begin insert(',', result, at); at -= 3 end;
    if style = ffcurrency then result += '$'
  end;
  if (x < 0) and (lastdelimiter('123456789', result) > 0) then result := '-' + result
end;

function floattostrf(x: real; style: tfloatformat; precision, digits: integer): string;
begin result := localised(plain_float(x, style, precision, digits)) end;

function floattostr(x: real): string; begin result := floattostrf(x, ffgeneral, 15, 0) end;
function currtostr(x: real): string; begin result := floattostr(x) end;

{ The pattern is text around digits, as in `#,##0.00`, where `#` is one that may be left out. }
function formatfloat(const pattern: string; x: real): string;
var first, last, point, at, whole, least, most: integer;
begin
  last := lastdelimiter('0#', pattern);
  if last = 0 then if pattern = '' then exit(floattostr(x)) else exit(pattern);
  first := 1;
  while not (pattern[first] in ['0', '#', '.']) do inc(first);
  point := pos('.', pattern + '.', first);
  for at := first to last do
    if at > point then begin inc(most); if pattern[at] = '0' then least := most end
    else if (pattern[at] = '0') or (whole > 0) and (pattern[at] = '#') then inc(whole);
  if pos(',', copy(pattern, first, last - first)) > 0 then result := plain_float(abs(x), ffnumber, 15, most)
  else result := plain_float(abs(x), fffixed, 15, most);
  while (most > least) and (rightstr(result, 1) = '0') do begin delete(result, length(result), 1); dec(most) end;
  if rightstr(result, 1) = '.' then delete(result, length(result), 1);
  if (whole = 0) and (result[1] = '0') then delete(result, 1, 1);
  result := copy(pattern, 1, first - 1) + localised(stringofchar('0', whole + 1 - pos('.', result + '.')) + result) + copy(pattern, last + 1);
  if x < 0 then result := '-' + result
end;

{ Each `%index:-width.precision` and a letter takes a value. `*` takes a number from the list. }
function format(const pattern: string; const values: array of any_value): string;
var at, next, width, precision: integer; is_left: boolean; piece: string;

  procedure refuse;
  begin fail(uncaught_exception, 'the values do not fit the format "' + pattern + '"') end;

  function value: any_value;
  begin
    if next > high(values) then refuse;
    result := values[next];
    inc(next)
  end;

  function skip(c: char): boolean;
  begin
    result := pattern[at] = c;
    inc(at, ord(result))
  end;

  function number: integer;
  begin
    if skip('*') then exit(value().whole);
    result := 0;
    while pattern[at] in ['0'..'9'] do begin result := 10 * result + ord(pattern[at]) - ord('0'); inc(at) end
  end;

  function precision_or(default: integer): integer;
  begin if precision < 0 then result := default else result := precision end;

  function converted(v: any_value): string;
  begin
    if (v.is_real or (v.text <> '')) and (upcase(pattern[at]) in ['D', 'U', 'X']) then refuse;
    case upcase(pattern[at]) of
      'D', 'U': begin
        result := inttostr(v.whole);
        insert(stringofchar('0', precision - length(result) + ord(v.whole < 0)), result, 1 + ord(v.whole < 0))
      end;
      'X': result := inttohex(v.whole, precision);
      'S': result := copy(v.text, 1, precision_or(maxint));
      'F': result := floattostrf(v.number, fffixed, 15, precision_or(2));
      'N': result := floattostrf(v.number, ffnumber, 15, precision_or(2));
      'M': result := floattostrf(v.number, ffcurrency, 15, precision_or(2));
      'G': result := floattostrf(v.number, ffgeneral, precision_or(double_digits), 0);
      'E': result := floattostrf(v.number, ffexponent, precision_or(double_digits), 3)
      else refuse
    end
  end;

begin
  at := 1;
  while at <= length(pattern) do
    if not skip('%') then begin result += pattern[at]; inc(at) end
    else if skip('%') then result += '%'
    else begin
      is_left := skip('-');
      width := number();
      if skip(':') then begin next := width; is_left := skip('-'); width := number() end;
      if skip('.') then precision := number() else precision := -1;
      piece := converted(value());
      if is_left then result += piece + space(width - length(piece)) else result += space(width - length(piece)) + piece;
      inc(at)
    end
end;

