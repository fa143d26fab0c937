//! `zeroset trace`

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use crate::Figure;
use crate::command::arguments::{Effort, Framing, Running};
use crate::command::failure::Outcome;
use crate::command::processor::Processor;
use crate::command::reading::Reading;
use crate::command::styling::Styling;
use crate::command::watch::Watch;
use crate::command::{console, polylines};

/// Follow any curve, or the boundary of a region, as ordered polylines
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset trace 'y sin(x) + x cos(y) = 1' --window=-10,10,-10,10 -o curve.svg
  zeroset trace 'abs(x)^(2/3) + abs(y)^(2/3) = 1' -o astroid.csv")]
pub struct Trace {
    /// The relation, @FILE, or - for standard input
    source: String,
    /// A .svg, .png or .pdf picture, or .json or .csv polylines
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    framing: Framing,
    #[command(flatten)]
    processor: Processor,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    styling: Styling,
}

#[derive(Serialize)]
struct Answer {
    polylines: usize,
    closed: usize,
    undecided: u64,
    window: String,
}

impl Trace {
    pub fn run(self) -> Outcome {
        self.processor.prepare()?;
        let watch = Watch::start(self.running.timeout);
        self.framing.check()?;
        self.styling.refuse_log("`trace`")?;
        polylines::check(&self.output, &self.styling)?;
        let (relation, control) =
            (self.reading.relation(&self.source, &watch.control)?, &watch.control);
        let renderer = self.processor.renderer(self.effort.applied_to(self.running.builder()))?;
        let is_equal = self.styling.equal && polylines::is_picture(&self.output)?;
        let view =
            self.framing.view_of(std::slice::from_ref(&relation), is_equal, &renderer, control)?;
        let drawing = renderer.draw_with(&relation, &view, control)?;
        let lines = renderer.trace(&relation, &drawing, control)?;
        let paint = |figure: &mut Figure| {
            figure.describe(&relation);
            lines.iter().for_each(|line| figure.polyline(line, self.styling.color(0)));
        };
        renderer.install(|| polylines::save(&self.output, &lines, &view, &self.styling, paint))?;
        let (seconds, undecided) = (watch.finish(), drawing.counts().undecided);
        let closed = lines.iter().filter(|line| line.is_closed()).count();
        console::note(format_args!(
            "{}: {} ({closed} closed), {seconds:.3} s",
            self.output.display(),
            console::counted(lines.len(), "polyline")
        ));
        if undecided > 0 {
            console::note(format_args!(
                "warning: {undecided} pixels are undecided, and may hold more of the curve"
            ));
        }
        let window = view.window().to_string();
        let answer = Answer { polylines: lines.len(), closed, undecided, window };
        if self.running.json { console::answer_json(answer) } else { Ok(()) }
    }
}
