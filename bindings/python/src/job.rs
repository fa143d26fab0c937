//! Running the library's work without the GIL, and so that Ctrl-C ends the wait.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{mem, process, thread};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use zeroset::{Backend, Control, Error, files};

use crate::errors::{choice, exception};

const TIME_BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(20);

/// How long cancelled work gets to tidy up, before it is left to end by itself.
const GRACE: Duration = Duration::from_millis(200);

/// Always has threads of its own: rayon's global pool could not be started again after a fork.
#[pyclass(frozen, module = "zeroset._native")]
pub struct Renderer {
    shared: Arc<zeroset::Renderer>,
    process: u32,
}

#[pymethods]
impl Renderer {
    #[new]
    fn new(py: Python<'_>, backend: &str, threads: Option<usize>, effort: usize) -> PyResult<Self> {
        let backends = [("auto", Backend::Auto), ("cpu", Backend::Cpu), ("gpu", Backend::Gpu)];
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let builder = zeroset::Renderer::builder()
            .backend(choice("backend", backend, &backends)?)
            .threads(threads.unwrap_or_else(cores))
            .effort(effort);
        let renderer = wait_for(py, &Control::new(), || builder.build())?;
        Ok(Self { shared: Arc::new(renderer), process: process::id() })
    }
}

impl Drop for Renderer {
    /// A fork copies no threads, so a child would wait for them for ever.
    fn drop(&mut self) {
        if self.process != process::id() {
            mem::forget(self.shared.clone());
        }
    }
}

/// The steps of one call from Python, which share a renderer and a time limit.
#[pyclass(frozen, module = "zeroset._native")]
pub struct Job {
    renderer: Py<Renderer>,
    control: Control,
}

#[pymethods]
impl Job {
    #[new]
    fn new(renderer: Py<Renderer>, timeout: Option<f64>) -> Self {
        let limit = timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Self { renderer, control: limit.into_iter().fold(Control::new(), Control::stop_after) }
    }
}

impl Job {
    /// Does `work` on the renderer's threads.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&zeroset::Renderer, &Control) -> zeroset::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (renderer, control) = (self.renderer.get().shared.clone(), self.control.clone());
        wait_for(py, &self.control, move || renderer.install(|| work(&renderer, &control)))
    }

    /// For short work that borrows, and so cannot be left behind at a Ctrl-C.
    pub fn run_to_the_end<T: Send>(&self, py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
        py.detach(|| self.renderer.get().shared.install(work))
    }
}

/// Only Python's own thread can notice a signal, so the work goes to another.
fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    control: &Control,
    work: impl FnOnce() -> zeroset::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new()
        .spawn(move || drop(sender.send(work())))
        .map_err(|cause| exception(Error::Threads(cause.to_string())))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(TIME_BETWEEN_SIGNAL_CHECKS) {
                Ok(outcome) => return outcome.map_err(exception),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("zeroset panicked, which is a bug in it"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Some(Err(signal)) = Python::try_attach(|py| py.check_signals()) {
                cancel(control, &receiver);
                return Err(signal);
            }
        }
    })
}

/// Python may be about to exit, so a file that is being written is waited for.
fn cancel<T>(control: &Control, outcome: &Receiver<T>) {
    control.cancel();
    let goes_on = || matches!(outcome.recv_timeout(GRACE), Err(RecvTimeoutError::Timeout));
    while goes_on() && files::is_writing() {}
}
