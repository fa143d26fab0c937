//! Polylines as data: JSON and CSV.

use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use super::{atomic, beyond_doubles, format_of};
use crate::error::Result;
use crate::grid::{Polyline, View};
use crate::number::nearest_f64;

const FORMAT_VERSION: u32 = 1;

type Writer = fn(&[Polyline], &View, &mut dyn Write) -> io::Result<()>;

const FORMATS: [(&str, Writer); 2] = [("json", write_json), ("csv", write_csv)];

impl Polyline {
    /// Writes the polylines of `view` as a `.json` or `.csv` file. It appears whole or not at all.
    /// Points beyond the range of doubles are refused.
    pub fn save_all(polylines: &[Self], view: &View, path: impl AsRef<Path>) -> Result<()> {
        let write = format_of(path.as_ref(), &FORMATS)?;
        // Polylines lie in their view, so their points need a look only if it is that large.
        let window = view.window();
        let is_huge =
            window.low().iter().chain(window.high()).any(|side| !nearest_f64(side).is_finite());
        if is_huge && polylines.iter().flat_map(Self::points).flatten().any(|c| !c.is_finite()) {
            return Err(beyond_doubles("a point"));
        }
        atomic::write(path.as_ref(), |file| write(polylines, view, file))
    }

    /// Finds out early what would make [`Self::save_all`] fail.
    pub fn check_save(path: impl AsRef<Path>) -> Result<()> {
        format_of(path.as_ref(), &FORMATS)?;
        atomic::check_writable(path.as_ref())
    }
}

/// Written as it goes, since a tree of values would cost more than the tracing.
fn write_json(polylines: &[Polyline], view: &View, file: &mut dyn Write) -> io::Result<()> {
    let (window, width, height) = (json!(view.window().to_string()), view.width(), view.height());
    write!(
        file,
        r#"{{"version":{FORMAT_VERSION},"window":{window},"width":{width},"height":{height},"polylines":["#
    )?;
    for (index, line) in polylines.iter().enumerate() {
        let (arc, component) = (json!(line.arc()), json!(line.component()));
        let (closed, excluded) = (line.is_closed(), line.is_excluded());
        let points = serde_json::to_string(&Vec::from_iter(line.points()))?;
        let positions = serde_json::to_string(line.positions())?;
        let comma = if index == 0 { "" } else { "," };
        write!(
            file,
            r#"{comma}{{"arc":{arc},"component":{component},"closed":{closed},"excluded":{excluded},"points":{points},"positions":{positions}}}"#
        )?;
    }
    writeln!(file, "]}}")
}

fn write_csv(polylines: &[Polyline], _: &View, file: &mut dyn Write) -> io::Result<()> {
    writeln!(file, "polyline,arc,component,x,y,column,row")?;
    for (index, line) in polylines.iter().enumerate() {
        let [arc, component] = [line.arc(), line.component()]
            .map(|label| label.map(|n| n.to_string()).unwrap_or_default());
        for ([x, y], [column, row]) in line.points().zip(line.positions()) {
            writeln!(file, "{index},{arc},{component},{x:?},{y:?},{column:?},{row:?}")?;
        }
    }
    Ok(())
}
