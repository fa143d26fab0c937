//! Halving the region, a level at a time. The work is counted in boxes, so the result is the same on every run.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::examine::{Obstacle, Outcome, examine};
use super::problem::{Problem, Problems};
use super::root::Root;
use super::zone::Zone;
use crate::algebra::{Bounds, Line};
use crate::control::{Control, Stoppable};
use crate::intersect::Polygon;
use crate::number::Wide;

/// A side is not halved below 2 to this power, or that share of a region that is narrower than 1.
const FINEST: i64 = -70;

/// The most that the boxes of one level may weigh together.
const MOST_WEIGHT: usize = 1 << 18;

/// The weight of a box in which halving has little hope. That of any other is 1.
const STUCK: usize = 32;

/// The weight of a box whose case has less than two equations, and so has no root to find.
const OVERLAP: usize = 256;

/// From this level on every box counts as stuck. Many boxes so far down mean that roots pile up.
const DEEP: usize = 20;

/// From this level on, a case that is not smooth is cleared of its quotients and roots.
const CLEARING_LEVEL: usize = 16;

/// The boxes of this level are the *districts*. The search gives up district by district.
const DISTRICT_LEVEL: usize = 6;

/// Every solution in the region is one of the roots, or is in an undecided box.
#[derive(Default)]
pub struct Findings {
    /// The same may be here more than once, and some may be no solutions.
    pub roots: Vec<Root>,
    pub undecided: Vec<Bounds>,
}

#[derive(Clone)]
struct Task {
    zone: Zone,
    problem: Arc<Problem>,
    district: u32,
    weight: usize,
    is_cleared: bool,
    /// Whether it is known to be on the inner side of each slanted side of the region.
    is_inside: bool,
}

enum Finding {
    Root(Box<Root>),
    Undecided(Zone),
    Open(Task),
}

struct Search<'a> {
    problems: &'a Problems<'a>,
    slanted_sides: Vec<Line>,
    finest: [Wide; 2],
    level: usize,
    control: &'a Control,
}

pub fn search(
    problem: Arc<Problem>,
    problems: &Problems<'_>,
    region: &Polygon,
    control: &Control,
) -> Stoppable<Findings> {
    let zone = Zone::around(&region.bounds());
    let mut slanted_sides = region.sides();
    slanted_sides.retain(|side| side.normal.iter().all(|part| *part != 0));
    let finest = zone.widths.map(|width| Wide::exp2(FINEST + width.exponent().min(0)));
    let is_inside = slanted_sides.is_empty();
    let mut tasks =
        vec![Task { zone, problem, district: 0, weight: 1, is_cleared: false, is_inside }];
    let mut search = Search { problems, slanted_sides, finest, level: 0, control };
    let (mut findings, phase) = (Findings::default(), control.phase("subdivision", DEEP));
    while !tasks.is_empty() {
        let work = |task: Task| {
            let mut found = Vec::new();
            search.work_on(task, &mut found).map(|()| found)
        };
        let level = std::mem::take(&mut tasks).into_par_iter().with_min_len(16).map(work);
        for finding in level.collect::<Stoppable<Vec<_>>>()?.into_iter().flatten() {
            match finding {
                Finding::Root(root) => findings.roots.push(*root),
                Finding::Undecided(zone) => findings.undecided.push(zone.bounds()),
                Finding::Open(task) => tasks.push(task),
            }
        }
        findings.undecided.extend(given_up(&mut tasks).iter().map(|task| task.zone.bounds()));
        phase.advance(usize::from(search.level < DEEP));
        search.level += 1;
    }
    Ok(findings)
}

/// If the tasks weigh too much, takes out the heaviest districts until a quarter of the limit is left. So an overlap,
/// or a place with endless roots, does not stop the search elsewhere. Within a district, each weight goes by itself.
fn given_up(tasks: &mut Vec<Task>) -> Vec<Task> {
    let mut total: usize = tasks.iter().map(|task| task.weight).sum();
    if total <= MOST_WEIGHT {
        return Vec::new();
    }
    let group_of = |task: &Task| (task.district, task.weight);
    let mut weights = BTreeMap::<_, usize>::new();
    tasks.iter().for_each(|task| *weights.entry(group_of(task)).or_default() += task.weight);
    let mut heaviest_first = Vec::from_iter(weights.clone());
    heaviest_first.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
    for (group, weight) in heaviest_first {
        if total > MOST_WEIGHT / 4 {
            total -= weight;
            weights.remove(&group);
        }
    }
    tasks.extract_if(.., |task| !weights.contains_key(&group_of(task))).collect()
}

impl Search<'_> {
    fn work_on(&self, mut task: Task, found: &mut Vec<Finding>) -> Stoppable<()> {
        if !task.is_inside {
            let bounds = task.zone.bounds();
            let signs = Vec::from_iter(self.slanted_sides.iter().map(|side| side.sign_on(&bounds)));
            if signs.iter().flatten().any(|sign| sign.is_lt()) {
                return Ok(());
            }
            task.is_inside = signs.iter().all(Option::is_some);
        }
        let mut pending = vec![(task.problem.clone(), task.is_cleared)];
        while let Some((problem, is_cleared)) = pending.pop() {
            match examine(&task.zone, &problem, self.problems, self.control)? {
                Outcome::Empty => {}
                Outcome::Full => found.push(Finding::Undecided(task.zone.clone())),
                Outcome::Only(root) => found.push(Finding::Root(root)),
                Outcome::Cases(cases) => {
                    pending.extend(cases.into_iter().map(|case| (case, is_cleared)))
                }
                Outcome::Open(problem, obstacle)
                    if obstacle.is_rough && !is_cleared && self.level >= CLEARING_LEVEL =>
                {
                    pending.push((self.problems.cleared(&problem), true))
                }
                Outcome::Open(problem, obstacle) => {
                    let weight = self.weight(&problem, &obstacle);
                    self.split(
                        Task { problem, weight, is_cleared, ..task.clone() },
                        &obstacle,
                        found,
                    )
                }
            }
        }
        Ok(())
    }

    fn weight(&self, problem: &Problem, obstacle: &Obstacle) -> usize {
        if problem.is_case && problem.equations.len() < 2 {
            OVERLAP
        } else if self.level >= DEEP || problem.is_case && obstacle.is_degenerate {
            STUCK
        } else {
            1
        }
    }

    fn split(&self, task: Task, obstacle: &Obstacle, found: &mut Vec<Finding>) {
        let helps =
            |&axis: &usize| obstacle.axes[axis] && task.zone.widths[axis] > self.finest[axis];
        let axes = Vec::from_iter((0..2).filter(helps));
        if axes.is_empty() {
            return found.push(Finding::Undecided(task.zone));
        }
        let zones = axes.into_iter().fold(vec![task.zone], |zones, axis| {
            zones.into_iter().flat_map(|zone| zone.halves(axis)).collect()
        });
        for (zone, index) in zones.into_iter().zip(0..) {
            let district =
                if self.level < DISTRICT_LEVEL { 4 * task.district + index } else { task.district };
            found.push(Finding::Open(Task {
                zone,
                district,
                problem: task.problem.clone(),
                ..task
            }));
        }
    }
}
