//! Runs contestants in turn on one input, checks that they agree, and keeps each one's best time.

use cpu_time::ThreadTime;
use std::cell::Cell;
use std::hint::black_box;
use std::time::Duration;

/// A kind of input, and the jobs that are timed on it.
pub struct Workload {
    pub name: &'static str,
    /// The name of the input in a folder of inputs.
    pub file: &'static str,
    /// Makes an input of about this many bytes.
    pub generate: fn(&mut fastrand::Rng, usize) -> String,
    pub races: Vec<Race>,
}

/// One job. Times are given as ratios to the first contestant's, which is ours.
pub struct Race {
    pub name: &'static str,
    pub contestants: Vec<Contestant>,
}

/// A name, and a function from the input to an answer that depends on all the work done.
pub type Contestant = (&'static str, fn(&Input) -> u64);

/// Text with a NUL after it, for the peers that are fastest with a sentinel.
pub struct Input {
    text: String,
    /// The time of the current run, if only a part of it counts.
    counted: Cell<Option<Duration>>,
}

impl Input {
    pub fn new(text: String) -> Self {
        Input { text: text + "\0", counted: Cell::new(None) }
    }

    pub fn count_only(&self, time: Duration) {
        self.counted.set(Some(time));
    }

    pub fn text(&self) -> &str {
        &self.text[..self.text.len() - 1]
    }

    pub fn with_sentinel(&self) -> &str {
        &self.text
    }
}

/// Folds the digest of every token that `next` gives into one answer.
#[inline(always)]
pub fn checksum(mut next: impl FnMut() -> Option<u64>) -> u64 {
    let mut sum = 0_u64;
    while let Some(digest) = next() {
        sum = sum.rotate_left(5).wrapping_add(digest);
    }
    sum
}

impl Race {
    /// The table of results, in Markdown.
    pub fn run(&self, title: &str, input: &Input, rounds: u32) -> Result<String, String> {
        let mut best = vec![Duration::MAX; self.contestants.len()];
        let mut first_answer = None;
        for _ in 0..rounds {
            for ((name, job), best) in self.contestants.iter().zip(&mut best) {
                let start = ThreadTime::now();
                let answer = black_box(job(black_box(input)));
                *best = input.counted.take().unwrap_or(start.elapsed()).min(*best);
                let expected = *first_answer.get_or_insert(answer);
                if answer != expected {
                    return Err(format!("{title}: {name} answers {answer}, not {expected}"));
                }
            }
        }
        let (megabytes, ours) = (input.text().len() as f64 / 1e6, self.contestants[0].0);
        let mut table = format!("{title}, {megabytes:.1} MB, best of {rounds} in CPU time\n\n");
        table +=
            &format!("| {:32} |      ms |   MB/s | time against {ours} |\n|---|--:|--:|--:|\n", "");
        for ((name, _), time) in self.contestants.iter().zip(&best) {
            let (seconds, ratio) = (time.as_secs_f64(), time.div_duration_f64(best[0]));
            let (ms, speed) = (seconds * 1e3, megabytes / seconds);
            table += &format!("| {name:32} | {ms:7.1} | {speed:6.0} | {ratio:5.2} |\n");
        }
        Ok(table)
    }
}
