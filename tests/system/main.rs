//! What the programs that nifc builds do with the operating system and its C library.

#[cfg(unix)]
mod files;
#[cfg(unix)]
mod foreign;
#[cfg(unix)]
mod interrupts;
#[cfg(unix)]
mod stack;
#[cfg(unix)]
mod streams;
#[cfg(unix)]
mod targets;
#[cfg(unix)]
mod windows;

use std::process::ExitCode;

#[cfg(unix)]
fn main() -> ExitCode {
    let groups = [
        files::trials(),
        foreign::trials(),
        interrupts::trials(),
        stack::trials(),
        streams::trials(),
        targets::trials(),
        windows::trials(),
    ];
    common::run(groups.into_iter().flatten())
}

/// These tests drive a POSIX shell and its signals.
#[cfg(not(unix))]
fn main() -> ExitCode {
    common::run([])
}

/// A project in which each of `programs`, such as `a.nu`, has been built as `a`.
#[cfg(unix)]
fn built(programs: &[(&str, &str)]) -> common::project::Project {
    let project = common::project::Project::with(programs);
    for (name, _) in programs {
        project.ok(&format!("name={name}; nifc build $name -o ${{name%.*}}"));
    }
    project
}
