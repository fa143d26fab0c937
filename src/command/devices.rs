//! `zeroset devices`

use clap::Args;
use serde::Serialize;

use crate::Adapter;
use crate::command::failure::Outcome;
use crate::command::{console, headless};

pub const NO_ADAPTER: &str = if cfg!(feature = "gpu") {
    "no GPU adapter"
} else {
    "no GPU adapter (built without the `gpu` feature)"
};

/// List the GPU adapters, and run the self-test on each
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset devices
  zeroset devices --json")]
pub struct Devices {
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Answer<'a> {
    adapters: Vec<Description<'a>>,
}

/// An adapter, in JSON.
#[derive(Serialize)]
pub struct Description<'a> {
    index: usize,
    name: &'a str,
    api: &'a str,
    software: bool,
    passed: bool,
    fault: Option<&'a str>,
}

impl Devices {
    pub fn run(self) -> Outcome {
        headless::prepare_for_any_adapter();
        let adapters = crate::adapters();
        if self.json {
            return console::answer_json(Answer { adapters: describe(&adapters) });
        }
        if adapters.is_empty() {
            return console::answer(format_args!("{NO_ADAPTER}; the CPU will draw"));
        }
        adapters.iter().enumerate().try_for_each(|(index, adapter)| {
            let test =
                adapter.fault.as_ref().map_or("passed".into(), |fault| format!("failed: {fault}"));
            console::answer(format_args!("{index}: {}: self-test {test}", title(adapter)))
        })
    }
}

pub fn title(adapter: &Adapter) -> String {
    let kind = if adapter.software { "software" } else { "hardware" };
    format!("{} ({}, {kind})", adapter.name, adapter.api)
}

pub fn describe(adapters: &[Adapter]) -> Vec<Description<'_>> {
    let described = adapters.iter().enumerate().map(|(index, adapter)| Description {
        index,
        name: &adapter.name,
        api: &adapter.api,
        software: adapter.software,
        passed: adapter.fault.is_none(),
        fault: adapter.fault.as_deref(),
    });
    described.collect()
}
