//! `--method`, for `plot` and `surface`.

use std::path::Path;

use serde::Serialize;

use crate::command::console;
use crate::command::failure::{Failure, Outcome};
use crate::command::summary::Seconds;
use crate::command::watch::Watch;
use crate::{ChebyshevDrawing, Pixel};

#[derive(Serialize)]
struct Answer {
    black: usize,
    undecided: usize,
    encloses_everything: bool,
    backend: &'static str,
    seconds: Seconds,
}

/// A Chebyshev grid has as many nodes along each axis.
pub fn nodes(size: &[u32]) -> Outcome<u32> {
    match size.iter().all(|&side| side == size[0]) {
        true => Ok(size[0]),
        false => {
            Err(Failure::bad_input("--size: with this --method, give one number of nodes a side"))
        }
    }
}

pub fn finish(drawing: &ChebyshevDrawing, output: &Path, watch: Watch, as_json: bool) -> Outcome {
    drawing.save(output)?;
    let (seconds, encloses) = (watch.finish(), drawing.method().encloses_everything());
    let black = drawing.cells().iter().filter(|cell| cell.value == Pixel::Black).count();
    let (undecided, kind) =
        (drawing.cells().len() - black, if encloses { "cells" } else { "edges" });
    console::note(format_args!(
        "{}: {black} black and {undecided} undecided {kind}, {seconds:.3} s on the CPU",
        output.display()
    ));
    if !encloses {
        console::note(
            "warning: white is weaker here: this method looks only at grid lines, and can miss a component inside a cell",
        );
    }
    let answer = Answer {
        black,
        undecided,
        encloses_everything: encloses,
        backend: "cpu",
        seconds: Seconds::only_total(seconds),
    };
    if as_json { console::answer_json(answer) } else { Ok(()) }
}
