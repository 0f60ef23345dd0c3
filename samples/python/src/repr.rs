//! Writes constants as Python's `repr` does.

use crate::ast::Value;
use crate::literals::is_printable;
use rmenhir_runtime::Lexbuf;

pub fn value(value: Value<'_>, out: &mut String) {
    match value {
        Value::None => *out += "None",
        Value::Ellipsis => *out += "Ellipsis",
        Value::Bool(truth) => *out += if truth { "True" } else { "False" },
        Value::Int(number) => *out += &number.to_string(),
        Value::BigInt(digits) => *out += digits,
        Value::Float(number) => *out += &float(number, ".0"),
        Value::Imaginary(number) => *out += &(float(number, "") + "j"),
        Value::Str(text) => string(text, out),
        Value::Bytes(bytes) => {
            out.push('b');
            quoted(bytes, bytes.iter().map(|&byte| byte.into()), |_| false, out);
        }
    }
}

/// The fewest digits that read back as `number`, and then `whole` if they look like an integer.
fn float(number: f64, whole: &str) -> String {
    let shortest = format!("{number:e}");
    let Some((digits, _)) = shortest.split_once('e') else { return shortest };
    // Of two candidates that are equally near, Python takes the even one, as only this form does.
    let even = format!("{number:.*e}", digits.len().saturating_sub(2));
    let best = if even.parse() == Ok(number) { &even } else { &shortest };
    let (mantissa, exponent) = best.split_once('e').expect("the number is finite");
    let exponent: isize = exponent.parse().expect("an exponent is an integer");
    let (digits, point) = (mantissa.replace('.', ""), exponent.unsigned_abs() + 1);
    match exponent {
        -4..0 => format!("0.{}{digits}", "0".repeat(point - 2)),
        0..16 if digits.len() <= point => format!("{digits:0<point$}{whole}"),
        0..16 => format!("{}.{}", &digits[..point], &digits[point..]),
        _ => format!("{mantissa}e{exponent:+03}"),
    }
}

pub fn string(text: &[u8], out: &mut String) {
    let code_points = text.chunk_by(|_, next| next & 0xC0 == 0x80).map(|bytes| match bytes {
        [ascii] => u32::from(*ascii),
        _ => {
            let lead = u32::from(bytes[0] & (0x7F >> bytes.len()));
            bytes[1..].iter().fold(lead, |code, byte| code << 6 | u32::from(byte & 0x3F))
        }
    });
    let shows = |c: char| is_printable(&mut Lexbuf::new(c.encode_utf8(&mut [0; 4]))) == Ok(true);
    quoted(text, code_points, shows, out);
}

/// `shows` tells which characters beyond ASCII need no escape.
fn quoted(
    bytes: &[u8],
    codes: impl Iterator<Item = u32>,
    shows: fn(char) -> bool,
    out: &mut String,
) {
    let quote = if bytes.contains(&b'\'') && !bytes.contains(&b'"') { '"' } else { '\'' };
    out.push(quote);
    for code in codes {
        match char::from_u32(code) {
            Some(c) if c == quote || c == '\\' => out.extend(['\\', c]),
            Some(c @ ' '..='~') => out.push(c),
            Some(c @ ('\t' | '\n' | '\r')) => out.extend(c.escape_default()),
            Some(c) if shows(c) => out.push(c),
            _ if code <= 0xFF => *out += &format!("\\x{code:02x}"),
            _ if code <= 0xFFFF => *out += &format!("\\u{code:04x}"),
            _ => *out += &format!("\\U{code:08x}"),
        }
    }
    out.push(quote);
}
