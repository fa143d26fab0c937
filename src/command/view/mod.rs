//! `zeroset view`

mod api;
mod assets;
mod connection;
mod features;
mod formula;
mod message;
mod plane;
mod points;
mod routes;
mod rows;
mod server;
mod slots;
mod space;

use clap::Args;

use crate::Renderer;
use crate::command::arguments::Effort;
use crate::command::failure::Outcome;
use crate::command::processor::Processor;
use crate::command::reading::{self, Reading};

/// Explore curves and surfaces in a browser, on a page served at 127.0.0.1
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset view
  zeroset view 'y^2 = x^3 - x' --port 8123")]
pub struct Viewer {
    /// Relations to start with, each as text, @FILE, or - for standard input
    #[arg(value_name = "SOURCE")]
    sources: Vec<String>,
    /// The port [default: any free one]
    #[arg(long, value_name = "N", default_value = "0", hide_default_value = true)]
    port: u16,
    #[command(flatten)]
    processor: Processor,
    #[command(flatten)]
    effort: Effort,
    /// Worker threads [default: one a core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    reading: Reading,
}

impl Viewer {
    pub fn run(self) -> Outcome {
        self.processor.prepare()?;
        let first = reading::each(&self.sources, |source| self.reading.row(source))?;
        let slots = slots::Slots::new(self.threads)?;
        // It has no threads of its own, so it works on those of the slot that calls it.
        let renderer = self.processor.renderer(self.effort.applied_to(Renderer::builder()))?;
        let api = api::Api::new(self.reading.reader()?, renderer, first, self.reading.arguments());
        server::serve(api, slots, self.port)
    }
}
