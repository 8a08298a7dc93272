//! All that nifc knows of a compiler: the one place that turns facts into flags.

use super::invocation::Invocation;
use super::probe::{Facts, Probe};
use super::search::Found;
use super::triple::Triple;
use crate::driver::error::Stop;

/// The stack of a program on the systems where the linker sets it: what Linux and macOS give.
const STACK_BYTES: u32 = 8 << 20;

#[derive(Clone)]
pub struct Description {
    pub command: Vec<String>,
    pub facts: Facts,
    /// What the target needs. These come before the user's flags, which can undo them.
    pub first_flags: Vec<String>,
    /// What the compiler needs to give right code. These come after the user's flags.
    pub last_flags: Vec<String>,
    /// These follow the objects and the libraries.
    pub link_flags: Vec<String>,
}

impl Description {
    /// `compiler` holds the user's flags.
    pub fn of(
        found: Found,
        compiler: &Invocation,
        target: Option<&Triple>,
        probe: &Probe,
    ) -> Result<Self, Stop> {
        let Found { command, target_flag, facts } = found;
        let mut aimed = Invocation { command: command.clone(), ..compiler.clone() };
        aimed.flags.splice(0..0, target_flag.clone());

        // Fused multiply-adds would make a program's floats depend on its target.
        let mut exact_floats = vec!["-ffp-contract=off"];
        // So would the x87's excess precision.
        if facts.hold("x86") && !target.is_some_and(Triple::lacks_sse2) {
            exact_floats.extend(["-msse2", "-mfpmath=sse"]);
        }
        let mut first_flags = Vec::from_iter(target_flag);
        for flag in exact_floats {
            if facts.are_gnu_like() || probe.takes(&aimed, flag)? {
                first_flags.push(flag.into());
            }
        }

        // pcc's optimiser gives wrong code for most JAPL programs.
        let last_flags = if facts.hold("pcc") { vec!["-O0".into()] } else { Vec::new() };
        let link_flags = link_flags(&facts, &aimed, probe)?;
        Ok(Self { command, facts, first_flags, last_flags, link_flags })
    }

    pub fn to_json(&self) -> Vec<u8> {
        let Self { command, facts, first_flags, last_flags, link_flags } = self;
        let fields = (command, &facts.0, first_flags, last_flags, link_flags);
        serde_json::to_vec(&fields).expect("lists of strings have a form in JSON")
    }

    pub fn from_json(bytes: &[u8]) -> Option<Self> {
        let (command, facts, first_flags, last_flags, link_flags): (Vec<String>, _, _, _, _) =
            serde_json::from_slice(bytes).ok()?;
        let facts = Facts(facts);
        (!command.is_empty()).then_some(Self {
            command,
            facts,
            first_flags,
            last_flags,
            link_flags,
        })
    }

    /// The end of an executable's name.
    pub fn executable_suffix(&self) -> &'static str {
        if self.facts.hold("windows") {
            ".exe"
        } else if self.facts.hold("wasm32") {
            ".wasm"
        } else {
            ""
        }
    }
}

fn link_flags(facts: &Facts, compiler: &Invocation, probe: &Probe) -> Result<Vec<String>, Stop> {
    if facts.hold("msvc") {
        // Microsoft's C library holds the mathematical functions too.
        return Ok(vec![format!("-Wl,-stack:{STACK_BYTES}")]);
    }
    let mut flags = vec!["-lm".into()];
    if facts.hold("windows") {
        let separator = if facts.are_gnu_like() { ',' } else { '=' };
        flags.push(format!("-Wl,--stack{separator}{STACK_BYTES}"));
    }
    if facts.hold("wasm32") {
        flags.push(format!("-Wl,-z,stack-size={STACK_BYTES}"));
        // Below the data, a stack that overflows traps. zig puts it there and refuses the flag.
        let stack_first = "-Wl,--stack-first";
        if probe.links_with(compiler, stack_first)? {
            flags.push(stack_first.into());
        }
    }
    // pcc's start-up files do not say that the stack holds no code, and the linker warns of it.
    if facts.hold("pcc") && facts.hold("linux") {
        flags.push("-Wl,-z,noexecstack".into());
    }
    Ok(flags)
}
