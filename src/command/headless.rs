//! Keeping Mesa quiet on a machine with no desktop session.
//!
//! Mesa's Vulkan layer looks for a Wayland display, and the Wayland library then prints "error:
//! XDG_RUNTIME_DIR is invalid or not set", though nothing is wrong. Setting a variable of a running process
//! is unsafe, so the command starts itself again with the variable set.

use std::path::Path;

/// Does not return if it starts the command again. So call it before any input is read.
pub fn prepare_for_any_adapter() {
    const RUNTIME_FOLDER: &str = "XDG_RUNTIME_DIR";
    if !cfg!(all(target_os = "linux", feature = "gpu"))
        || std::env::var_os(RUNTIME_FOLDER).is_some_and(|folder| Path::new(&folder).is_absolute())
    {
        return;
    }
    #[cfg(unix)]
    if let Ok(program) = std::env::current_exe() {
        use std::os::unix::process::CommandExt;
        // No socket can be under this path, so the search fails as before, but silently. If the command
        // cannot be started again, it goes on with the noise.
        let _ = std::process::Command::new(program)
            .args(std::env::args_os().skip(1))
            .env(RUNTIME_FOLDER, "/dev/null")
            .exec();
    }
}

/// Starting again costs a millisecond, which is spared where there is no hardware to find.
pub fn prepare_for_hardware() {
    if crate::kernel::may_have_hardware() {
        prepare_for_any_adapter();
    }
}
