//! Timing one job at one size on every contender.

use std::time::Instant;

use super::case::Measurement;
use super::job::{Job, Product};
use super::machine::Contender;
use crate::Report;
use crate::command::failure::Outcome;

/// The contenders take turns, so that a drift in the machine's speed falls on all alike.
pub struct Trial<'a> {
    contenders: &'a [Contender],
    job: &'a Job,
    size: u32,
    /// What the first contender made.
    reference: Option<Product>,
    /// Each has a run of each contender.
    rounds: Vec<Vec<Run>>,
}

struct Run {
    seconds: f64,
    parts: [f64; 5],
    undecided: Option<u64>,
    agrees: bool,
    fell_back: bool,
}

impl<'a> Trial<'a> {
    pub fn new(contenders: &'a [Contender], job: &'a Job, size: u32) -> Self {
        Self { contenders, job, size, reference: None, rounds: Vec::new() }
    }

    pub fn reference(&self) -> Option<&Product> {
        self.reference.as_ref()
    }

    /// Runs each contender once, and gives the seconds that all that took.
    pub fn add_round(&mut self) -> Outcome<f64> {
        let clock = Instant::now();
        let round = self.contenders.iter().map(|each| self.run(each)).collect::<Outcome<_>>()?;
        self.rounds.push(round);
        Ok(clock.elapsed().as_secs_f64())
    }

    fn run(&mut self, contender: &Contender) -> Outcome<Run> {
        let clock = Instant::now();
        let (product, output_seconds) = self.job.run(self.size, &contender.renderer)?;
        let run = Run {
            seconds: clock.elapsed().as_secs_f64(),
            parts: parts(product.report(), output_seconds),
            undecided: product.undecided(),
            agrees: self.reference.as_ref().is_none_or(|first| product.agrees_with(first)),
            fell_back: !product.report().warnings().is_empty(),
        };
        self.reference.get_or_insert(product);
        Ok(run)
    }

    /// There must have been a round.
    pub fn measurements(&self) -> Vec<Measurement> {
        let measure = |(index, contender): (usize, &Contender)| {
            let mut runs = Vec::from_iter(self.rounds.iter().map(|round| &round[index]));
            runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            let (median, fell_back) = (runs[runs.len() / 2], runs.iter().any(|run| run.fell_back));
            let remark = if fell_back { ", redone on the CPU" } else { "" };
            Measurement {
                runner: contender.runner,
                name: format!("{}{remark}", contender.name),
                start_up: Some(contender.start_up),
                seconds: runs.iter().map(|run| run.seconds).collect(),
                parts: Some(median.parts),
                undecided: median.undecided,
                agrees: runs.iter().all(|run| run.agrees),
                fell_back,
            }
        };
        self.contenders.iter().enumerate().map(measure).collect()
    }
}

fn parts(report: &Report, output_seconds: f64) -> [f64; 5] {
    let [mut models, mut transfer, mut kernel, mut fallback] = [0.0; 4];
    let mut output = output_seconds;
    for stage in report.stages() {
        *match stage.name {
            "model" => &mut models,
            "transfer" => &mut transfer,
            "kernel" => &mut kernel,
            "output" => &mut output,
            _ => &mut fallback,
        } += stage.time.as_secs_f64();
    }
    [models, transfer, kernel, fallback, output]
}
