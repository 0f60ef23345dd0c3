//! Runs the examples of a page of the manual.
//!
//! A fenced block marked `file=PATH` is written to that path. In a `console` block, each line that
//! starts with `$ ` is run by the shell and must print the lines under it, where `...` stands for
//! any lines. The page runs in an empty folder that has this repository beside it as `../rmenhir`.

use crate::{Scratch, root, run, tool};
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;

/// `target` is where the page's `cargo` commands build. A sample that the page runs is taken from
/// the workspace's own build, since Cargo would compile the generator again for it.
pub fn check_page(page: &str, target: &Path) {
    let mut text = std::fs::read_to_string(root().join(page)).unwrap();
    for (package, binary) in samples() {
        text = text.replace(&format!("cargo run -q -p {package} --"), &format!("'{binary}'"));
    }
    check_text(page, &text, target);
}

/// The package of each sample, with the path of its command.
fn samples() -> &'static [(String, String)] {
    static SAMPLES: OnceLock<Vec<(String, String)>> = OnceLock::new();
    let sample = |line: &str| {
        let artifact: serde_json::Value = serde_json::from_str(line).ok()?;
        let folder = Path::new(artifact["manifest_path"].as_str()?).parent()?;
        let package = folder.strip_prefix(root().join("samples")).ok()?.to_str()?;
        let binary = artifact["executable"].as_str()?;
        (artifact["profile"]["test"] == false).then(|| (package.into(), binary.into()))
    };
    SAMPLES.get_or_init(|| {
        // Under `cargo test --workspace` this has nothing to build.
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["test", "--workspace", "--no-run", "--message-format=json"]);
        run(cargo.current_dir(root()), "").success().lines().filter_map(sample).collect()
    })
}

/// Runs a part of a page, or an edited one, exactly as it is written.
pub fn check_text(page: &str, text: &str, target: &Path) {
    let scratch = Scratch::new();
    scratch.write("bin/.keep", "").write("page/.keep", "");
    symlink(root(), scratch.path("rmenhir")).unwrap();
    // Examples write programs there, wherever Cargo is told to build.
    std::fs::create_dir_all(root().join("target")).unwrap();
    ["rlex", "rmenhir"]
        .into_iter()
        .for_each(|name| symlink(tool(name), scratch.path("bin").join(name)).unwrap());
    let path = format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap());

    let mut commands = 0;
    for (info, body) in
        text.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
    {
        if let Some((_, file)) = info.split_once(" file=") {
            // Through the link, Cargo would see a new generator to build for every page.
            let body = body.replace("\"../rmenhir/", &format!("\"{}/", root().display()));
            scratch.write(&format!("page/{file}"), format!("{body}\n"));
        } else if info == "console" {
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
                // A command about the repository's own packages or files runs in it.
                let is_own = line.contains("cargo run -q -p") || line.contains("samples/");
                let folder = scratch.path(if is_own { "rmenhir" } else { "page" });
                let mut shell = Command::new("sh");
                shell
                    .args(["-c", &format!("exec 2>&1; {line}")])
                    .current_dir(folder)
                    .env("PATH", &path);
                let printed =
                    run(shell.env("CARGO_TARGET_DIR", target).env("CARGO_NET_OFFLINE", "true"), "")
                        .stdout;
                assert!(
                    matches(expected.trim_end(), printed.trim_end()),
                    "{page}: $ {line}\n--- expected\n{expected}\n--- printed\n{printed}"
                );
                commands += 1;
            }
        } else {
            assert!(
                !["mll", "mly"].contains(&info),
                "{page} has a spec that no command can use:\n{body}"
            );
        }
    }
    assert!(commands > 0, "{page} has no command");
}

fn matches(expected: &str, printed: &str) -> bool {
    fn from(expected: &[&str], printed: &[&str]) -> bool {
        match expected {
            [] => printed.is_empty(),
            ["...", rest @ ..] => {
                (0..=printed.len()).any(|skipped| from(rest, &printed[skipped..]))
            }
            [line, rest @ ..] => {
                printed.first().is_some_and(|first| first.trim_end() == *line)
                    && from(rest, &printed[1..])
            }
        }
    }
    from(&expected.lines().collect::<Vec<_>>(), &printed.lines().collect::<Vec<_>>())
}
