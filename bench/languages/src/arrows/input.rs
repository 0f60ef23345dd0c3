//! Random scripts.

use fastrand::Rng;

const NAMES: [&str; 8] = ["x", "i", "key", "item", "total", "result", "options", "callback"];

pub fn with_arrows(rng: &mut Rng, bytes: usize) -> String {
    Script { rng, has_arrows: true }.text(bytes)
}

pub fn without_arrows(rng: &mut Rng, bytes: usize) -> String {
    Script { rng, has_arrows: false }.text(bytes)
}

/// One statement, whatever the size asked for.
pub fn nested_defaults(_: &mut Rng, _: usize) -> String {
    format!("{}x{};", "(a = ".repeat(2_000), ") => x".repeat(2_000))
}

struct Script<'a> {
    rng: &'a mut Rng,
    has_arrows: bool,
}

impl Script<'_> {
    fn text(mut self, bytes: usize) -> String {
        let mut text = String::new();
        while text.len() < bytes {
            text += &self.statement();
        }
        text
    }

    fn name(&mut self) -> &'static str {
        NAMES[self.rng.usize(..NAMES.len())]
    }

    fn statement(&mut self) -> String {
        let value = self.expression(3);
        match self.rng.u8(..8) {
            0 => format!("if ({value}) {{\n  {}  {}}}\n", self.statement(), self.statement()),
            1 => format!("return {value};\n"),
            2..5 => format!("let {} = {value};\n", self.name()),
            _ => format!("{}({value});\n", self.name()),
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.name().into() };
        let inner = self.expression(depth);
        match self.rng.u8(..10) {
            0 => self.rng.u32(..1_000).to_string(),
            1 => self.name().into(),
            2 => format!("{}.{} + {inner}", self.name(), self.name()),
            3 => format!("({inner} + {}) * {}", self.expression(depth), self.name()),
            4 => format!("{}({inner}, {})", self.name(), self.expression(depth)),
            5 if self.has_arrows => match self.rng.u8(..3) {
                0 => format!("({}) => {inner}", self.name()),
                1 => format!("({}, {}) => {inner}", self.name(), self.name()),
                _ => format!("({}, {} = 0) => {inner}", self.name(), self.name()),
            },
            5 | 6 => format!("{}.{}({inner})", self.name(), self.name()),
            _ => format!("{} * {inner}", self.name()),
        }
    }
}
