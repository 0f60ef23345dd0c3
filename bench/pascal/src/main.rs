//! Races the executables of `pascalc` against those of `fpc -O2`, then times `pascalc` itself on
//! programs of growing size. Fails if two executables print different things.

mod large;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use pascal::{Options, Source};
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROUNDS: u32 = 5;

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    let folder = tempfile::tempdir()?;
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("programs"))?;
    let mut programs = entries.map(|entry| Ok(entry?.path())).collect::<Fallible<Vec<_>>>()?;
    programs.sort();

    println!("CPU time, best of {ROUNDS}, and its ratio to Free Pascal's\n");
    println!("| Program | `fpc -O2` | `--no-checks` | With checks |\n|---|--:|--:|--:|");
    programs.iter().try_for_each(|program| race(program, folder.path()))?;

    println!("\nCPU time to make an executable, with `cc`\n");
    println!("| Lines | Many routines | One block |\n|--:|--:|--:|");
    for lines in [12_500, 25_000, 50_000, 100_000] {
        print!("| {lines} |");
        for text in [large::many_routines(lines), large::one_block(lines)] {
            let source = Source::new("large.pas", text);
            let (seconds, _) = timed(|| build(&source, false, folder.path().join("large")))?;
            print!(" {seconds:.2} s |");
        }
        println!();
    }
    Ok(())
}

fn race(program: &Path, folder: &Path) -> Fallible<()> {
    let name = program.file_stem().unwrap_or_default().to_string_lossy();
    let destination = format!("-FE{}", folder.display());
    output_of(Command::new("fpc").args(["-Mobjfpc", "-O2", &destination]).arg(program))?;
    let source = Source::new(&*name, fs::read(program)?);
    let executables = [
        folder.join(&*name),
        build(&source, true, folder.join("unchecked"))?,
        build(&source, false, folder.join("checked"))?,
    ];
    let (mut best, mut expected) = ([f64::MAX; 3], None);
    for _ in 0..ROUNDS {
        for (executable, best) in executables.iter().zip(&mut best) {
            let (seconds, output) = timed(|| output_of(&mut Command::new(executable)))?;
            *best = best.min(seconds);
            if *expected.get_or_insert_with(|| output.clone()) != output {
                return Err(format!("{name}: the executables disagree").into());
            }
        }
    }
    let [fpc, unchecked, checked] = best;
    println!("| {name} | {fpc:.2} s | {:.2} | {:.2} |", unchecked / fpc, checked / fpc);
    Ok(())
}

fn build(source: &Source, no_checks: bool, path: PathBuf) -> Fallible<PathBuf> {
    let options = Options { no_checks, ..Options::default() };
    pascal::build(source, options, &path).map_err(|failure| failure.message)?;
    Ok(path)
}

fn output_of(command: &mut Command) -> Fallible<String> {
    let result = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    let output = String::from_utf8(result.stdout)?;
    if result.status.success() { Ok(output) } else { Err(format!("{command:?}: {output}").into()) }
}

/// The seconds of CPU time that `work` takes, in this process and its children.
fn timed<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<(f64, T)> {
    let so_far = || -> Fallible<i64> {
        let usages = [getrusage(UsageWho::RUSAGE_SELF)?, getrusage(UsageWho::RUSAGE_CHILDREN)?];
        Ok(usages.iter().map(|u| (u.user_time() + u.system_time()).num_microseconds()).sum())
    };
    let start = so_far()?;
    let result = work()?;
    Ok(((so_far()? - start) as f64 / 1e6, result))
}
