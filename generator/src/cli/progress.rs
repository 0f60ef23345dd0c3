//! Tells the person at a terminal what a long run is doing.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// How long a step runs before it is shown, and between updates.
const TICK: Duration = Duration::from_secs(1);

/// Runs `step`, which must print nothing. If it is slow, a line names it until it ends.
pub(super) fn during<T>(name: &str, step: impl FnOnce() -> T) -> T {
    let terminal = std::io::stderr();
    if terminal.is_terminal() { show(terminal, TICK, name, step) } else { step() }
}

fn show<T>(mut out: impl Write + Send, tick: Duration, name: &str, step: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        let (_running, ended) = channel::<()>();
        scope.spawn(move || {
            let (start, mut width) = (Instant::now(), 0);
            while ended.recv_timeout(tick) == Err(RecvTimeoutError::Timeout) {
                let line = format!("{name}... {} s", start.elapsed().as_secs());
                width = line.len();
                let _ = write!(out, "\r{line}");
            }
            if width > 0 {
                let _ = write!(out, "\r{:width$}\r", "");
            }
        });
        step()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Read;

    #[test]
    fn a_slow_step_is_shown_and_then_wiped() {
        let (mut screen, out) = std::io::pipe().unwrap();
        let mut first = [0; 15];
        show(out, Duration::from_millis(1), "working", || screen.read_exact(&mut first).unwrap());
        assert!(first.starts_with(b"\rworking... "));
        assert!(std::io::read_to_string(screen).unwrap().ends_with("              \r"));
    }

    #[test]
    fn a_quick_step_is_not_shown() {
        let mut out = Vec::new();
        assert_eq!(show(&mut out, Duration::from_secs(60), "working", || 7), 7);
        assert!(out.is_empty());
    }
}
