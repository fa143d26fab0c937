//! `zeroset bench`

mod advice;
mod answer;
mod case;
mod chart;
mod families;
mod job;
mod machine;
mod measure;
mod methods;
mod survey;
mod table;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;

use crate::Relation;
use crate::command::failure::{Failure, Outcome};
use crate::command::watch::Watch;
use answer::Answer;
use case::{Case, Measurement, rows};
use families::Family;
use job::{Job, Product};
use machine::{Contender, Machine};
use measure::Trial;
use survey::Survey;

use crate::command::{arguments, console, headless};

const RUNS_OF_CHOSEN_CURVES: u32 = 5;

/// Compare each GPU with the CPU on this machine, and say which backend to use
///
/// It times a curve, a general relation, voxels and a picture, at sizes that fit the time. With --families,
/// --degrees or --sizes it times those random curves instead, and Herath's methods on them.
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset bench --seconds 2
  zeroset bench --families kss --degrees 40 --sizes 512,4096 --runs 3 --no-methods -o chart.svg")]
pub struct Bench {
    /// About how long to take in all
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = arguments::seconds, conflicts_with_all = ["families", "degrees", "sizes"])]
    seconds: Duration,
    /// Time random curves of these families [default: both]
    #[arg(long, value_enum, value_delimiter = ',')]
    families: Option<Vec<Family>>,
    /// Time random curves of these degrees [default: 20,100]
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..=400))]
    degrees: Option<Vec<u32>>,
    /// Time random curves at these numbers of pixels a side [default: 1024,32768]
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', value_parser = clap::value_parser!(u32).range(2..=1 << 20))]
    sizes: Option<Vec<u32>>,
    /// Timed runs of each, after a warm-up [default: as many as fit the time, or 5 of chosen curves]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    runs: Option<u32>,
    /// The seed of the coefficients
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,
    /// Leave out Herath's methods, which otherwise run on chosen curves at sizes up to 2048
    #[arg(long)]
    no_methods: bool,
    /// Also write a chart
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

impl Bench {
    pub fn run(self) -> Outcome {
        headless::prepare_for_any_adapter();
        let _watch = Watch::start(None);
        self.output.iter().try_for_each(|path| chart::check(path))?;
        let (machine, cases) = self.measure()?;
        self.output.iter().try_for_each(|path| chart::save(&cases, path))?;
        if self.json {
            console::answer_json(Answer::new(self.seed, &machine, &cases))?;
        } else {
            console::answer(table::table(&machine, &cases))?;
        }
        match rows(&cases).find(|(_, found)| !found.agrees) {
            Some((case, found)) => Err(Failure::other(format!(
                "{} disagrees with the CPU on {}; please report this",
                found.name,
                case.name()
            ))),
            None => Ok(()),
        }
    }

    fn measure(&self) -> Outcome<(Machine, Vec<Case>)> {
        if self.families.is_some() || self.degrees.is_some() || self.sizes.is_some() {
            let machine = Machine::with_every_contender()?;
            return self.chosen_curves(&machine.contenders).map(|cases| (machine, cases));
        }
        console::warn_unused(
            &[("--no-methods", self.no_methods)],
            "without --families, --degrees or --sizes",
        );
        let survey = Survey {
            started: Instant::now(),
            budget: self.seconds,
            runs: self.runs,
            seed: self.seed,
        };
        let machine = Machine::with_likely_winners()?;
        survey.measure(&machine.contenders).map(|cases| (machine, cases))
    }

    fn chosen_curves(&self, contenders: &[Contender]) -> Outcome<Vec<Case>> {
        let mut cases = Vec::new();
        for &family in self.families.as_deref().unwrap_or(&[Family::Kac, Family::Kss]) {
            for &degree in self.degrees.as_deref().unwrap_or(&[20, 100]) {
                let relation = Relation::parse(&family.curve(degree, self.seed))?;
                for &size in self.sizes.as_deref().unwrap_or(&[1024, 32768]) {
                    let curve = Some((family, degree));
                    let case = Case { kind: "curve", curve, size, measurements: Vec::new() };
                    console::note(format_args!("measuring {}", case.name()));
                    let measurements = self.measure_curve(contenders, &relation, size)?;
                    cases.push(Case { measurements, ..case });
                }
            }
        }
        Ok(cases)
    }

    fn measure_curve(
        &self,
        contenders: &[Contender],
        curve: &Relation,
        size: u32,
    ) -> Outcome<Vec<Measurement>> {
        let runs = self.runs.unwrap_or(RUNS_OF_CHOSEN_CURVES);
        let job = Job::Png(curve.clone(), "-1,1,-1,1".parse()?);
        // To warm up.
        Trial::new(contenders, &job, size).add_round()?;
        let mut trial = Trial::new(contenders, &job, size);
        for _ in 0..runs {
            trial.add_round()?;
        }
        let mut measurements = trial.measurements();
        if let Some(Product::Drawing(reference)) = trial.reference()
            && !self.no_methods
            && size <= methods::LARGEST_SIZE
        {
            measurements.extend(methods::measure(curve, reference, runs)?);
        }
        Ok(measurements)
    }
}
