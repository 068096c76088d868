//! Ctrl-C during a run, which says where the run was.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use mvm::Probe;

use super::report::{self, Status};

/// The run gets this long to stop by itself, which flushes its output. Machine code and a blocked read may not.
const GRACE: Duration = Duration::from_millis(200);

/// Once this is dropped, Ctrl-C just ends the process.
pub struct Guard(Arc<Mutex<Option<Probe>>>);

impl Guard {
    pub fn new(probe: Probe) -> Self {
        let shared = Arc::new(Mutex::new(Some(probe)));
        let guard = Self(shared.clone());
        let running = move || shared.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let handler = move || {
            if let Some(probe) = running() {
                probe.request_stop();
                std::thread::sleep(GRACE);
                if running().is_none() {
                    return;
                }
                report::show(&probe.interruption());
            }
            std::process::exit(Status::Interrupted as i32);
        };
        // If the signal is being ignored, as in a background job, or the handler cannot be set, it keeps its meaning.
        let _ = ctrlc::try_set_handler(handler);
        guard
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}
