//! The time limit, the progress bar and Ctrl-C.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::command::console;
use crate::command::failure::Failure;
use crate::{Control, Progress, Stopped, files};

/// Work that ends sooner than this shows no bar.
const QUIET: Duration = Duration::from_millis(400);

/// How long the work gets to notice its time limit. The rest of a second is for the process to end in.
const GRACE: Duration = Duration::from_millis(700);

/// Gathering what a drawing has proved takes a time that follows the work done. A long run gets this share
/// of its limit for that, rather than losing it all.
const SHARE_TO_GATHER: f64 = 0.05;

const TICK: Duration = Duration::from_millis(25);

/// Held by a thread that is ending the process.
static ENDING: Mutex<()> = Mutex::new(());

pub struct Watch {
    pub control: Control,
    bar: ProgressBar,
    started: Instant,
    /// Dropping this calls off the watchdog.
    _working: Sender<()>,
}

impl Watch {
    pub fn start(timeout: Option<Duration>) -> Self {
        Self::with_grace(timeout, GRACE)
    }

    /// For work that still has a result when its time is up.
    pub fn start_keeping_partial(timeout: Option<Duration>) -> Self {
        Self::with_grace(timeout, GRACE.max(timeout.unwrap_or_default().mul_f64(SHARE_TO_GATHER)))
    }

    fn with_grace(timeout: Option<Duration>, grace: Duration) -> Self {
        let (started, bar) = (Instant::now(), ProgressBar::hidden());
        let mut control = timeout.into_iter().fold(Control::new(), Control::stop_after);
        if stderr().is_terminal() {
            control = control.on_progress(show_on(bar.clone(), started));
        }
        let shown = bar.clone();
        // Without the handler, Ctrl-C still ends the process, only less tidily.
        let _ = ctrlc::set_handler(move || end_now(Stopped::Cancelled, &shown));
        let (working, finished) = mpsc::channel();
        if let Some(limit) = timeout {
            let shown = bar.clone();
            // Without the watchdog, the work still stops at its next look at the clock.
            let _ = thread::Builder::new().spawn(move || {
                if overruns(limit, grace, &finished) {
                    end_now(Stopped::TimedOut, &shown);
                }
            });
        }
        Self { control, bar, started, _working: working }
    }

    /// Clears the bar, and gives the seconds since the start. Printing the result has no time limit.
    pub fn finish(self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }
}

impl Drop for Watch {
    /// If another thread is ending the process, this never returns, so the failures that it causes go unsaid.
    fn drop(&mut self) {
        let _not_ending = ENDING.lock();
        self.bar.finish_and_clear();
    }
}

/// Whether the work is stuck where it cannot look at the clock, as in waiting for input or for a driver.
/// Time spent on writing a file does not count, since that file may hold hours of work.
fn overruns(limit: Duration, grace: Duration, finished: &Receiver<()>) -> bool {
    let goes_on_for = |time| finished.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !goes_on_for(limit) {
        return false;
    }
    let (mut late, mut last_tick) = (Duration::ZERO, Instant::now());
    while late < grace && goes_on_for(TICK) {
        let tick = std::mem::replace(&mut last_tick, Instant::now()).elapsed();
        if !files::is_writing() {
            late += tick;
        }
    }
    late >= grace
}

/// Ends the process without waiting for the work, and leaves no half-written file.
fn end_now(reason: Stopped, bar: &ProgressBar) -> ! {
    let _ending = ENDING.lock();
    files::abandon_all();
    bar.finish_and_clear();
    if reason == Stopped::Cancelled {
        std::process::exit(Failure::INTERRUPTED.into());
    }
    console::note(format_args!("error: {reason}"));
    std::process::exit(1)
}

fn show_on(bar: ProgressBar, started: Instant) -> impl Fn(Progress) {
    if let Ok(style) = ProgressStyle::with_template("{msg:12} {wide_bar} {percent:>3}% {elapsed}") {
        bar.set_style(style);
    }
    let revealed = Once::new();
    move |progress| {
        if started.elapsed() < QUIET {
            return;
        }
        revealed.call_once(|| {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            bar.enable_steady_tick(QUIET);
        });
        bar.set_message(progress.phase);
        bar.set_length(progress.total);
        bar.set_position(progress.done);
    }
}
