//! One job of each kind, each as large as its share of the time allows.

use std::time::{Duration, Instant};

use super::case::Case;
use super::families::Family;
use super::job::Job;
use super::machine::Contender;
use super::measure::Trial;
use crate::command::console;
use crate::command::failure::Outcome;
use crate::{Relation, Surface};

const CURVE: (Family, u32) = (Family::Kss, 100);
const RELATION: &str = "sin(x^2 + y^2) = cos(x y)";
const SURFACE: &str = "x^4 - 5x^2 + y^4 - 5y^2 + z^4 - 5z^2 + 11.8";

/// A size is taken only if there is time for the fewest runs of it.
const FEWEST_RUNS: u32 = 3;
const MOST_RUNS: u32 = 9;

struct Plan {
    kind: &'static str,
    curve: Option<(Family, u32)>,
    job: Job,
    /// The first size, below which the job is hardly quicker, and the last, which takes hundreds of megabytes.
    sizes: [u32; 2],
    /// How many times as long the job takes at twice the size.
    growth: f64,
}

fn plans(seed: u64) -> Outcome<[Plan; 4]> {
    let curve = Relation::parse(&CURVE.0.curve(CURVE.1, seed))?;
    let curve = Job::Runs(curve, "-1,1,-1,1".parse()?);
    let relation = Job::Runs(Relation::parse(RELATION)?, "-10,10,-10,10".parse()?);
    let (surface, cube) = (Surface::new(&Relation::parse(SURFACE)?)?, "-3,3,-3,3,-3,3");
    let voxels = Job::Voxels(surface.clone(), cube.parse()?);
    let picture = Job::Picture(surface, cube.parse()?);
    Ok([
        Plan { kind: "curve", curve: Some(CURVE), job: curve, sizes: [8192, 1 << 21], growth: 2.0 },
        Plan { kind: "relation", curve: None, job: relation, sizes: [2048, 1 << 18], growth: 2.0 },
        Plan { kind: "voxels", curve: None, job: voxels, sizes: [32, 2048], growth: 4.0 },
        Plan { kind: "picture", curve: None, job: picture, sizes: [64, 2048], growth: 4.0 },
    ])
}

pub struct Survey {
    pub started: Instant,
    pub budget: Duration,
    /// Without a number, as many as there is time for.
    pub runs: Option<u32>,
    pub seed: u64,
}

impl Survey {
    pub fn measure(&self, contenders: &[Contender]) -> Outcome<Vec<Case>> {
        let (plans, mut cases) = (plans(self.seed)?, Vec::new());
        for plan in &plans {
            console::note(format_args!("measuring the {}", plan.kind));
            // What one job leaves unused goes to those after it.
            let left = self.budget.saturating_sub(self.started.elapsed()).as_secs_f64();
            cases.push(self.case(plan, contenders, left / (plans.len() - cases.len()) as f64)?);
        }
        Ok(cases)
    }

    fn case(&self, plan: &Plan, contenders: &[Contender], seconds: f64) -> Outcome<Case> {
        let clock = Instant::now();
        let has_time_for = |more: f64| clock.elapsed().as_secs_f64() + more <= seconds;
        let trial_at = |size| Trial::new(contenders, &plan.job, size);
        let [mut size, largest] = plan.sizes;
        // The first run compiles the shaders.
        trial_at(size).add_round()?;

        let mut trial = trial_at(size);
        let mut round = trial.add_round()?;
        let fewest_runs = f64::from(self.runs.unwrap_or(FEWEST_RUNS));
        while size < largest && has_time_for(fewest_runs * plan.growth * round) {
            size *= 2;
            trial = trial_at(size);
            round = trial.add_round()?;
        }

        for _ in 1..self.runs.unwrap_or(MOST_RUNS) {
            if self.runs.is_none() && !has_time_for(round) {
                break;
            }
            round = trial.add_round()?;
        }
        Ok(Case { kind: plan.kind, curve: plan.curve, size, measurements: trial.measurements() })
    }
}
