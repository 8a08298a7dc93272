//! Ends nifc tidily when it is interrupted or told to terminate.

#[cfg(unix)]
pub use unix::{watch, yield_to_signal};

#[cfg(not(unix))]
pub fn watch() {}

#[cfg(not(unix))]
pub fn yield_to_signal() {}

#[cfg(unix)]
mod unix {
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Arc, LazyLock};
    use std::thread;

    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;
    use signal_hook::{flag, low_level};

    use crate::driver::scratch;
    use crate::driver::stderr::note;

    const SIGNALS: [i32; 2] = [SIGINT, SIGTERM];

    static SIGNALLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

    /// From now on a signal removes the scratch folders. The process still dies of it, which is
    /// how a shell or `make` knows to stop too.
    pub fn watch() {
        // With a handler, a write past `ulimit -f` fails as one to a full disk does.
        let _ = flag::register(SIGXFSZ, Arc::default());
        let Ok(mut signals) = Signals::new(SIGNALS) else { return };
        let watcher = thread::Builder::new().spawn(move || {
            for signal in signals.forever() {
                scratch::remove_all_and(|| {
                    note("nifc: interrupted\n");
                    let _ = low_level::emulate_default_handler(signal);
                });
            }
        });
        for signal in SIGNALS {
            let _ = match watcher {
                Ok(_) => flag::register(signal, SIGNALLED.clone()),
                Err(_) => flag::register_conditional_default(signal, Arc::new(true.into())),
            };
        }
    }

    /// A signal kills the C compiler as well. Waiting for the end keeps that from being reported
    /// as its failure.
    pub fn yield_to_signal() {
        while SIGNALLED.load(Ordering::SeqCst) {
            thread::park();
        }
    }
}
