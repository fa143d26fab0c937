//! From the roots of the cases to the intersections, each once.

use rayon::prelude::*;
use rug::Float;

use super::exact::tape_of_line;
use super::root::Root;
use super::search::Findings;
use super::zone::{next_precision, place_of};
use crate::algebra::Line;
use crate::control::{Control, Stoppable};
use crate::expression::Verdict;
use crate::intersect::Polygon;
use crate::intersect::boxes::overlap;

/// How often a root is narrowed to answer one question. That takes doubles to about 700 bits.
const MOST_NARROWINGS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Solution,
    Undecided,
    /// It is no solution, or another root stands for it.
    Dropped,
}

struct Candidate {
    root: Root,
    status: Status,
}

/// Leaves the roots that are proved to be solutions in the region, in disjoint boxes. Those that may be solutions
/// become undecided boxes.
pub fn sift(findings: &mut Findings, region: &Polygon, control: &Control) -> Stoppable<()> {
    let roots = findings.roots.drain(..);
    let mut all = Vec::from_iter(roots.map(|root| Candidate { root, status: Status::Undecided }));
    for_overlapping(&mut all, control, |earlier, later| {
        if later.root.repeats(&earlier.root) {
            later.status = Status::Dropped;
        }
        Ok(())
    })?;
    let sides = region.sides();
    all.par_iter_mut().try_for_each(|candidate| {
        candidate.status = status(&mut candidate.root, &sides, control)?;
        Stoppable::Ok(())
    })?;
    for_overlapping(&mut all, control, |earlier, later| tell_apart(earlier, later, control))?;
    for Candidate { root, status } in all {
        match status {
            Status::Solution => findings.roots.push(root),
            _ => findings.undecided.push(root.bounds().clone()),
        }
    }
    Ok(())
}

/// Gives `compare` each pair whose boxes overlap, and then removes the dropped. Boxes may shrink on the way.
fn for_overlapping(
    all: &mut Vec<Candidate>,
    control: &Control,
    compare: impl Fn(&mut Candidate, &mut Candidate) -> Stoppable<()>,
) -> Stoppable<()> {
    // Rounding keeps the order, so boxes that overlap do so in doubles too.
    let rough = |candidate: &Candidate| {
        candidate.root.bounds().each_ref().map(|corner| corner.each_ref().map(|end| end.to_f64()))
    };
    let mut boxes = Vec::from_iter(all.iter().map(rough).enumerate());
    boxes.sort_by(|a, b| a.1[0][0].total_cmp(&b.1[0][0]));
    for (place, (first, [low, high])) in boxes.iter().enumerate() {
        control.check()?;
        let beside = boxes[place + 1..].iter().take_while(|(_, other)| other[0][0] <= high[0]);
        for (second, _) in
            beside.filter(|(_, other)| other[0][1] <= high[1] && low[1] <= other[1][1])
        {
            if let Ok([earlier, later]) = all.get_disjoint_mut([*first, *second])
                && ![earlier.status, later.status].contains(&Status::Dropped)
                && overlap(earlier.root.bounds(), later.root.bounds())
            {
                compare(earlier, later)?;
            }
        }
    }
    all.retain(|candidate| candidate.status != Status::Dropped);
    Ok(())
}

/// Parts their boxes, or drops one as the same point, or else leaves both undecided.
fn tell_apart(first: &mut Candidate, second: &mut Candidate, control: &Control) -> Stoppable<()> {
    for _ in 0..MOST_NARROWINGS {
        if first.root.is_at(&second.root, control)? || second.root.is_at(&first.root, control)? {
            let spare = if first.status == Status::Solution { second } else { first };
            spare.status = Status::Dropped;
            return Ok(());
        }
        // A root may meet many others, and its precision must not double for each.
        for root in [&mut first.root, &mut second.root] {
            if root.precision < 1 << 12 {
                root.narrow(control)?;
            }
        }
        if !overlap(first.root.bounds(), second.root.bounds()) {
            return Ok(());
        }
    }
    (first.status, second.status) = (Status::Undecided, Status::Undecided);
    Ok(())
}

fn status(root: &mut Root, sides: &[Line], control: &Control) -> Stoppable<Status> {
    for round in 0..=MOST_NARROWINGS {
        if round > 0 {
            root.narrow(control)?;
        }
        let is_inside = is_in_region(root, sides, control)?;
        if is_inside == Some(false) {
            return Ok(Status::Dropped);
        }
        match passes_guards(root, control)? {
            Some(false) => return Ok(Status::Dropped),
            Some(true) if is_inside.is_some() => {
                let has_doubles = root.describe(0, control)?.is_some();
                return Ok(if has_doubles { Status::Solution } else { Status::Undecided });
            }
            _ => {}
        }
    }
    Ok(Status::Undecided)
}

fn is_in_region(root: &Root, sides: &[Line], control: &Control) -> Stoppable<Option<bool>> {
    let mut is_known = true;
    for side in sides {
        match side.sign_on(root.bounds()) {
            Some(sign) if sign.is_lt() => return Ok(Some(false)),
            Some(_) => {}
            None => is_known &= root.is_zero_of(&tape_of_line(side), control)?,
        }
    }
    Ok(is_known.then_some(true))
}

/// Whether the whole condition holds at the root, if that is proved.
fn passes_guards(root: &Root, control: &Control) -> Stoppable<Option<bool>> {
    const ZERO: [bool; 3] = [false, true, false];
    let program = &root.problem.program;
    let mut signs = vec![ZERO; program.values.len()];
    let verdict = |signs: &[[bool; 3]]| {
        let of_test = |test, value| Verdict::of(test, signs[program.index_of(value)]);
        program.tape.verdict(of_test).has_solution()
    };
    let guards = Vec::from_iter((0..signs.len()).filter(|index| !root.pair.contains(index)));
    if !guards.is_empty() {
        let precision = next_precision(root.precision);
        let ranges = program.tape.ranges::<Float>(
            &place_of(root.bounds(), precision),
            precision,
            control,
        )?;
        guards.iter().for_each(|&index| signs[index] = ranges[program.values[index]].signs());
    }
    for index in guards {
        let may_be_zero = signs[index][1] && signs[index] != ZERO;
        if may_be_zero
            && verdict(&signs).is_none()
            && root.is_zero_of(program.value_tape(index), control)?
        {
            signs[index] = ZERO;
        }
    }
    Ok(verdict(&signs))
}
