//! Free Pascal's `{$...}` comments: switches and conditional compilation. Others mean nothing.

use crate::Dialect;
use rmenhir_runtime::{Error, Span};
use std::collections::HashSet;

const PREDEFINED: [&str; 5] = ["fpc", "unix", "linux", "cpu64", "cpux86_64"];

#[derive(Clone, Copy)]
pub struct Switches {
    /// `$H`: whether `string` is `ansistring`.
    pub long_strings: bool,
    /// `$I`: whether a failure on a file stops the program, or waits for `ioresult`.
    pub io_checks: bool,
    /// `$R`.
    pub range_checks: bool,
    /// `$Q`.
    pub overflow_checks: bool,
    pub mode: Option<Mode>,
    /// `$mode iso`, which refuses no extension.
    pub computes_as_iso: bool,
}

/// What `$mode` names.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Fpc,
    ObjFpc,
    Delphi,
    Turbo,
}

pub struct Directives {
    /// The switches from each offset on.
    changes: Vec<(usize, Switches)>,
    defined: HashSet<String>,
    /// How many open conditionals there are in the text that is being left out, with its own.
    skipped: usize,
}

impl Directives {
    pub fn new(dialect: Dialect) -> Self {
        let is_iso = dialect == Dialect::Iso;
        let switches = Switches {
            long_strings: false,
            io_checks: true,
            range_checks: is_iso,
            overflow_checks: is_iso,
            mode: None,
            computes_as_iso: is_iso,
        };
        let defined = PREDEFINED.map(String::from).into();
        Directives { changes: vec![(0, switches)], defined, skipped: 0 }
    }

    pub fn at(&self, offset: usize) -> Switches {
        self.changes[self.changes.partition_point(|change| change.0 <= offset) - 1].1
    }

    pub fn is_skipping(&self) -> bool {
        self.skipped > 0
    }

    /// Obeys the directive whose text, after the `$`, is `text`.
    pub fn apply(&mut self, text: &[u8], span: Span) -> Result<(), Error> {
        let text = String::from_utf8_lossy(text).to_ascii_lowercase();
        let mut words = text.split_whitespace();
        let (name, argument) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
        let unsupported =
            || Err(Error::new(span, format!("the directive `${name}` is not supported")));
        match (name, self.skipped) {
            ("ifdef" | "ifndef" | "ifopt" | "if", 1..) => self.skipped += 1,
            ("endif" | "ifend", 1..) | ("else", 1) => self.skipped -= 1,
            ("elseif", 0 | 1) => return unsupported(),
            (_, 1..) => {}
            ("ifdef", _) => self.skipped = usize::from(!self.defined.contains(argument)),
            ("ifndef", _) => self.skipped = usize::from(self.defined.contains(argument)),
            ("else", _) => self.skipped = 1,
            ("define", _) => _ = self.defined.insert(argument.to_owned()),
            ("undef", _) => _ = self.defined.remove(argument),
            ("if" | "ifopt" | "include" | "i", _) if !argument.starts_with(['+', '-']) => {
                return unsupported();
            }
            _ => {
                let mut switches = self.at(span.start);
                switches.set(&text.split_whitespace().collect::<String>());
                self.changes.push((span.start, switches));
            }
        }
        Ok(())
    }
}

impl Switches {
    pub fn nests_comments(self) -> bool {
        !matches!(self.mode, Some(Mode::Delphi | Mode::Turbo))
    }

    fn set(&mut self, settings: &str) {
        for setting in settings.split(',') {
            let is_on = setting.ends_with('+') || setting.ends_with("on");
            match setting
                .trim_end_matches(['+', '-'])
                .trim_end_matches("on")
                .trim_end_matches("off")
            {
                "h" | "longstrings" => self.long_strings = is_on,
                "i" | "iochecks" => self.io_checks = is_on,
                "r" | "rangechecks" => self.range_checks = is_on,
                "q" | "overflowchecks" => self.overflow_checks = is_on,
                "modedelphi" => (self.long_strings, self.mode) = (true, Some(Mode::Delphi)),
                "modeiso" => self.computes_as_iso = true,
                "modetp" => self.mode = Some(Mode::Turbo),
                "modeobjfpc" => self.mode = Some(Mode::ObjFpc),
                "modefpc" => self.mode = Some(Mode::Fpc),
                _ => {}
            }
        }
    }
}
