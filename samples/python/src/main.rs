//! Prints the syntax tree of a Python file.

use common::Failure;
use python::Bump;
use rmenhir_runtime::Renderer;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "usage: pyparse [--tree] FILE";

fn main() -> ExitCode {
    common::command(USAGE, |arguments| match arguments {
        [file] if !file.as_encoded_bytes().starts_with(b"-") => run(file.as_ref(), false),
        [flag, file] | [file, flag] if flag == "--tree" => run(file.as_ref(), true),
        _ => Err(Failure::Usage),
    })
}

fn run(path: &Path, is_lossless: bool) -> Result<(), Failure> {
    let bytes = common::read(path).map_err(|message| format!("error: {message}"))?;
    let source = python::decode(&bytes).map_err(|error| error.render(path.display(), &bytes))?;
    let renderer = Renderer::new(path.display(), &*source);
    let render = |error| renderer.render(error);
    let arena = Bump::new();
    let parsed = python::parse(&source, &arena);
    if is_lossless {
        let mut out = io::BufWriter::new(io::stdout());
        write!(out, "{}", python::tree(&source).root().outline(&source))?;
        out.flush()?;
    }
    match parsed.module {
        Some(_) if parsed.errors.is_empty() && is_lossless => Ok(()),
        Some(module) if parsed.errors.is_empty() => {
            let text = python::dump(&module).map_err(|error| renderer.render(&error))?;
            Ok(writeln!(io::stdout(), "{text}")?)
        }
        _ => Err(parsed.errors.iter().map(render).collect::<Vec<_>>().join("\n\n").into()),
    }
}
