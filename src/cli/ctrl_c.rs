//! Ctrl-C during a run, which says where the run was.

use std::io;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use mvm::Probe;

use super::report::{self, Status};

/// The run gets this long to stop by itself, which machine code and a blocked read may not. So does its last output.
const GRACE: Duration = Duration::from_millis(200);

/// `ctrlc` diverts the signal before it starts the thread that serves it. If that fails, Ctrl-C must end the process again.
pub fn restore_if_unserved(outcome: Result<(), ctrlc::Error>) {
    if let Err(ctrlc::Error::System(_)) = outcome {
        let _ = signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, Arc::new(true.into()));
    }
}

/// `handler` gets a thread of its own. If the signal is being ignored, as in a background job, it stays so.
pub fn handle(handler: impl FnMut() + Send + 'static) {
    restore_if_unserved(ctrlc::try_set_handler(handler));
}

/// Before the process is ended from another thread. A reader that has stalled is not waited for.
fn save_output(probe: Probe) {
    let (sender, receiver) = mpsc::channel();
    let drain = move || sender.send(probe.drain_output(&mut io::stdout()));
    if std::thread::Builder::new().spawn(drain).is_ok() {
        let _ = receiver.recv_timeout(GRACE);
    }
}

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
                save_output(probe.clone());
                report::show(&probe.interruption());
            }
            std::process::exit(Status::Interrupted as i32);
        };
        handle(handler);
        guard
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}
