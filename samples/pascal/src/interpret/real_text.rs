//! Reals as Free Pascal writes them: it takes 17 significant digits, and rounds *those*, half up.

use crate::tree::NO_FORMAT;
use crate::types::Precision;
use std::ops::Range;

const DOUBLE_DIGITS: i64 = 17;
const MAX_DECIMALS: i64 = 216;
/// A longer number is written with an exponent.
const MAX_FIXED_LENGTH: usize = 255;

/// `x:width:decimals`, before padding. A negative `decimals` asks for an exponent.
pub fn format(x: f64, precision: Precision, width: i64, decimals: i64) -> String {
    match x {
        f64::INFINITY => return "+Inf".to_owned(),
        f64::NEG_INFINITY => return "-Inf".to_owned(),
        _ if x.is_nan() => return "Nan".to_owned(),
        _ => {}
    }
    let (significant, exponent_digits) = precision.digits();
    let number = Decimal::of(x.abs(), significant.min(DOUBLE_DIGITS));
    if decimals >= 0 {
        let decimals = decimals.min(MAX_DECIMALS);
        let fixed = number.rounded(number.point + decimals);
        let sign = if x.is_sign_negative() { "-" } else { "" };
        let whole = fixed.text((fixed.point - 1).min(0)..fixed.point);
        let dot = if decimals > 0 { "." } else { "" };
        let text = format!("{sign}{whole}{dot}{}", fixed.text(fixed.point..fixed.point + decimals));
        if text.len() <= MAX_FIXED_LENGTH {
            return text;
        }
    }
    // The sign, the point, the `E` and the exponent's sign take four places.
    let count = match width {
        ..=NO_FORMAT => significant,
        _ => (width - 4 - exponent_digits).clamp(2, significant),
    };
    let number = number.rounded(count);
    let sign = if x.is_sign_negative() { '-' } else { ' ' };
    let (exponent, places) = (number.point - 1, exponent_digits as usize + 1);
    format!("{sign}{}.{}E{exponent:+0places$}", number.text(0..1), number.text(1..count))
}

/// Significant digits, of which `point` are before the decimal point.
#[derive(Clone)]
struct Decimal {
    digits: Vec<u8>,
    point: i64,
}

impl Decimal {
    fn of(x: f64, significant: i64) -> Self {
        let text = format!("{x:.*e}", significant as usize - 1).replace('.', "");
        let (digits, exponent) = text.split_once('e').expect("the format has an exponent");
        let point = exponent.parse::<i64>().expect("the exponent is a number") + 1;
        Decimal { digits: digits.into(), point }
    }

    fn text(&self, positions: Range<i64>) -> String {
        positions.map(|at| char::from(*self.digits.get(at as usize).unwrap_or(&b'0'))).collect()
    }

    fn rounded(&self, count: i64) -> Self {
        let Ok(count) = usize::try_from(count) else {
            return Decimal { digits: Vec::new(), ..*self };
        };
        let Some((kept, dropped)) = self.digits.split_at_checked(count) else {
            return self.clone();
        };
        // 2.675 is stored as 2.6749999999999998, but rounds up as the half that it was meant to be.
        let goes_up = match dropped {
            [b'4', nines @ .., b'8' | b'9', _] => {
                !nines.is_empty() && nines.iter().all(|&digit| digit == b'9')
            }
            _ => dropped.first() >= Some(&b'5'),
        };
        let mut result = Decimal { digits: kept.to_vec(), point: self.point };
        if goes_up {
            while result.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match result.digits.last_mut() {
                Some(last) => *last += 1,
                None => result = Decimal { digits: vec![b'1'], point: self.point + 1 },
            }
        }
        result
    }
}
