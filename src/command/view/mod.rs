//! `zeroset view`

mod api;
mod connection;
mod server;

use clap::Args;

use crate::Control;
use crate::command::arguments::{self, Effort};
use crate::command::failure::Outcome;
use crate::command::processor::Processor;
use crate::command::reading::Reading;

/// Explore curves in a browser, on a page served at 127.0.0.1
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
        let relations = self.reading.relations(&self.sources, &Control::new())?;
        let first = relations.iter().map(|relation| relation.source().to_owned()).collect();
        let renderer =
            self.processor.renderer(self.effort.applied_to(arguments::builder(self.threads)))?;
        server::serve(
            api::Api::new(self.reading.reader()?, renderer, first, self.reading.arguments()),
            self.port,
        )
    }
}
