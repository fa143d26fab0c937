//! A renderer's own threads.

use std::thread::{self, JoinHandle};

use rayon::{ThreadPool, ThreadPoolBuilder};
use rug::float::{FreeCache, free_cache};

use super::floating_point::check_floating_point;
use crate::error::{Error, Result};

/// A pool whose threads have ended once it is dropped. rayon's own does not wait, and a thread that has
/// used OpenGL corrupts the heap if it ends while the process unloads the driver.
pub struct Threads {
    /// Fields are dropped in order, and dropping the pool tells the threads to end.
    pool: ThreadPool,
    running: Running,
}

struct Running(Vec<JoinHandle<()>>);

impl Threads {
    pub fn start(count: usize) -> Result<Self> {
        check_floating_point()?;
        let mut running = Running(Vec::new());
        let pool = ThreadPoolBuilder::new()
            .num_threads(count)
            .spawn_handler(|worker| {
                running.0.push(thread::Builder::new().spawn(|| {
                    worker.run();
                    // MPFR keeps constants for each thread, and would lose them.
                    free_cache(FreeCache::Local);
                })?);
                Ok(())
            })
            .build()
            .map_err(|cause| Error::Threads(cause.to_string()))?;
        Ok(Self { pool, running })
    }

    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.pool.install(work)
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        // One of the threads would wait for itself.
        if self.pool.current_thread_index().is_some() {
            self.running.0.clear();
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|handle| drop(handle.join()));
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::sync::{Arc, mpsc};

    use super::*;

    #[test]
    fn the_threads_have_ended_after_a_drop() {
        thread_local!(static HELD: RefCell<Option<Arc<()>>> = const { RefCell::new(None) });
        let (threads, shared) = (Threads::start(8).unwrap(), Arc::new(()));
        threads.pool.broadcast(|_| HELD.set(Some(shared.clone())));
        assert_eq!(Arc::strong_count(&shared), 9);
        drop(threads);
        assert_eq!(Arc::strong_count(&shared), 1);
    }

    #[test]
    fn one_of_the_threads_may_drop_them() {
        let threads = Threads::start(2).unwrap();
        let ((give, take), (finish, finished)) = (mpsc::channel(), mpsc::channel());
        threads.pool.spawn(move || {
            drop::<Threads>(take.recv().unwrap());
            finish.send(()).unwrap();
        });
        give.send(threads).unwrap();
        assert_eq!(finished.recv(), Ok(()));
    }
}
