//! Files.

mod atomic;
mod chebyshev;
mod color;
mod container;
mod deflate;
mod drawing;
mod durable;
mod figure;
mod mesh;
mod picture;
mod png;
mod polylines;
mod pyramid;
mod records;
mod rgba;
mod unfinished;
mod voxels;

pub use atomic::save;
pub use color::Color;
pub use drawing::draw_to_file;
pub use figure::{Figure, Legend, Style};
pub use mesh::{MeshObject, check_save_mesh, save_meshes};
pub use pyramid::{PyramidSummary, draw_pyramid};
pub use unfinished::{abandon_all, is_writing};

use std::path::Path;

use crate::error::{Error, Result};

/// The format that a file's extension names, out of `known`.
fn format_of<T: Copy>(path: &Path, known: &[(&str, T)]) -> Result<T> {
    let extension = path.extension().unwrap_or_default();
    let found = known.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
    found.map(|(_, format)| *format).ok_or_else(|| {
        let names: Vec<String> = known.iter().map(|(name, _)| format!(".{name}")).collect();
        Error::invalid(format!("{}: the name must end in {}", path.display(), names.join(" or ")))
    })
}

fn beyond_doubles(what: &str) -> Error {
    Error::invalid(format!(
        "{what} is beyond 1.8e308, and this format holds doubles; scale the equation, or write a picture"
    ))
}

/// What a PNG says of itself. An equation of over a megabyte is left out.
fn metadata(equation: &str, window: &impl std::fmt::Display) -> Vec<(&'static str, String)> {
    let mut entries = vec![("Software", "zeroset".to_owned()), ("Window", window.to_string())];
    entries.extend(
        (!equation.is_empty() && equation.len() <= 1 << 20)
            .then(|| ("Equation", equation.to_owned())),
    );
    entries
}
