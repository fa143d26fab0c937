//! What does the work, and what stops it.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::num::NonZero;
use std::time::Duration;

use zeroset::{Backend, Control, Renderer, RendererBuilder};

use crate::boundary::{call, create, free};
use crate::pointers::required;
use crate::status::{Failure, ZerosetStatus};

/// A backend: the CPU starts at once, and a hardware GPU joins a job that lasts long enough.
pub const ZEROSET_BACKEND_AUTO: c_int = 0;
/// A backend: only the CPU. No driver is loaded.
pub const ZEROSET_BACKEND_CPU: c_int = 1;
/// A backend: the best adapter there is, even a software one.
pub const ZEROSET_BACKEND_GPU: c_int = 2;

/// Does the work. It keeps its threads and its GPU device, so make one and share it.
pub struct ZerosetRenderer(pub(crate) Renderer);

/// Starts a renderer on a ZEROSET_BACKEND, with up to 1,024 `threads`, or with 0 for one a core.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_renderer_new(
    backend: c_int,
    threads: usize,
    renderer: Option<&mut MaybeUninit<*mut ZerosetRenderer>>,
) -> ZerosetStatus {
    create(renderer, "renderer", || {
        let backend = match backend {
            ZEROSET_BACKEND_AUTO => Backend::Auto,
            ZEROSET_BACKEND_CPU => Backend::Cpu,
            ZEROSET_BACKEND_GPU => Backend::Gpu,
            other => return Err(Failure::invalid(format!("there is no backend {other}"))),
        };
        // It always has its own threads, since those of rayon's global pool never end.
        let threads = if threads == 0 { cores() } else { threads };
        Ok(ZerosetRenderer(Renderer::builder().backend(backend).threads(threads).build()?))
    })
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get).min(RendererBuilder::MAX_THREADS)
}

/// Frees a renderer, and waits for its threads to end.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_renderer_free(renderer: Option<Box<ZerosetRenderer>>) {
    free(renderer);
    // rayon's queues leave a record of each thread that has ended, which valgrind takes for a possible leak. This
    // hands them to the collector.
    crossbeam_epoch::pin().flush();
}

/// Stops the calls that are given it, at a time limit or when it is cancelled. Once stopped, it stays so.
pub struct ZerosetControl(Control);

/// With no handle, nothing stops the work.
pub(crate) fn control_of(handle: Option<&ZerosetControl>) -> Control {
    handle.map(|handle| handle.0.clone()).unwrap_or_default()
}

/// Makes a control whose time limit is `seconds` from now. INFINITY sets none.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_control_new(
    seconds: f64,
    control: Option<&mut MaybeUninit<*mut ZerosetControl>>,
) -> ZerosetStatus {
    create(control, "control", || {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Failure::invalid(format!("`seconds` must be 0 or more; got {seconds}")));
        }
        let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        Ok(ZerosetControl(Control::new().stop_after(limit)))
    })
}

/// Stops every call that has this control, now or later. It returns at once, and is meant for another thread.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_control_cancel(control: Option<&ZerosetControl>) -> ZerosetStatus {
    call(|| required(control, "control").map(|control| control.0.cancel()))
}

/// Frees a control.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_control_free(control: Option<Box<ZerosetControl>>) {
    free(control);
}
