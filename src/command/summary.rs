//! What `plot` and `surface` say of a drawing.

use std::path::Path;
use std::time::Instant;

use serde::{Serialize, Serializer};

use crate::command::console;
use crate::{Counts, Picture, Report, Summary, Voxels};

/// The seconds that each step of a command took, and last the total. In JSON it is an object.
pub struct Seconds(Vec<(&'static str, f64)>);

impl Seconds {
    pub fn only_total(total: f64) -> Self {
        Laps::start().finish(total)
    }
}

impl Serialize for Seconds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}

/// Times the steps of a command.
pub struct Laps {
    steps: Vec<(&'static str, f64)>,
    clock: Instant,
}

impl Laps {
    pub fn start() -> Self {
        Self { steps: Vec::new(), clock: Instant::now() }
    }

    pub fn end(&mut self, step: &'static str) {
        let start = std::mem::replace(&mut self.clock, Instant::now());
        self.steps.push((step, (self.clock - start).as_secs_f64()));
    }

    pub fn finish(mut self, total: f64) -> Seconds {
        self.steps.push(("total", total));
        Seconds(self.steps)
    }
}

/// One line that starts with `what` and says where the work ran, then any warnings.
fn print_run(what: &str, report: &Report, seconds: f64) {
    let processor = report.adapter().unwrap_or("the CPU");
    console::note(format_args!("{what}, {seconds:.3} s on {processor}"));
    for warning in report.warnings() {
        console::note(format_args!("warning: {warning}"));
    }
}

/// Like [`print_run`], with what was proved. `cells` is the plural noun.
pub fn print(what: &str, cells: &str, counts: Counts, report: &Report, seconds: f64) {
    let what = format!("{what}, {} black, {} undecided", counts.black, counts.undecided);
    print_run(&what, report, seconds);
    if counts.undecided > 0 {
        let cause = report.stopped().map_or(String::new(), |reason| format!("{reason}; "));
        console::note(format_args!("warning: {cause}{} {cells} are undecided", counts.undecided));
    } else if let Some(reason) = report.stopped() {
        console::note(format_args!("warning: {reason}"));
    } else if counts.black == 0 && counts.white > 0 {
        let fit = if cells == "pixels" { ", or for a polynomial `--window fit`" } else { "" };
        console::note(format_args!(
            "hint: there is no solution in this window; try another --window{fit}"
        ));
    }
}

pub fn print_picture(path: &Path, picture: &Picture, seconds: f64) {
    let [width, height] = picture.size();
    print_run(&format!("{}: {width}x{height}", path.display()), picture.report(), seconds);
    if picture.rgba().iter().all(|&byte| byte == u8::MAX) {
        console::note(format_args!(
            "hint: nothing shows in this window; try another --window, --view or --clip"
        ));
    }
}

/// Their counts and their times, added up.
pub fn of_voxels(all: &[Voxels]) -> Summary {
    let (mut total, mut one) = (Summary::default(), Summary::default());
    for voxels in all {
        (one.counts, one.report) = (voxels.counts(), voxels.report().clone());
        total.add(&one);
    }
    total
}
