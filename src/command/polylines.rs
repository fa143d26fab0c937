//! Saving polylines as a picture or as data, by the file's extension.

use std::path::Path;

use crate::command::console;
use crate::command::failure::{Failure, Outcome};
use crate::command::styling::Styling;
use crate::{Figure, Polyline, View};

pub fn is_picture(path: &Path) -> Outcome<bool> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("svg" | "png" | "pdf") => Ok(true),
        Some("json" | "csv") => Ok(false),
        _ => Err(Failure::bad_input(format!(
            "{}: the name must end in .svg, .png, .pdf, .json or .csv",
            path.display()
        ))),
    }
}

pub fn check(path: &Path, styling: &Styling) -> Outcome {
    if is_picture(path)? {
        return Ok(Figure::check_save(path)?);
    }
    console::warn_unused(&styling.given(), "on a .json or .csv file");
    Ok(Polyline::check_save(path)?)
}

/// `paint` is called only for a picture.
pub fn save(
    path: &Path,
    polylines: &[Polyline],
    view: &View,
    styling: &Styling,
    paint: impl FnOnce(&mut Figure),
) -> Outcome {
    if !is_picture(path)? {
        return Ok(Polyline::save_all(polylines, view, path)?);
    }
    let mut figure = Figure::new(view, styling.style(false))?;
    paint(&mut figure);
    Ok(figure.save(path)?)
}
