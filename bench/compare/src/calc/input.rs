//! Random expressions, one to a line.

use fastrand::Rng;

pub fn generate(rng: &mut Rng, size: usize) -> String {
    let mut text = String::new();
    while text.len() < size {
        text += &(expression(rng, 6) + ";\n");
    }
    text
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    match if depth == 0 { 0 } else { rng.u32(..100) } {
        0..25 => rng.u32(..10_000).to_string(),
        25..35 => format!("({})", expression(rng, depth - 1)),
        35..40 => format!("-{}", expression(rng, 0)),
        _ => {
            let operator = [" + ", " - ", " * ", "+", "*"][rng.usize(..5)];
            expression(rng, depth - 1) + operator + &expression(rng, depth - 1)
        }
    }
}
