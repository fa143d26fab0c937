//! The measurements as JSON.

use serde::{Serialize, Serializer};

use super::advice::advice;
use super::case::{Case, Measurement, PARTS, rows};
use super::machine::{Machine, Runner};
use crate::command::devices::{self, Description};

#[derive(Serialize)]
pub struct Answer<'a> {
    seed: u64,
    /// The fewest of any result.
    runs: Option<usize>,
    results: Vec<Row<'a>>,
    cpu: &'a str,
    adapters: Vec<Description<'a>>,
    advice: String,
}

impl<'a> Answer<'a> {
    pub fn new(seed: u64, machine: &'a Machine, cases: &'a [Case]) -> Self {
        Self {
            seed,
            runs: rows(cases).map(|(_, found)| found.seconds.len()).min(),
            results: rows(cases).map(|(case, found)| Row::new(case, found)).collect(),
            cpu: &machine.cpu_name,
            adapters: devices::describe(&machine.adapters),
            advice: advice(cases),
        }
    }
}

#[derive(Serialize)]
struct Row<'a> {
    job: &'static str,
    family: Option<&'static str>,
    degree: Option<u32>,
    size: u32,
    name: &'a str,
    adapter: Option<usize>,
    software: bool,
    agrees: bool,
    undecided: Option<u64>,
    runs: usize,
    median: f64,
    least: Option<f64>,
    greatest: Option<f64>,
    start_up: Option<f64>,
    parts: Option<Parts>,
    speed_up: Option<f64>,
    host_share: Option<f64>,
}

impl<'a> Row<'a> {
    fn new(case: &Case, found: &'a Measurement) -> Self {
        Self {
            job: case.kind,
            family: case.curve.map(|(family, _)| family.name()),
            degree: case.curve.map(|(_, degree)| degree),
            size: case.size,
            name: &found.name,
            adapter: match found.runner {
                Runner::Adapter { index, .. } => Some(index),
                _ => None,
            },
            software: found.runner.is_software(),
            agrees: found.agrees,
            undecided: found.undecided,
            runs: found.seconds.len(),
            median: found.median(),
            least: found.seconds.first().copied(),
            greatest: found.seconds.last().copied(),
            start_up: found.start_up,
            parts: found.parts.map(Parts),
            speed_up: case.speed_up(found),
            host_share: case.host_share(found),
        }
    }
}

/// The seconds of each of the [`PARTS`], by its name.
struct Parts([f64; PARTS.len()]);

impl Serialize for Parts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(PARTS.into_iter().zip(self.0))
    }
}
