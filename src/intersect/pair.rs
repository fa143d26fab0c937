//! All the isolated intersections of two curves in a region.

use super::Polygon;
use super::boxes::overlap;
use super::crossing::Crossing;
use super::search::search;
use crate::algebra::{
    Bivariate, Locate, Solution, Sparse, cofactor, common_divisor, solutions, square_free_factors,
};
use crate::control::{Control, Stoppable};
use crate::model::Function;

/// An intersection, and the way it was proved.
#[derive(Clone)]
pub enum Found {
    Crossing(Box<Crossing>),
    Solution(Box<Solution>),
}

impl Found {
    pub fn place(&mut self) -> &mut dyn Locate {
        match self {
            Self::Crossing(crossing) => &mut **crossing,
            Self::Solution(solution) => &mut **solution,
        }
    }
}

pub struct Meeting {
    /// In disjoint boxes, each with its multiplicity. None is on the shared factor.
    pub points: Vec<(Found, usize)>,
    pub shared: Option<Sparse<2>>,
}

pub fn meet(
    f: &Sparse<2>,
    g: &Sparse<2>,
    region: &Polygon,
    control: &Control,
) -> Stoppable<Meeting> {
    let ([f, g], shared) = without_shared([f, g], control)?;
    let mut points = Vec::new();
    if !f.is_constant() && !g.is_constant() {
        let sides = region.sides();
        'points: for (mut found, multiplicity) in
            common_zeros([&f, &g], shared.as_ref(), region, control)?
        {
            for side in &sides {
                if found.place().side(side, control)?.is_lt() {
                    continue 'points;
                }
            }
            points.push((found, multiplicity));
        }
    }
    separate(&mut points, control)?;
    Ok(Meeting { points, shared })
}

/// The two without their common factor, and that factor if it is no constant.
pub fn without_shared(
    [f, g]: [&Sparse<2>; 2],
    control: &Control,
) -> Stoppable<([Sparse<2>; 2], Option<Sparse<2>>)> {
    let common = common_divisor(f, g, control)?.split_content().1;
    if common.is_constant() {
        return Ok(([f.clone(), g.clone()], None));
    }
    Ok(([cofactor(f, &common, control)?, cofactor(g, &common, control)?], Some(common)))
}

/// Each once: all those in the region and not on `shared`, and perhaps some outside it.
fn common_zeros(
    pair: [&Sparse<2>; 2],
    shared: Option<&Sparse<2>>,
    region: &Polygon,
    control: &Control,
) -> Stoppable<Vec<(Found, usize)>> {
    let factors = [
        square_free_factors(pair[0].clone(), control)?,
        square_free_factors(pair[1].clone(), control)?,
    ];
    let reduced = |k: usize| {
        Sparse::product(factors[k].iter().map(|factor| &factor.0), control).map(Function::new)
    };
    let reduced = [reduced(0)?, reduced(1)?];
    let factors = factors.map(|factors| {
        Vec::from_iter(factors.iter().map(|(factor, power)| (Bivariate::from(factor), *power)))
    });
    let shared = shared.map(Bivariate::from);
    let mut findings = search(reduced.each_ref(), region, control)?;
    let mut crossings: Vec<Crossing> = Vec::new();
    'next: for mut crossing in findings.crossings {
        control.check()?;
        if let Some(shared) = &shared
            && !crossing.avoids(shared, control)?
        {
            findings.left_over.push(crossing.bounds());
            continue;
        }
        for known in &mut crossings {
            if known.overlaps(&crossing) && known.is_same(&mut crossing, control)? {
                continue 'next;
            }
        }
        crossings.push(crossing);
    }
    let mut points = Vec::new();
    if !findings.left_over.is_empty() {
        let [f, g] = pair.map(Bivariate::from);
        'solutions: for mut solution in solutions(&f, &g, &findings.left_over, control)? {
            for crossing in &mut crossings {
                if crossing.is_same(&mut solution, control)? {
                    continue 'solutions;
                }
            }
            if !shared.as_ref().map_or(Ok(false), |shared| solution.is_zero_of(shared, control))? {
                let multiplicity = solution.multiplicity;
                points.push((Found::Solution(Box::new(solution)), multiplicity));
            }
        }
    }
    for mut crossing in crossings {
        let multiplicity = power_at(&mut crossing, &factors[0], control)?
            * power_at(&mut crossing, &factors[1], control)?;
        points.push((Found::Crossing(Box::new(crossing)), multiplicity));
    }
    Ok(points)
}

/// The power of the factor that the crossing is on. The product is smooth there, so there is one.
fn power_at(
    crossing: &mut Crossing,
    factors: &[(Bivariate, usize)],
    control: &Control,
) -> Stoppable<usize> {
    let mut candidates = Vec::from_iter(factors);
    while candidates.iter().any(|candidate| candidate.1 != candidates[0].1) {
        for candidate in std::mem::take(&mut candidates) {
            if !crossing.avoids(&candidate.0, control)? {
                candidates.push(candidate);
            }
        }
        crossing.narrow(control)?;
    }
    Ok(candidates[0].1)
}

fn separate(points: &mut [(Found, usize)], control: &Control) -> Stoppable<()> {
    loop {
        let boxes: Vec<_> = points.iter_mut().map(|point| point.0.place().bounds()).collect();
        let crowded =
            |k: &usize| boxes.iter().filter(|other| overlap(&boxes[*k], other)).count() > 1;
        let crowded: Vec<usize> = (0..boxes.len()).filter(crowded).collect();
        if crowded.is_empty() {
            return Ok(());
        }
        crowded.into_iter().try_for_each(|k| points[k].0.place().narrow(control))?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Window;
    use crate::testing::{Random, multiplied, polynomial, repeated};

    #[test]
    fn the_local_search_agrees_with_the_resultant_solver() {
        let (mut random, control) = (Random::new(24), Control::new());
        let (window, mut total) = (Window::default(), 0);
        for round in repeated(0..60) {
            let (mut f, mut g) = (random.sparse(1 + round % 5, 8), random.sparse(2 + round % 3, 8));
            let special = [
                "x^2 + y^2 - 4",
                "y^2 - x^3",
                "(x - y)^2",
                "x y",
                "y - x^2",
                "x^2 + y^2",
                "y - x^2 - 1e-30 x",
            ];
            if round % 3 > 0 {
                f = f.times(&polynomial(special[round % 7]).to_sparse());
                g = g.times(
                    &polynomial(["y + 2x^2 - 2", "y - x^4", "x^2 - 2y", "3y - x"][round % 4])
                        .to_sparse(),
                );
            }
            let describe = |place: &mut dyn Locate, multiplicity: usize| {
                let point = place.describe(0, &control).unwrap();
                (point.x(), point.y(), multiplicity)
            };
            let met = meet(&f, &g, &Polygon::from(&window), &control).unwrap();
            let mut local: Vec<_> =
                met.points.into_iter().map(|(mut found, m)| describe(found.place(), m)).collect();
            let everywhere = [[window.low().clone(), window.high().clone()]];
            let all = solutions(&Bivariate::from(&f), &Bivariate::from(&g), &everywhere, &control)
                .unwrap();
            let mut global: Vec<_> = all
                .into_iter()
                .map(|solution| describe(&mut solution.clone(), solution.multiplicity))
                .collect();
            global.retain(|(x, y, _)| x.abs().max(y.abs()) <= 2.0);
            [&mut local, &mut global]
                .into_iter()
                .for_each(|list| list.sort_by(|a, b| a.partial_cmp(b).unwrap()));
            assert_eq!(local, global, "{f} and {g}");
            total += local.len();
        }
        assert!(total > multiplied(200));
    }
}
