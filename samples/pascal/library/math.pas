{ The common part of Free Pascal's unit math. }

const
  maxdouble = 1.7976931348623157e308; mindouble = 2.2250738585072014e-308;
  maxsingle = 3.4e38; minsingle = 1.5e-45;
  infinity = 2 * maxdouble; neginfinity = -infinity; nan = infinity - infinity;

type float = extended; pfloat = ^float;

function min(a, b: integer): integer; begin if a < b then result := a else result := b end;
function max(a, b: integer): integer; begin if a > b then result := a else result := b end;
function min(a, b: real): real; begin if a < b then result := a else result := b end;
function max(a, b: real): real; begin if a > b then result := a else result := b end;
function sign(x: real): integer; begin result := ord(x > 0) - ord(x < 0) end;
function inrange(n, least, most: integer): boolean; begin result := (n >= least) and (n <= most) end;
function inrange(x, least, most: real): boolean; begin result := (x >= least) and (x <= most) end;
function ensurerange(n, least, most: integer): integer; begin result := clamped(n, least, most) end;
function ensurerange(x, least, most: real): real; begin result := min(max(x, least), most) end;

function ifthen(condition: boolean; yes: integer; no: integer = 0): integer;
begin if condition then result := yes else result := no end;

function ifthen(condition: boolean; yes: real; no: real = 0): real;
begin if condition then result := yes else result := no end;

function iszero(x: real; epsilon: real = 1e-12): boolean; begin result := abs(x) <= epsilon end;

function samevalue(a, b: real; epsilon: real = 0): boolean;
begin
  if epsilon = 0 then epsilon := 1e-12 * max(min(abs(a), abs(b)), 1);
  result := abs(a - b) <= epsilon
end;

function comparevalue(a, b: real): integer; begin result := ord(a > b) - ord(a < b) end;
function isnan(x: real): boolean; begin result := is_not_a_number(x) end;
function isinfinite(x: real): boolean; begin result := not is_finite(x) and not isnan(x) end;

function floor(x: real): integer; begin result := trunc(x) - ord(x < trunc(x)) end;
function ceil(x: real): integer; begin result := trunc(x) + ord(x > trunc(x)) end;
function floor64(x: real): integer; begin result := floor(x) end;
function ceil64(x: real): integer; begin result := ceil(x) end;

function roundto(x: real; digit: integer): real;
begin result := round(x / power(10, digit)) * power(10, digit) end;

function simpleroundto(x: real; digit: integer = -2): real;
begin result := round_half_away(x * power(10, -digit)) / power(10, -digit) end;

procedure divmod(dividend, divisor: integer; var quotient, remainder: integer);
begin quotient := dividend div divisor; remainder := dividend mod divisor end;

function fmod(a, b: real): real; begin result := a - b * int(a / b) end;
function randomrange(a, b: integer): integer; begin result := min(a, b) + random(abs(a - b)) end;

function power(base, exponent: real): float; begin result := real_power(base, exponent) end;
function intpower(base: real; exponent: integer): float; begin result := real_power(base, exponent) end;
function ldexp(x: real; exponent: integer): float; begin result := x * real_power(2, exponent) end;
function hypot(x, y: real): float; begin result := sqrt(x * x + y * y) end;
function logn(base, x: real): float; begin result := ln(x) / ln(base) end;
{ Where there is no logarithm, `ln` says so. }
function log10(x: real): float; begin if x > 0 then result := decimal_log(x) else result := ln(x) end;
function log2(x: real): float; begin if x > 0 then result := binary_log(x) else result := ln(x) end;

function degtorad(x: real): float; begin result := x * (pi / 180) end;
function radtodeg(x: real): float; begin result := x * (180 / pi) end;
function degtograd(x: real): float; begin result := x * 200 / 180 end;
function gradtodeg(x: real): float; begin result := x * 180 / 200 end;
function radtograd(x: real): float; begin result := x * (200 / pi) end;
function gradtorad(x: real): float; begin result := x * (pi / 200) end;
function radtocycle(x: real): float; begin result := x / (2 * pi) end;
function cycletorad(x: real): float; begin result := x * 2 * pi end;
procedure sincos(x: real; var sine, cosine: real); begin sine := sin(x); cosine := cos(x) end;
function secant(x: real): float; begin result := sec(x) end;
function cosecant(x: real): float; begin result := csc(x) end;
function tan(x: real): float; begin result := sin(x) / cos(x) end;
function cotan(x: real): float; begin result := cos(x) / sin(x) end;
function cot(x: real): float; begin result := cotan(x) end;
function sec(x: real): float; begin result := 1 / cos(x) end;
function csc(x: real): float; begin result := 1 / sin(x) end;
function arctan2(y, x: real): float; begin result := angle_of(y, x) end;
function arcsin(x: real): float; begin result := angle_of(x, sqrt((1 - x) * (1 + x))) end;
function arccos(x: real): float; begin result := angle_of(sqrt((1 - x) * (1 + x)), x) end;
function sinh(x: real): float; begin result := (exp(x) - exp(-x)) / 2 end;
function cosh(x: real): float; begin result := (exp(x) + exp(-x)) / 2 end;
function tanh(x: real): float; begin result := sign(x) * (2 / (1 + exp(-2 * abs(x))) - 1) end;
function arcsinh(x: real): float; begin result := sign(x) * ln(abs(x) + hypot(x, 1)) end;
function arccosh(x: real): float; begin result := ln(x + sqrt((x - 1) * (x + 1))) end;
function arctanh(x: real): float; begin result := ln((1 + x) / (1 - x)) / 2 end;
function arsinh(x: real): float; begin result := arcsinh(x) end;
function arcosh(x: real): float; begin result := arccosh(x) end;
function artanh(x: real): float; begin result := arctanh(x) end;

{ The quotient makes up for what the addition rounds away. }
function lnxp1(x: real): float;
begin if 1 + x = 1 then result := x else result := ln(1 + x) * x / ((1 + x) - 1) end;

procedure frexp(x: real; var mantissa: real; var exponent: integer);
begin
  exponent := 0;
  if (x <> 0) and is_finite(x) then begin
    while abs(x) >= 1 do begin x /= 2; inc(exponent) end;
    while abs(x) < 0.5 do begin x *= 2; dec(exponent) end
  end;
  mantissa := x
end;

{ Marsaglia's polar method. }
function randg(centre, deviation: real): float;
var u, square: real;
begin
  repeat
    u := 2 * random - 1;
    square := sqr(u) + sqr(2 * random - 1)
  until (square > 0) and (square < 1);
  result := centre + deviation * u * sqrt(-2 * ln(square) / square)
end;

function sum(const values: array of real): float;
var x: real;
begin for x in values do result += x end;

function sumint(const values: array of integer): integer;
var n: integer;
begin for n in values do result += n end;

function mean(const values: array of real): float;
begin result := sum(values) / length(values) end;

function sumofsquares(const values: array of real): float;
var x: real;
begin for x in values do result += sqr(x) end;

function totalvariance(const values: array of real): float;
var x, centre: real;
begin
  centre := mean(values);
  for x in values do result += sqr(x - centre)
end;

function norm(const values: array of real): float; begin result := sqrt(sumofsquares(values)) end;
function variance(const values: array of real): float; begin result := totalvariance(values) / max(length(values) - 1, 1) end;
function popnvariance(const values: array of real): float; begin result := totalvariance(values) / length(values) end;
function stddev(const values: array of real): float; begin result := sqrt(variance(values)) end;
function popnstddev(const values: array of real): float; begin result := sqrt(popnvariance(values)) end;

procedure meanandstddev(const values: array of real; var centre, deviation: real);
begin centre := mean(values); deviation := stddev(values) end;

procedure sumsandsquares(const values: array of real; var total, squares: real);
begin total := sum(values); squares := sumofsquares(values) end;

function maxvalue(const values: array of real): real;
var x: real;
begin result := values[0]; for x in values do result := max(result, x) end;

function minvalue(const values: array of real): real;
var x: real;
begin result := values[0]; for x in values do result := min(result, x) end;

function maxvalue(const values: array of integer): integer;
var n: integer;
begin result := values[0]; for n in values do result := max(result, n) end;

function minvalue(const values: array of integer): integer;
var n: integer;
begin result := values[0]; for n in values do result := min(result, n) end;

function maxintvalue(const values: array of integer): integer; begin result := maxvalue(values) end;
function minintvalue(const values: array of integer): integer; begin result := minvalue(values) end;

begin
end.
