//! Waiting for a device, never without a limit.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::submission::PATIENCE;
use super::{DRIVER_FAILED, Device, Submission, locked, silent};
use crate::control::Control;

const TIME_BETWEEN_CHECKS: Duration = Duration::from_millis(20);

/// How long a device that is no longer wanted gets to finish its work.
const TIME_TO_CLOSE: Duration = Duration::from_millis(200);

impl Drop for Device {
    /// Dropping the last handle of a queue waits for its work with no time limit. So one that may have hung
    /// is leaked.
    fn drop(&mut self) {
        if !self.is_borrowed && self.finishes(None, TIME_TO_CLOSE) == Ok(false) {
            std::mem::forget((self.device.clone(), self.queue.clone()));
        }
    }
}

impl Device {
    /// Whether this submission, or else the latest, ends within `time`.
    fn finishes(&self, submission: Option<&Submission>, time: Duration) -> Result<bool, String> {
        let submission_index = submission.map(|submission| submission.index.clone());
        let wait = wgpu::PollType::Wait { submission_index, timeout: Some(time) };
        match catch_unwind(AssertUnwindSafe(|| self.device.poll(wait))) {
            Ok(Ok(_)) => Ok(true),
            Ok(Err(wgpu::PollError::Timeout)) => Ok(false),
            Ok(Err(cause)) => Err(silent(&cause)),
            Err(_) => Err(DRIVER_FAILED.into()),
        }
    }

    pub fn has_finished(&self, submission: &Submission) -> Result<bool, String> {
        self.guarded(|| self.finishes(Some(submission), Duration::ZERO))
    }

    /// How many submissions the device would take without making the caller wait.
    pub fn room(&self) -> Result<usize, String> {
        self.poll()?;
        // One submission runs while the next waits. But a software driver takes new work only when it has done the
        // old, and blocks with no time limit until then.
        let most: usize = if self.is_software { 1 } else { 2 };
        Ok(most.saturating_sub(self.unfinished.load(Ordering::Relaxed)))
    }

    /// Until there is room, or the work is stopped. No other caller gets that room while the result is held.
    pub fn wait_for_room(&self, control: &Control) -> Result<impl Sized, String> {
        let entrance = locked(&self.entrance);
        // Only the latest submission can be waited for, and the room comes sooner if there are two.
        let time = TIME_BETWEEN_CHECKS / if self.is_software { 1 } else { 20 };
        wait_until(
            control,
            || Ok(self.room()? > 0 || self.guarded(|| self.finishes(None, time))?),
        )?;
        Ok(entrance)
    }

    /// Until this submission has ended, or the work is stopped.
    pub fn wait(&self, submission: &Submission, control: &Control) -> Result<(), String> {
        wait_until(control, || {
            self.guarded(|| self.finishes(Some(submission), TIME_BETWEEN_CHECKS))
        })
    }

    /// Tells whether the device is idle, and does not keep its queue alive.
    #[cfg(all(test, target_os = "linux"))]
    pub fn idleness(&self) -> impl Fn() -> bool + use<> {
        let device = self.device.clone();
        move || device.poll(wgpu::PollType::Poll).unwrap().is_queue_empty()
    }
}

/// `has_happened` itself waits a little.
fn wait_until(
    control: &Control,
    has_happened: impl Fn() -> Result<bool, String>,
) -> Result<(), String> {
    let start = Instant::now();
    while control.check().is_ok() && !has_happened()? {
        if start.elapsed() > PATIENCE {
            return Err(silent(&format_args!("it was silent for {PATIENCE:?}")));
        }
    }
    Ok(())
}
