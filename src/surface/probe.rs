//! A bounded search inside one voxel: for two points of opposite sign, or a proof that there are none.

use crate::control::{Control, Stoppable};
use crate::descent::{Goal, Polynomial};
use crate::grid::{Cell, Lattice, Span};
use crate::kernel::{Brick, Kernel};
use crate::model::{Function, Local, Model};
use crate::number::{UNIT, exp2, simplest_between, upper};

/// Enough to close in on a point through some 30 halvings, and to give up soon along a line.
const MOST_BOXES: usize = 96;

/// The zeros of `function` as the subject of a descent, which ends in this search.
pub fn zeros_of<'a>(
    function: &'a Function<3>,
    lattice: &'a Lattice<3>,
    control: &'a Control,
) -> Polynomial<'a, 3> {
    Polynomial { function, goal: Goal::Zero, lattice, control, search: search_voxel }
}

/// The same for the points where it is positive.
pub fn positive_part_of<'a>(
    function: &'a Function<3>,
    lattice: &'a Lattice<3>,
    control: &'a Control,
) -> Polynomial<'a, 3> {
    Polynomial { goal: Goal::Positive, ..zeros_of(function, lattice, control) }
}

/// Whether points that are proved `positive` and `negative` show that a voxel meets the goal.
fn meets(goal: Goal, [positive, negative]: [bool; 2]) -> bool {
    positive && (negative || goal == Goal::Positive)
}

fn search_voxel(
    subject: &Polynomial<'_, 3>,
    voxel: Cell<3>,
    local: &mut Local<3>,
) -> Stoppable<Option<bool>> {
    let spans = || subject.lattice.spans(voxel);
    if corner_signs(&local.model).contains(&None) {
        local.rebuild(&spans());
    }
    let signs = corner_signs(&local.model);
    if meets(subject.goal, [true, false].map(|sign| signs.contains(&Some(sign)))) {
        Ok(Some(true))
    } else if signs.contains(&None) && subject.function.is_exact() {
        // A corner that is still in doubt is most likely an exact zero, which no search would settle.
        Ok(None)
    } else {
        probe(subject, local.clone(), spans)
    }
}

/// Whether the function is positive at each corner, where that is proved. Tₖ(±1) is ±1, so a value is a
/// sum of the n coefficients with signs, and errs by at most n roundings.
fn corner_signs(model: &Model<3>) -> [Option<bool>; 8] {
    let mut by_parity = [0.0; 8];
    model.terms().for_each(|([i, j, k], c)| by_parity[i % 2 * 4 + j % 2 * 2 + k % 2] += c);
    let error =
        upper(model.radius() + (model.coefficients().len() + 8) as f64 * UNIT * model.norm_upper());
    std::array::from_fn(|corner| {
        let signed = |(parity, sum): (usize, &f64)| {
            if (parity & corner).count_ones().is_multiple_of(2) { *sum } else { -sum }
        };
        let value: f64 = by_parity.iter().enumerate().map(signed).sum();
        (value.abs() > error).then_some(value > 0.0)
    })
}

/// Whether the voxel meets the goal, if that can be proved. Each box goes through the kernel as 4³ cells.
fn probe(
    subject: &Polynomial<'_, 3>,
    voxel: Local<3>,
    spans: impl Fn() -> [Span; 3],
) -> Stoppable<Option<bool>> {
    // Each box with its depth and its index along each axis at that depth.
    let mut pending = std::collections::VecDeque::from([(voxel, 0u32, [0u64; 3])]);
    let part = |depth: u32, index: [u64; 3]| {
        let whole = spans();
        [0, 1, 2].map(|axis| whole[axis].part(depth, index[axis]))
    };
    let mut seen = [false; 2];
    for _ in 0..MOST_BOXES {
        let Some((mut local, depth, index)) = pending.pop_front() else { return Ok(Some(false)) };
        if !local.suffices(exp2(-16)) {
            local.sharpen(subject.function, &part(depth, index), exp2(-24), subject.control)?;
        }
        let signs = Brick::new(&local.model, [2; 3]).on_cpu();
        let tubes = || signs.iter().flat_map(|plane| &plane[..4]);
        seen = [0, 1].map(|sign| seen[sign] || tubes().any(|masks| masks[sign] != 0));
        if meets(subject.goal, seen) {
            return Ok(Some(true));
        } else if depth == 60 {
            pending.push_front((local, depth, index));
            break;
        }
        let is_open = |sides: &[usize]| {
            let range = |axis: usize| sides.get(axis).map_or(0..4, |side| 2 * side..2 * side + 2);
            let open = |x: usize, y: usize| {
                range(2).any(|z| (signs[x][y][0] | signs[x][y][1]) >> z & 1 == 0)
            };
            range(0).any(|x| range(1).any(|y| open(x, y)))
        };
        local.split([true; 3], &is_open, &mut |sides, half| {
            pending.push_back((half, depth + 1, [0, 1, 2].map(|k| 2 * index[k] + sides[k] as u64)));
        });
    }
    // Only around a point does the search get deep, and that is often a simple rational one. A zero
    // there, or a sign that the voxel's centre or corner lacks, proves a solution.
    let sign_at = |point: &[rug::Rational; 3]| {
        subject.function.polynomial().try_sign_at(point, subject.control)
    };
    let is_witness = |(_, depth, index): &(Local<3>, u32, [u64; 3])| {
        let simplest = |span: Span| {
            simplest_between(
                &(span.centre.clone() - &span.half_width),
                &(span.centre + span.half_width),
            )
        };
        let signs = || {
            [
                part(*depth, *index).map(simplest),
                spans().map(|span| span.centre),
                spans().map(|span| span.centre + span.half_width),
            ]
            .map(|point| sign_at(&point))
        };
        *depth >= 8 && matches!(signs(), [Ok(a), Ok(b), Ok(c)] if a.is_eq() || a != b || a != c)
    };
    let found = subject.goal == Goal::Zero
        && subject.function.is_exact()
        && pending.iter().take(16).any(is_witness);
    subject.control.check().map(|()| found.then_some(true))
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::model::tests::series;

    #[test]
    fn a_corner_sign_is_never_wrong_or_a_zero() {
        let mut proved = 0;
        for offset in ["0", "1e-30", "-1e-15", "1e-9", "-0.3"] {
            let f = crate::input::expanded::<3>(&format!(
                "(7x - 3y + 5z - 3)(x^3 y + z^4 + 9.1) + {offset}"
            ));
            let spans =
                [(); 3].map(|()| Span { centre: (1, 5).into(), half_width: (2, 15).into() });
            for (corner, sign) in
                corner_signs(&Function::new(f.clone()).on(&spans).model).into_iter().enumerate()
            {
                let point = [4, 2, 1]
                    .map(|bit| Rational::from((if corner & bit == 0 { 5 } else { 1 }, 15)));
                assert!(sign.is_none_or(
                    |positive| f.sign_at(&point) as i8 == if positive { 1 } else { -1 }
                ));
                proved += usize::from(sign.is_some());
            }
        }
        assert!(proved >= 37);
    }

    #[test]
    fn a_corner_sign_allows_for_the_radius_and_for_rounding() {
        assert_eq!(corner_signs(&series(&[0.5, 0.25], 0.25))[3..5], [Some(true), None]);
        // The sum loses each small term and comes to −2 units, where the true value is 47.
        let mut coefficients = [0.0; 101];
        coefficients.iter_mut().step_by(2).for_each(|c| *c = UNIT);
        (coefficients[0], coefficients[100]) = (1.0, -1.0 - 2.0 * UNIT);
        assert!(!corner_signs(&series(&coefficients, 0.0)).contains(&Some(false)));
    }
}
