//! What was measured.

use super::families::Family;
use super::machine::Runner;

pub const PARTS: [&str; 5] = ["models", "transfer", "kernel", "fallback", "output"];

/// One job at one size.
pub struct Case {
    /// `curve`, `relation`, `voxels` or `picture`.
    pub kind: &'static str,
    /// The family and the degree of a random curve.
    pub curve: Option<(Family, u32)>,
    pub size: u32,
    pub measurements: Vec<Measurement>,
}

pub struct Measurement {
    pub runner: Runner,
    pub name: String,
    pub start_up: Option<f64>,
    /// Sorted.
    pub seconds: Vec<f64>,
    /// The seconds of each of the [`PARTS`] in the median run.
    pub parts: Option<[f64; 5]>,
    pub undecided: Option<u64>,
    pub agrees: bool,
    /// Whether a fault left an adapter's work to the CPU.
    pub fell_back: bool,
}

impl Measurement {
    pub fn median(&self) -> f64 {
        self.seconds[self.seconds.len() / 2]
    }
}

impl Case {
    pub fn job_name(&self) -> String {
        let of_curve =
            |(family, degree): (Family, u32)| format!("curve {} {degree}", family.name());
        self.curve.map_or(self.kind.into(), of_curve)
    }

    pub fn name(&self) -> String {
        format!("{} at {}", self.job_name(), self.size)
    }

    pub fn measurement_of(&self, runner: Runner) -> Option<&Measurement> {
        self.measurements.iter().find(|found| found.runner == runner)
    }

    /// How many times as fast as the whole CPU.
    pub fn speed_up(&self, found: &Measurement) -> Option<f64> {
        Some(self.measurement_of(Runner::whole_cpu())?.median() / found.median())
    }

    /// The work that an adapter leaves to the host, over the work of the CPU alone. On an adapter the
    /// kernel's time is spent waiting.
    pub fn host_share(&self, found: &Measurement) -> Option<f64> {
        if !matches!(found.runner, Runner::Adapter { .. }) || found.fell_back {
            return None;
        }
        let [models, transfer, _kernel, fallback, output] = found.parts?;
        let alone: f64 = self.measurement_of(Runner::whole_cpu())?.parts?.iter().sum();
        Some((models + transfer + fallback + output) / alone)
    }
}

/// Every measurement, with its case.
pub fn rows(cases: &[Case]) -> impl Iterator<Item = (&Case, &Measurement)> {
    cases.iter().flat_map(|case| case.measurements.iter().map(move |found| (case, found)))
}

#[cfg(test)]
impl Case {
    /// A case that took the CPU a second, of which a tenth went on the kernel, and each adapter these times.
    pub fn timed_at(adapters: &[(Runner, f64)]) -> Self {
        let measurement = |&(runner, seconds): &(Runner, f64)| Measurement {
            runner,
            name: runner.label(),
            start_up: None,
            seconds: vec![seconds],
            parts: Some([0.4, 0.1, 0.1, 0.2, 0.2].map(|share| share * seconds)),
            undecided: Some(0),
            agrees: true,
            fell_back: false,
        };
        let measurements =
            [(Runner::whole_cpu(), 1.0)].iter().chain(adapters).map(measurement).collect();
        Self { kind: "voxels", curve: None, size: 64, measurements }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_host_share_leaves_out_waiting_for_the_adapter() {
        let case = Case::timed_at(&[(Runner::Adapter { index: 0, is_software: false }, 0.25)]);
        let (cpu, adapter) = (&case.measurements[0], &case.measurements[1]);
        assert_eq!((case.speed_up(adapter), case.host_share(cpu)), (Some(4.0), None));
        assert!((case.host_share(adapter).unwrap() - 0.225).abs() < 1e-12);
    }
}
