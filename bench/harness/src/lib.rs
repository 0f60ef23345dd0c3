//! Runs contestants in turn on one input, checks that they agree, and compares their times.

mod command;
pub mod peer;

pub use command::main;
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

    /// Counts only the time of `job`, so that checking and dropping its result are left out.
    pub fn time<T>(&self, job: impl FnOnce() -> T) -> T {
        let start = ThreadTime::now();
        let result = job();
        self.count_only(start.elapsed());
        result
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
        /// A contestant this many times slower than ours sits out the later rounds.
        const HOPELESS: f64 = 10.0;
        let mut times: Vec<Vec<f64>> = vec![Vec::new(); self.contestants.len()];
        let mut first_answer = None;
        for round in 0..rounds {
            for (index, (name, job)) in self.contestants.iter().enumerate() {
                if round >= 3 && median_ratio(&times[index], &times[0]) > HOPELESS {
                    continue;
                }
                let start = ThreadTime::now();
                let answer = black_box(job(black_box(input)));
                times[index].push(input.counted.take().unwrap_or(start.elapsed()).as_secs_f64());
                let expected = *first_answer.get_or_insert(answer);
                if answer != expected {
                    return Err(format!("{title}: {name} answers {answer}, not {expected}"));
                }
            }
        }
        let (megabytes, ours) = (input.text().len() as f64 / 1e6, self.contestants[0].0);
        let mut table = format!(
            "{title}, {megabytes:.1} MB, {rounds} rounds: the least CPU time, and the median ratio\n\n"
        );
        table +=
            &format!("| {:32} |      ms |   MB/s | time against {ours} |\n|---|--:|--:|--:|\n", "");
        for ((name, _), own) in self.contestants.iter().zip(&times) {
            let (seconds, ratio) =
                (own.iter().copied().fold(f64::MAX, f64::min), median_ratio(own, &times[0]));
            let (ms, speed) = (seconds * 1e3, megabytes / seconds);
            table += &format!("| {name:32} | {ms:7.1} | {speed:6.0} | {ratio:5.2} |\n");
        }
        Ok(table)
    }
}

/// Times are compared within a round, because a shared machine changes speed between rounds.
fn median_ratio(theirs: &[f64], ours: &[f64]) -> f64 {
    let mut ratios: Vec<f64> =
        theirs.iter().zip(ours).map(|(theirs, ours)| theirs / ours).collect();
    ratios.sort_by(f64::total_cmp);
    (ratios[(ratios.len() - 1) / 2] + ratios[ratios.len() / 2]) / 2.0
}

/// The example programs of samples/pascal, but for those with text after their end.
pub fn pascal_programs() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/pascal/programs");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.extension() == Some("pas".as_ref())).collect();
    paths.sort();
    let programs = paths.iter().map(|path| std::fs::read_to_string(path).unwrap());
    programs.filter(|text| text.trim_end().ends_with("end.")).collect()
}
