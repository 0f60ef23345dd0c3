//! What `--trace` prints, in the words of the interpreter.

use super::tables::{Action, Tables};

/// A step of the parser.
#[derive(Clone, Copy)]
pub enum Event {
    /// It arrives in this state.
    Enter(u32),
    /// On top of this state, it leaves by the rule of this production.
    Goto(u32, u32),
    Read(u32),
    /// In this state, it shifts this terminal.
    Shift(u32, u32),
    /// It acts on this code, which may be a production.
    Reduce(u32),
    Error,
    Discard(u32),
    Accept,
}

impl Tables {
    pub(super) fn log(&self, event: Event) {
        let Some((log, productions)) = self.trace else { return };
        let name = |terminal: u32| self.names[terminal as usize];
        match event {
            Event::Enter(state) => log(format_args!("State {state}:")),
            Event::Goto(under, production) => {
                self.log(Event::Enter(self.goto(under, self.production(production).0)));
            }
            Event::Read(token) => log(format_args!("Lookahead token is now {}", name(token))),
            Event::Shift(state, terminal) => {
                if let Action::Shift(target) = self.action(state, terminal) {
                    log(format_args!("Shifting ({}) to state {target}", name(terminal)));
                    self.log(Event::Enter(target));
                }
            }
            Event::Reduce(code) => {
                if let Some(production) = productions.get(code as usize) {
                    log(format_args!("Reducing production {production}"));
                }
            }
            Event::Error => log(format_args!("Initiating error handling")),
            Event::Discard(token) => log(format_args!("Discarding token {}", name(token))),
            Event::Accept => log(format_args!("Accepting")),
        }
    }
}
