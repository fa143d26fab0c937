//! Parts of the plane and of space.

use std::mem::MaybeUninit;

use zeroset::{Cuboid, Exact, Window};

use crate::boundary::{create, free};
use crate::pointers::ZerosetText;
use crate::status::ZerosetStatus;

/// A closed rectangle with exact sides.
pub struct ZerosetWindow(pub(crate) Window);

/// Makes a window from doubles, each at its exact binary value. For a decimal such as 0.1, parse text.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_window_new(
    x_min: f64,
    x_max: f64,
    y_min: f64,
    y_max: f64,
    window: Option<&mut MaybeUninit<*mut ZerosetWindow>>,
) -> ZerosetStatus {
    create(window, "window", || Ok(ZerosetWindow(Window::new(x_min, x_max, y_min, y_max)?)))
}

/// Reads a window's four sides, such as "-1/3, 1/3, 1, 1 + 1e-50".
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_window_parse(
    text: ZerosetText,
    window: Option<&mut MaybeUninit<*mut ZerosetWindow>>,
) -> ZerosetStatus {
    create(window, "window", || Ok(ZerosetWindow(text.read("text")?.parse()?)))
}

/// Frees a window.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_window_free(window: Option<Box<ZerosetWindow>>) {
    free(window);
}

/// A closed box with exact sides: a window in space.
pub struct ZerosetCuboid(pub(crate) Cuboid);

/// Makes a cuboid from doubles, each at its exact binary value.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_cuboid_new(
    x_min: f64,
    x_max: f64,
    y_min: f64,
    y_max: f64,
    z_min: f64,
    z_max: f64,
    cuboid: Option<&mut MaybeUninit<*mut ZerosetCuboid>>,
) -> ZerosetStatus {
    create(cuboid, "cuboid", || {
        let mut sides = <[Exact; 6]>::default();
        for (side, double) in sides.iter_mut().zip([x_min, x_max, y_min, y_max, z_min, z_max]) {
            *side = double.try_into()?;
        }
        Ok(ZerosetCuboid(Cuboid::exact(sides)?))
    })
}

/// Reads a cuboid's six sides, such as "-1, 1, -1, 1, 0, 0.1".
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_cuboid_parse(
    text: ZerosetText,
    cuboid: Option<&mut MaybeUninit<*mut ZerosetCuboid>>,
) -> ZerosetStatus {
    create(cuboid, "cuboid", || Ok(ZerosetCuboid(text.read("text")?.parse()?)))
}

/// Frees a cuboid.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_cuboid_free(cuboid: Option<Box<ZerosetCuboid>>) {
    free(cuboid);
}
