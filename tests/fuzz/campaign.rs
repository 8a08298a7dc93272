//! The loop of one target: pick a case from the pool, damage it, and judge it.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Result, bail, ensure};
use fastrand::Rng;

use crate::judge::{Judge, Verdict};
use crate::seed::Case;
use crate::text;
use common::PATIENCE;

const POOL: usize = 200;
/// Once the pool is this full, one case in so many is a new seed.
const CASES_PER_SEED: usize = 60;

#[derive(Clone, Copy)]
pub struct Target {
    pub name: &'static str,
    /// The length of the short run.
    pub cases: usize,
    pub seed: fn(&mut Rng) -> Result<Option<Case>>,
    /// A damaged form of the first text, with parts of the second.
    pub mutate: fn(&Case, &Case, &mut Rng) -> Vec<u8>,
}

struct Campaign {
    target: Target,
    rng: Rng,
    judge: Judge,
    /// Holds the case that is being judged, in case it kills the process, and those that failed.
    folder: PathBuf,
    /// A mutant that is accepted takes its parent's place, so changes add up.
    pool: Vec<Case>,
    errors: HashSet<String>,
    /// One report for each kind of failure.
    failures: BTreeMap<String, String>,
    accepted: usize,
}

impl Target {
    pub fn run(self) -> Result<()> {
        common::seeds(0..1).try_for_each(|seed| self.run_from(seed))
    }

    /// Runs a campaign on a thread of its own, and watches that for a hang.
    fn run_from(self, seed: u64) -> Result<()> {
        let folder =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fuzz/{}-{seed}", self.name));
        fs::create_dir_all(&folder)?;
        let campaign = Campaign {
            target: self,
            rng: Rng::with_seed(seed),
            judge: Judge::default(),
            folder: folder.clone(),
            pool: Vec::new(),
            errors: HashSet::new(),
            failures: BTreeMap::new(),
            accepted: 0,
        };
        let seconds = env::var("NIFC_FUZZ_SECONDS").ok().map(|text| text.parse()).transpose()?;
        let duration = seconds.map(Duration::from_secs);
        let (pulse, watcher) = mpsc::channel();
        let worker = thread::spawn(move || campaign.run(duration, || _ = pulse.send(())));
        loop {
            match watcher.recv_timeout(PATIENCE) {
                Ok(()) => {}
                Err(RecvTimeoutError::Timeout) => bail!("{}/current.* hangs", folder.display()),
                Err(RecvTimeoutError::Disconnected) => return worker.join().unwrap(),
            }
        }
    }
}

impl Campaign {
    fn run(mut self, duration: Option<Duration>, pulse: impl Fn()) -> Result<()> {
        let (start, mut cases, mut slowest) = (Instant::now(), 0, Duration::ZERO);
        while duration.map_or(cases < self.target.cases, |duration| start.elapsed() < duration) {
            let Some(parent) = self.next_parent()? else { continue };
            let case = self.mutant(parent);
            let (current, began) = (self.save("current", &case)?, Instant::now());
            let verdict = self.judge.verdict(&case);
            if began.elapsed() > slowest {
                slowest = began.elapsed();
                self.save("slowest", &case)?;
            }
            match verdict {
                Ok(Verdict::Accepted) => {
                    self.accepted += 1;
                    if 4 * case.text.len() > 3 * self.pool[parent].text.len() {
                        self.pool[parent] = case;
                    }
                }
                Ok(Verdict::Refused(message)) => _ = self.errors.insert(kind_of(&message)),
                Err(failure) => self.report(case, &failure.to_string(), &pulse)?,
            }
            fs::remove_file(current)?;
            cases += 1;
            pulse();
        }
        println!(
            "{}: {cases} cases in {} s, the slowest {} ms; {} accepted, {} C files compiled, {} kinds of error",
            self.target.name,
            start.elapsed().as_secs(),
            slowest.as_millis(),
            self.accepted,
            self.judge.compiled(),
            self.errors.len()
        );
        ensure!(self.failures.is_empty(), self.failures.into_values().collect::<String>());
        ensure!(self.accepted > 0, "every case was refused");
        Ok(())
    }

    /// The place in the pool of the next case to damage, or `None` after adding a seed.
    fn next_parent(&mut self) -> Result<Option<usize>> {
        if self.rng.usize(..=self.pool.len().min(CASES_PER_SEED)) > 0 {
            // A small case is judged sooner, and a change is likelier to matter to it.
            let both = [(); 2].map(|()| self.rng.usize(..self.pool.len()));
            return Ok(both.into_iter().min_by_key(|&index| self.pool[index].text.len()));
        }
        if self.pool.len() == POOL {
            self.pool.swap_remove(self.rng.usize(..POOL));
        }
        self.pool.extend((self.target.seed)(&mut self.rng)?);
        Ok(None)
    }

    fn mutant(&mut self, parent: usize) -> Case {
        let donor = &self.pool[self.rng.usize(..self.pool.len())];
        let mut case = Case { luck: self.rng.u64(..), ..self.pool[parent].clone() };
        for _ in 0..[1, 1, 1, 2, 3][self.rng.usize(..5)] {
            case.text = (self.target.mutate)(&case, donor, &mut self.rng);
        }
        case
    }

    /// Saves the first case of each kind of failure, cut down to what it takes.
    fn report(&mut self, mut case: Case, failure: &str, pulse: impl Fn()) -> Result<()> {
        let kind = kind_of(failure);
        if self.failures.contains_key(&kind) {
            return Ok(());
        }
        case.text = text::shrink(&case, |smaller| {
            pulse();
            self.judge.verdict(smaller).is_err_and(|again| kind_of(&again.to_string()) == kind)
        });
        let path = self.save(&format!("failure-{}", self.failures.len()), &case)?;
        let report = format!("\n{}, from {}: {failure}\n", path.display(), case.path.display());
        eprint!("{report}");
        self.failures.insert(kind, report);
        Ok(())
    }

    fn save(&self, name: &str, case: &Case) -> Result<PathBuf> {
        let path = self.folder.join(name).with_extension(case.extension());
        fs::write(&path, &case.text)?;
        Ok(path)
    }
}

/// The first line of a message, without its numbers and what it quotes.
fn kind_of(message: &str) -> String {
    let line = message.lines().next().unwrap_or_default();
    let unquoted = line.split(['`', '\'', '‘', '’']).step_by(2).flat_map(str::chars);
    unquoted.filter(|character| !character.is_ascii_digit()).collect()
}
