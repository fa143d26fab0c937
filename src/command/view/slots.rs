//! Who may compute, and for how long.
//!
//! Brief requests have slots of their own, so they never wait for a long one. Each slot has its own threads, since in
//! a shared pool a hard job keeps every thread until it ends.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use serde_json::Value;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::command::arguments;
use crate::{Backend, Renderer};

const BRIEF_SLOTS: usize = 4;
const LONG_SLOTS: usize = 3;

const BRIEF_TIME: Duration = Duration::from_secs(1);
const MOST_TIME: Duration = Duration::from_secs(10);

/// A request may ask for less time than the most.
pub fn time_allowed(request: &Value) -> Duration {
    request["milliseconds"].as_u64().map_or(MOST_TIME, Duration::from_millis).min(MOST_TIME)
}

pub struct Slots {
    brief: Lane,
    long: Lane,
}

/// Renderers that serve only as pools of threads.
type Idle = Arc<Mutex<Vec<Renderer>>>;

struct Lane {
    /// One for each idle pool.
    permits: Arc<Semaphore>,
    idle: Idle,
}

pub struct Slot {
    threads: Option<Renderer>,
    home: Idle,
    _permit: OwnedSemaphorePermit,
}

impl Slots {
    pub fn new(threads: Option<usize>) -> crate::Result<Self> {
        let lane = |count: usize| -> crate::Result<Lane> {
            let pools =
                (0..count).map(|_| arguments::builder(threads).backend(Backend::Cpu).build());
            let idle = Arc::new(Mutex::new(pools.collect::<crate::Result<_>>()?));
            Ok(Lane { permits: Arc::new(Semaphore::new(count)), idle })
        };
        Ok(Self { brief: lane(BRIEF_SLOTS)?, long: lane(LONG_SLOTS)? })
    }

    /// Waits in turn for a slot in which to compute for this `time`.
    pub async fn take(&self, time: Duration) -> Slot {
        let lane = if time <= BRIEF_TIME { &self.brief } else { &self.long };
        let permit = lane.permits.clone().acquire_owned().await.expect("it is never closed");
        let threads = lane.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        Slot { threads, home: lane.idle.clone(), _permit: permit }
    }
}

impl Slot {
    pub fn run<T: Send>(self, work: impl FnOnce() -> T + Send) -> T {
        self.threads.as_ref().expect("each permit has a pool").install(work)
    }
}

impl Drop for Slot {
    /// The pool is back before the permit is.
    fn drop(&mut self) {
        self.home.lock().unwrap_or_else(PoisonError::into_inner).extend(self.threads.take());
    }
}
