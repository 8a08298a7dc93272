//! Chooses how `run` builds a program, from how its last run went.
//!
//! Optimising takes far longer than most runs during development. So a program that was brief gets
//! a quick build after an edit, and one that was long, or is unknown, an optimised one.

use std::fmt;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::cache::{Cache, Key};
use super::embed::Parts;
use super::jobs::cores;
use crate::nif::Module;
use crate::runtime;

/// How many times longer a program may take when it is not optimised.
const SLOWDOWN: u32 = 10;
/// What optimising takes with gcc, at least and for each node of `nif-c`.
const OPTIMISING: (Duration, Duration) = (Duration::from_millis(20), Duration::from_micros(30));
/// A unit of this many nodes compiles in a few times what starting the compiler takes.
const UNIT_NODES: usize = 6000;
const MOST_UNITS: usize = 64;

/// The first word of a record until the program overwrites it with its time.
const NOT_TIMED: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effort {
    Optimised,
    /// Optimised, while a spare core makes the units that the next edit will need.
    OptimisedFirst,
    Quick,
}

pub struct Plan {
    pub effort: Effort,
    /// How many files a quick build has.
    pub units: usize,
    reason: Reason,
    record: Record,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reason {
    Unknown,
    AlreadyOptimised,
    Brief(Duration),
    Long(Duration),
    OftenRun,
}

/// What is known of the last run. It is only a guide: no mistake in it can change a result.
#[derive(Clone, Copy, Default)]
struct Record {
    /// Processor time, unless the program crashed or was killed.
    taken: Option<Duration>,
    was_quick: bool,
    /// The fingerprints of the sources that ran, and of those that were last optimised.
    sources: u64,
    optimised: u64,
    /// The time of the earlier quick runs of these sources.
    repeated: Duration,
    units: usize,
}

impl Record {
    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (&[taken, was_quick, sources, optimised, repeated, units], []) = bytes.as_chunks()
        else {
            return None;
        };
        let word = u64::from_ne_bytes;
        Some(Self {
            taken: (word(taken) != NOT_TIMED).then(|| Duration::from_micros(word(taken))),
            was_quick: word(was_quick) != 0,
            sources: word(sources),
            optimised: word(optimised),
            repeated: Duration::from_micros(word(repeated)),
            units: word(units).clamp(1, MOST_UNITS as u64) as usize,
        })
    }

    fn to_bytes(self) -> Vec<u8> {
        let Self { was_quick, sources, optimised, repeated, units, .. } = self;
        let repeated = repeated.as_micros() as u64;
        let words = [NOT_TIMED, was_quick.into(), sources, optimised, repeated, units as u64];
        words.map(u64::to_ne_bytes).concat()
    }
}

/// The file in the cache that has the last run of one program.
pub struct History(PathBuf);

impl History {
    /// Nothing if `program` is no file, or the cache does not last.
    pub fn of(program: &Path, cache: &Cache) -> Option<Self> {
        let path = fs::canonicalize(program).ok().filter(|path| path.is_file())?;
        cache.lasting_path(Key::of(("history", path)), ".history").map(Self)
    }

    /// `sources` is their fingerprint, and `count_nodes` gives the size of their `nif-c`.
    pub fn plan(&self, sources: Key, count_nodes: impl FnOnce() -> usize) -> Plan {
        let last = fs::read(&self.0).ok().and_then(|bytes| Record::from_bytes(&bytes));
        choose(last, sources.0 as u64, count_nodes)
    }

    /// Notes that a program is about to start. It is written in place, as the program will.
    pub fn start(&self, plan: &Plan) {
        let _ = self.0.parent().map(fs::create_dir_all);
        let bytes = plan.record.to_bytes();
        let file = OpenOptions::new().write(true).create(true).truncate(false).open(&self.0);
        let _ = file.and_then(|mut file| {
            file.write_all(&bytes)?;
            file.set_len(bytes.len() as u64)
        });
    }

    /// Whether a program has the part of the runtime that tells the stopwatch of its end.
    pub fn can_time(module: &Module) -> bool {
        Parts::of([module]).sources().any(|path| path == "nifc_output.c")
    }

    /// The C that has a program write its time here.
    pub fn stopwatch(&self) -> String {
        let mut path = String::new();
        for &byte in self.0.as_os_str().as_encoded_bytes() {
            if byte.is_ascii_alphanumeric() || b"/.-_".contains(&byte) {
                path.push(byte.into());
            } else {
                path += &format!("\\{byte:03o}");
            }
        }
        let code = runtime::file("nifc_stopwatch.h").unwrap_or_default();
        format!("#define NIFC_STOPWATCH_FILE \"{path}\"\n{code}")
    }
}

fn choose(last: Option<Record>, sources: u64, count_nodes: impl FnOnce() -> usize) -> Plan {
    let mut record = Record { sources, ..last.unwrap_or_default() };
    let reason = match last {
        Some(last) if last.optimised == sources => Reason::AlreadyOptimised,
        _ => {
            let nodes = count_nodes();
            record.units = units_for(nodes, record.units);
            let optimising = OPTIMISING.0 + OPTIMISING.1 * nodes as u32;
            record.repeated = match last {
                Some(Record { taken: Some(taken), repeated, sources: earlier, .. })
                    if earlier == sources =>
                {
                    repeated.saturating_add(taken)
                }
                _ => Duration::ZERO,
            };
            let slowdown = if record.was_quick { 1 } else { SLOWDOWN };
            match record.taken {
                None => Reason::Unknown,
                Some(taken) if taken.saturating_mul(slowdown) >= optimising => Reason::Long(taken),
                Some(_) if record.repeated >= optimising => Reason::OftenRun,
                Some(taken) => Reason::Brief(taken),
            }
        }
    };
    let effort = match reason {
        Reason::Brief(_) => Effort::Quick,
        Reason::Unknown if record.units > 1 && cores() > 1 => Effort::OptimisedFirst,
        _ => Effort::Optimised,
    };
    record.was_quick = effort == Effort::Quick;
    if !record.was_quick {
        record.optimised = sources;
    }
    Plan { effort, units: record.units, reason, record }
}

/// Another number of units moves most procs, so the last one stays while it is near enough.
fn units_for(nodes: usize, last: usize) -> usize {
    let wanted = nodes.div_ceil(UNIT_NODES).clamp(1, MOST_UNITS);
    if last > wanted / 2 && last <= wanted * 2 { last } else { wanted }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let milliseconds = |taken: Duration| taken.as_secs_f64() * 1e3;
        match self.reason {
            Reason::Unknown => write!(f, "optimised build: no earlier run was timed"),
            Reason::AlreadyOptimised => write!(f, "optimised build: the sources are unchanged"),
            Reason::OftenRun => write!(f, "optimised build: these sources are run often"),
            Reason::Long(taken) => {
                write!(f, "optimised build: the last run took {:.1} ms", milliseconds(taken))
            }
            Reason::Brief(taken) => {
                write!(f, "quick build: the last run took {:.1} ms", milliseconds(taken))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Optimising so many nodes is taken to need 3.02 s.
    const NODES: usize = 100_000;

    /// The reason for each run, given its sources and how many milliseconds it then takes.
    fn reasons(runs: &[(u64, Option<u64>)]) -> Vec<Reason> {
        let (mut last, mut reasons) = (None, Vec::new());
        for &(sources, taken) in runs {
            let plan = choose(last, sources, || NODES);
            reasons.push(plan.reason);
            let stored = Record::from_bytes(&plan.record.to_bytes()).unwrap();
            last = Some(Record { taken: taken.map(Duration::from_millis), ..stored });
        }
        reasons
    }

    #[test]
    fn a_build_is_quick_while_that_saves_time() {
        use Reason::*;
        let ms = Duration::from_millis;
        let runs = [(1, Some(200)), (2, Some(2000)), (3, Some(4000)), (4, Some(400)), (5, None)];
        let expected = [Unknown, Brief(ms(200)), Brief(ms(2000)), Long(ms(4000)), Long(ms(400))];
        assert_eq!(reasons(&runs), expected);
    }

    #[test]
    fn unchanged_sources_end_up_optimised_and_stay_so() {
        use Reason::*;
        let brief = |taken| Brief(Duration::from_millis(taken));
        let runs = [(1, Some(1)), (2, Some(2000)), (2, Some(2000)), (2, Some(1)), (2, Some(1))];
        assert_eq!(reasons(&runs), [Unknown, brief(1), brief(2000), OftenRun, AlreadyOptimised]);
        assert_eq!(reasons(&[(1, Some(1)), (2, None), (2, None)]), [Unknown, brief(1), Unknown]);
    }

    #[test]
    fn the_number_of_units_changes_seldom() {
        let counts = [0, 7, 9, 32, 33].map(|last| units_for(16 * UNIT_NODES, last));
        assert_eq!(counts, [16, 16, 9, 32, 16]);
    }
}
