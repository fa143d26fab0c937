//! What can be proved of one problem on one box.

use std::sync::Arc;

use super::problem::{Linearised, OnBox, Place, Problem, Problems};
use super::root::Root;
use super::zone::{
    DOUBLES, Zone, common_part, is_narrower, is_strictly_inside, next_precision, widened,
};
use crate::control::{Control, Stoppable};
use crate::descent::Linear;
use crate::number::{Bound, Wide};

/// A box is examined with a margin of 2 to this power of its width, so that a root on its edge is well inside.
const MARGIN: i64 = -4;

/// How often the precision rises for one box.
const MOST_RAISES: usize = 3;

/// Of a case with more equations, only this many are tried in pairs.
const MOST_EQUATIONS: usize = 6;

pub enum Outcome {
    Empty,
    /// Every point is a solution.
    Full,
    /// The box has no solution, unless this is one. It may lie just outside.
    Only(Box<Root>),
    /// The problem is the union of these.
    Cases(Vec<Arc<Problem>>),
    Open(Arc<Problem>, Obstacle),
}

/// Why a box is still open.
#[derive(Default)]
pub struct Obstacle {
    /// The axes along which halving may help.
    pub axes: [bool; 2],
    /// An equation has a kink, a pole or an edge of its domain here.
    pub is_rough: bool,
    /// The equations look like one: they are straight and parallel, or one is as good as zero.
    pub is_degenerate: bool,
    /// Rounding errors are as large as what is to be seen.
    is_blurred: bool,
}

pub fn examine(
    zone: &Zone,
    problem: &Arc<Problem>,
    problems: &Problems<'_>,
    control: &Control,
) -> Stoppable<Outcome> {
    let (mut precision, mut raises) = (zone.precision(), 0..MOST_RAISES);
    loop {
        let outcome = match precision {
            DOUBLES => examine_in::<f64>(zone, problem, problems, precision, control)?,
            _ => examine_in::<rug::Float>(zone, problem, problems, precision, control)?,
        };
        match &outcome {
            Outcome::Open(_, obstacle) if obstacle.is_blurred && raises.next().is_some() => {
                precision = next_precision(precision)
            }
            _ => return Ok(outcome),
        }
    }
}

fn examine_in<B: Bound>(
    zone: &Zone,
    problem: &Arc<Problem>,
    problems: &Problems<'_>,
    precision: u32,
    control: &Control,
) -> Stoppable<Outcome> {
    let own = zone.place::<B>(precision);
    let wide = widened(&own, &own, MARGIN);
    let (problem, ranges) = match problems.on_box(problem, &wide, precision)? {
        OnBox::Decided(holds) => return Ok(if holds { Outcome::Full } else { Outcome::Empty }),
        OnBox::Open(problem, ranges) => (problem, ranges),
    };
    if let Some(cases) = problems.cases(&problem) {
        return Ok(Outcome::Cases(cases.to_vec()));
    }
    let is_smooth = problem.smooth_values(&ranges);
    let mut linear = problem.linearised(&wide, precision, control)?;
    for (form, &is_smooth) in linear.forms.iter_mut().zip(&is_smooth) {
        form.take_if(|_| !is_smooth);
    }
    if linear.forms.iter().flatten().any(|form| form.fails(&linear.offsets)) {
        return Ok(Outcome::Empty);
    }
    let newton = Newton { problem: &problem, own: &own, precision, control };
    let equations = &problem.equations[..problem.equations.len().min(MOST_EQUATIONS)];
    for (place, &first) in equations.iter().enumerate() {
        for pair in equations[place + 1..].iter().map(|&second| [first, second]) {
            if let Some(image) = linear.image(pair)
                && let Some(outcome) = newton.follow(pair, image)?
            {
                return Ok(outcome);
            }
        }
    }
    if equations.iter().any(|&equation| conflicts_with_another(&linear, equation)) {
        return Ok(Outcome::Empty);
    }
    let obstacle = Obstacle::new(&problem, &linear, &is_smooth, precision);
    Ok(Outcome::Open(problem, obstacle))
}

/// Whether some test fails all along the curve of the `equation`.
fn conflicts_with_another<B: Bound>(linear: &Linearised<B>, equation: usize) -> bool {
    let Some(given) = &linear.forms[equation] else { return false };
    let others = linear.forms.iter().enumerate().filter(|(index, _)| *index != equation);
    others.flat_map(|(_, form)| form).any(|form| form.fails_given(given, &linear.offsets))
}

/// Krawczyk's iteration for the box `own`.
struct Newton<'a, B> {
    problem: &'a Arc<Problem>,
    own: &'a Place<B>,
    precision: u32,
    control: &'a Control,
}

impl<B: Bound> Newton<'_, B> {
    /// `image` holds every zero that the `pair` has in the box. `None` if that does not settle the box.
    ///
    /// A box around `image` that is mapped into its own interior has exactly one zero. Iterating shows that this
    /// zero is outside the box, or else so near that the problem, which was shortened with a margin, holds for it.
    fn follow(&self, pair: [usize; 2], image: Place<B>) -> Stoppable<Option<Outcome>> {
        let Self { problem, own, precision, control } = *self;
        if common_part(&image, own).is_none() {
            return Ok(Some(Outcome::Empty));
        } else if !is_narrower(&image, own, 0) {
            return Ok(None);
        }
        let outer = widened(&image, own, -3);
        let Some(mut inner) = only_zero_in(&outer, problem, pair, precision, control)? else {
            return Ok(None);
        };
        // The next step is in bigfloats, so doubles first give all that they can.
        for _ in 0..12 {
            if common_part(&inner, own).is_none() || is_narrower(&inner, own, -36) {
                break;
            }
            let image = problem.linearised(&inner, precision, control)?.image(pair);
            let Some(next) = image.and_then(|image| common_part(&image, &inner)) else { break };
            inner = next;
        }
        if common_part(&inner, own).is_none() {
            return Ok(Some(Outcome::Empty));
        }
        let root = || Root::new(problem.clone(), pair, [&inner, &outer], precision);
        Ok(is_narrower(&inner, own, MARGIN - 4).then(|| Outcome::Only(Box::new(root()))))
    }
}

/// A smaller box around the only zero that the `pair` has in `place`, if it is proved to have exactly one.
pub fn only_zero_in<B: Bound>(
    place: &Place<B>,
    problem: &Problem,
    pair: [usize; 2],
    precision: u32,
    control: &Control,
) -> Stoppable<Option<Place<B>>> {
    let is_smooth = problem.smooth_values(&problem.program.tape.ranges(place, precision, control)?);
    if !pair.iter().all(|&index| is_smooth[index]) {
        return Ok(None);
    }
    let image = problem.linearised(place, precision, control)?.image(pair);
    Ok(image.filter(|image| is_strictly_inside(image, place)))
}

/// The sizes of the terms of a mean value form. They only steer the search.
struct Sizes {
    /// How much the value may change along each axis.
    changes: [Wide; 2],
    /// How much of that is uncertain.
    bend: Wide,
    /// The rounding error at the centre.
    noise: Wide,
}

impl Sizes {
    fn new<B: Bound>(form: &Linear<B>, offsets: &Place<B>) -> Self {
        let size =
            |value: B| if value < f64::INFINITY { value.to_wide() } else { Wide::exp2(1024) };
        let times_offset = |axis: usize, slope: B| size(slope) * size(offsets[axis].reach());
        let [across, up] = [0, 1].map(|axis| times_offset(axis, form.slopes[axis].width_upper()));
        Self {
            changes: [0, 1].map(|axis| times_offset(axis, form.slopes[axis].reach())),
            bend: across + up,
            noise: size(form.at_centre.width_upper()),
        }
    }

    fn change(&self) -> Wide {
        self.changes[0] + self.changes[1]
    }
}

impl Obstacle {
    fn new<B: Bound>(
        problem: &Problem,
        linear: &Linearised<B>,
        is_smooth: &[bool],
        precision: u32,
    ) -> Self {
        let mut obstacle = Self::default();
        // The greatest among the equations, each relative to its own change.
        let (mut bend, mut noise) = (0f64, 0f64);
        for (index, form) in linear.forms.iter().enumerate() {
            let is_equation = problem.equations.contains(&index);
            let sizes = form.as_ref().map(|form| Sizes::new(form, &linear.offsets));
            let sizes = sizes.filter(|sizes| !sizes.change().is_zero());
            for (axis, helps) in obstacle.axes.iter_mut().enumerate() {
                *helps |= match &sizes {
                    Some(sizes) => sizes.changes[axis] * Wide::exp2(2) >= sizes.change(),
                    None => problem.program.value_tape(index).uses(axis),
                };
            }
            if !is_equation {
                continue;
            }
            obstacle.is_rough |= !is_smooth[index];
            let is_extreme = sizes.as_ref().is_none_or(|s| s.change().exponent().abs() > 400);
            obstacle.is_blurred |= precision == DOUBLES && is_smooth[index] && is_extreme;
            let (Some(form), Some(sizes)) = (form, sizes) else {
                bend = 1.0;
                continue;
            };
            let relative = |size: Wide| (size / sizes.change()).scaled(0);
            (bend, noise) = (bend.max(relative(sizes.bend)), noise.max(relative(sizes.noise)));
            obstacle.is_degenerate |=
                form.at_centre.holds_zero() && form.slopes.iter().all(|slope| slope.holds_zero());
        }
        let is_noticeable = Wide::from(noise) > Wide::exp2(-i64::from(precision) * 3 / 4);
        obstacle.is_blurred |= is_noticeable && 16.0 * noise > bend;
        obstacle.is_degenerate |= bend < 1.0 / 64.0;
        obstacle
    }
}
