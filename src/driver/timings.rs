//! Where the time of a command went.

use std::fmt;
use std::time::{Duration, Instant};

pub struct Timings {
    start: Instant,
    steps: Vec<(String, Duration)>,
    /// Why the steps are what they are.
    explanation: Option<String>,
}

impl Default for Timings {
    fn default() -> Self {
        Self { start: Instant::now(), steps: Vec::new(), explanation: None }
    }
}

impl Timings {
    pub fn time<T>(&mut self, step: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.add(step, start.elapsed());
        result
    }

    pub fn explain(&mut self, explanation: String) {
        self.explanation = Some(explanation);
    }

    pub fn add(&mut self, step: &str, taken: Duration) {
        self.steps.push((step.into(), taken));
    }
}

/// C files compile side by side, so the steps may add up to more than the total.
impl fmt::Display for Timings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(explanation) = &self.explanation {
            writeln!(f, "{explanation}")?;
        }
        let steps = self.steps.iter().map(|(step, taken)| (step.as_str(), *taken));
        steps.chain([("total", self.start.elapsed())]).try_for_each(|(step, taken)| {
            writeln!(f, "{:>10.1} ms  {step}", taken.as_secs_f64() * 1e3)
        })
    }
}
