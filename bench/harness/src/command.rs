//! The command line of a program of races.

use crate::{Input, Workload};
use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;

/// Times rlex and rmenhir against their peers
#[derive(Parser)]
struct Flags {
    /// Run only the races whose title, such as `json: lexing`, contains this
    #[arg(default_value = "")]
    filter: String,
    /// Take inputs such as calc.txt and program.pas from this folder, where it has them
    #[arg(long, value_name = "FOLDER")]
    inputs: Option<PathBuf>,
    /// The size of generated inputs
    #[arg(long, default_value_t = 20.0)]
    megabytes: f64,
    /// How many times each contestant runs
    #[arg(long, default_value_t = 11, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

/// Runs the races that the command line asks for.
pub fn main(workloads: &[Workload]) -> ExitCode {
    match run(&Flags::parse(), workloads) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(flags: &Flags, workloads: &[Workload]) -> Result<(), String> {
    if let Some(folder) = flags.inputs.as_ref().filter(|folder| !folder.is_dir()) {
        return Err(format!("{} is not a folder", folder.display()));
    }
    let mut found = false;
    for workload in workloads {
        let mut input = None;
        for race in &workload.races {
            let title = format!("{}: {}", workload.name, race.name);
            if title.contains(&flags.filter) {
                let input = match &input {
                    Some(input) => input,
                    None => input.insert(load(flags, workload)?),
                };
                println!("{}", race.run(&title, input, flags.rounds)?);
                found = true;
            }
        }
    }
    if found { Ok(()) } else { Err(format!("no race has `{}` in its title", flags.filter)) }
}

fn load(flags: &Flags, workload: &Workload) -> Result<Input, String> {
    let file = flags.inputs.as_ref().map(|folder| folder.join(workload.file));
    let text = match file.filter(|file| file.exists()) {
        Some(file) => std::fs::read_to_string(&file)
            .map_err(|error| format!("{}: {error}", file.display()))?,
        None => {
            (workload.generate)(&mut fastrand::Rng::with_seed(1), (flags.megabytes * 1e6) as usize)
        }
    };
    Ok(Input::new(text))
}
