%{
use rmenhir_runtime::{Error, Span};

fn finite(value: f64, span: Span) -> Result<f64, Error> {
    match value {
        _ if value.is_nan() => Err(Error::new(span, "the result is not a real number")),
        _ if value.is_infinite() => Err(Error::new(span, "the result is too large")),
        // Adding zero turns -0 into 0.
        _ => Ok(value + 0.0),
    }
}

fn divisor(value: f64, span: Span) -> Result<f64, Error> {
    if value == 0.0 { Err(Error::new(span, "division by zero")) } else { Ok(value) }
}
%}

%token <f64> NUMBER [@name "a number"]
%token PLUS "+" MINUS "-" TIMES "*" DIVIDE "/" REMAINDER "%" POWER "^" LPAR "(" RPAR ")" EOL EOF

%left "+" "-"
%left "*" "/" "%"
%nonassoc sign
%right "^"

%start <f64> line whole
%push

%%

line: value = expr EOL { value }

whole: value = expr EOF { value }

expr:
  | n = NUMBER              { n }
  | "(" e = expr ")"        { e }
  | "-" e = expr %prec sign { 0.0 - e }
  | a = expr "+" b = expr   { finite(a + b, $loc)? }
  | a = expr "-" b = expr   { finite(a - b, $loc)? }
  | a = expr "*" b = expr   { finite(a * b, $loc)? }
  | a = expr "/" b = expr   { finite(a / divisor(b, $loc(b))?, $loc)? }
  | a = expr "%" b = expr   { finite(a % divisor(b, $loc(b))?, $loc)? }
  | a = expr "^" b = expr   { finite(a.powf(b), $loc)? }
