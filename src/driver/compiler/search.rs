//! Finds a compiler, and the flags with which it builds for the target.

use super::invocation::Invocation;
use super::probe::{Facts, Probe};
use super::triple::Triple;
use crate::driver::error::{Stop, Usage};

/// Compilers that take gcc's options, in the order of preference. That leaves out MSVC's `cl`.
const USUAL: [&[&str]; 5] = [&["cc"], &["gcc"], &["clang"], &["zig", "cc"], &["tcc"]];

/// A compiler that has been seen to build for the target.
pub struct Found {
    pub command: Vec<String>,
    /// The flag that chooses the target, if the compiler needs one.
    pub target_flag: Option<String>,
    pub facts: Facts,
}

/// The commands to try where the user names none.
pub fn installed(target: Option<&Triple>) -> Vec<Vec<String>> {
    let is_installed = |command: &Vec<String>| which::which(&command[0]).is_ok();
    let usual = USUAL.iter().map(|command| command.iter().map(|&word| word.into()).collect());
    let Some(target) = target else { return usual.filter(is_installed).take(1).collect() };
    let mut commands: Vec<Vec<String>> = Vec::new();
    for command in cross_compilers(target).into_iter().map(|program| vec![program]).chain(usual) {
        if !commands.contains(&command) && is_installed(&command) {
            commands.push(command);
        }
    }
    commands
}

fn cross_compilers(target: &Triple) -> Vec<String> {
    let mut build = cc::Build::new();
    build.cargo_metadata(false).cargo_warnings(false).cargo_debug(false).no_default_flags(true);
    build.host(Triple::host().text()).target(&target.rust_name()).opt_level(0).debug(false);
    let mut programs = Vec::new();
    if let Ok(tool) = build.try_get_compiler() {
        programs.push(tool.path().to_string_lossy().into_owned());
    }
    programs.extend([target.text().into(), target.gnu_name()].map(|prefix| prefix + "-gcc"));
    programs
}

/// Learns what `compiler` builds for by itself.
pub fn as_it_is(compiler: &Invocation, probe: &Probe) -> Result<Found, Stop> {
    let unusable = |messages| Stop::Probe { compiler: compiler.to_string(), messages };
    let facts = probe.facts(compiler)?.map_err(unusable)?;
    if facts.hold("cl") {
        return Err(Stop::NoCompiler);
    }
    Ok(Found { command: compiler.command.clone(), target_flag: None, facts })
}

/// Makes the compiler that the user named build for `target`, or says what it builds for instead.
pub fn named(compiler: &Invocation, target: &Triple, probe: &Probe) -> Result<Found, Stop> {
    if let Some(found) = aimed_at(compiler, target, probe)? {
        return Ok(found);
    }
    let facts = as_it_is(compiler, probe)?.facts;
    let (compiler, target) = (compiler.to_string(), target.text().into());
    Err(if facts.hold("clang") {
        Usage::NoSysroot { compiler, target }.into()
    } else {
        Usage::OtherTarget { compiler, target, actual: facts.target_name() }.into()
    })
}

/// The first of `compilers` that can build for `target`.
pub fn among(compilers: &[Invocation], target: &Triple, probe: &Probe) -> Result<Found, Stop> {
    for compiler in compilers {
        if let Some(found) = aimed_at(compiler, target, probe)? {
            return Ok(found);
        }
    }
    if !target.is_known() {
        return Err(Usage::Target(target.text().into()).into());
    }
    Err(Stop::NoCrossCompiler { target: target.text().into(), prefix: target.gnu_name() })
}

/// Tries each way of naming the target, and believes only what the compiler then says of itself.
fn aimed_at(compiler: &Invocation, target: &Triple, probe: &Probe) -> Result<Option<Found>, Stop> {
    // A clang that has no C library for its own target fails here, and may still have this one's.
    let unaimed = probe.facts(compiler)?.ok();
    let mut attempts = Vec::new();
    if unaimed.as_ref().is_none_or(|facts| facts.hold("clang")) {
        // zig says that it is clang, but has names of its own.
        for name in [target.gnu_name(), target.text().into(), target.rust_name(), target.zig_name()]
        {
            let flag = Some(format!("--target={name}"));
            if !attempts.contains(&flag) {
                attempts.push(flag);
            }
        }
    }
    attempts.push(None);
    if unaimed.as_ref().is_some_and(|facts| facts.hold("gcc")) {
        attempts.extend(["-m32", "-m64"].map(|flag| Some(flag.into())));
    }
    for target_flag in attempts {
        let mut aimed = compiler.clone();
        aimed.flags.splice(0..0, target_flag.clone());
        let facts = if target_flag.is_some() { probe.facts(&aimed)?.ok() } else { unaimed.clone() };
        if let Some(facts) = facts
            && probe.builds_for(&aimed, &facts, target)?
        {
            return Ok(Some(Found { command: aimed.command, target_flag, facts }));
        }
    }
    Ok(None)
}
