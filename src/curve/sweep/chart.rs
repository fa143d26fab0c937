//! Where values of the parameters put a point in the view.

use rug::Float;

use super::special::SpecialPoints;
use super::spot::Spot;
use super::stretch::Stretch;
use crate::control::{Control, Stoppable};
use crate::expression::{Choice, Graph, Id, Map, Tape, Verdict};
use crate::grid::{Region, View};
use crate::number::{Bound, Interval, Range, Regularity};

/// Below this part of a pixel, a stretch that is still open most likely has a point on a grid line.
const SPECIAL_EXTENT: f64 = 1.0 / 16.0;

/// From this size of a parameter on, its growth is taken out of the positions.
const FAR: f64 = 8.0;

pub struct Chart<'a> {
    /// The two positions, in pixels, and their derivatives if there is one real parameter.
    values: Tape,
    positions: [Id; 2],
    slopes: Option<[Id; 2]>,
    /// The positions again, for large values of the first parameter.
    far: [Tape; 2],
    /// Each position by itself.
    pub(super) coordinates: [Tape; 2],
    guard: Tape,
    special: SpecialPoints,
    pub(super) choice: Choice<Float>,
    pub(super) size: [u32; 2],
    pub(super) deep_precision: Option<u32>,
    pub(super) control: &'a Control,
}

/// What the ranges of all steps say of a stretch.
struct Sight<B> {
    values: Vec<Range<B>>,
    guard: Vec<Range<B>>,
    verdict: Verdict,
    /// Holds the points that count and are in the view.
    sides: [Interval<B>; 2],
    /// Whether `sides` holds the points outside the view too.
    is_whole: bool,
}

struct Seen<B> {
    stretch: Stretch<B>,
    sight: Sight<B>,
    /// The point of the middle values, if it may be defined.
    middle: Option<Spot>,
}

impl<'a> Chart<'a> {
    pub fn new(graph: &mut Graph, map: &Map, view: &View, control: &'a Control) -> Self {
        let (lattice, size) = (view.lattice(), [view.width(), view.height()]);
        let positions = [0, 1].map(|axis| {
            let from_corner = graph.minus_number(map.point[axis], lattice.line(axis, 0));
            // In two steps, which doubles can often take exactly.
            let (above, below) = lattice.step(axis).clone().into_numer_denom();
            let (scaled, divisor) = (graph.times_number(from_corner, below), graph.number(above));
            graph.over(scaled, divisor)
        });
        let parameter = graph.variable(0);
        let slopes = positions.iter().filter(|_| map.choice.is_line());
        let slopes = slopes.filter_map(|&position| graph.derivative(position, parameter));
        let slopes = Vec::from_iter(slopes);
        let roots = Vec::from_iter(
            positions.map(|position| graph.bounded(position)).into_iter().chain(slopes),
        );
        let far = positions.map(|position| graph.far_form(position, 0));
        let (values, places) = graph.tape_of(&roots);
        Self {
            values,
            positions: [places[0], places[1]],
            slopes: places[2..].try_into().ok(),
            far: far.map(|position| graph.tape(position)),
            coordinates: positions.map(|position| graph.tape(position)),
            guard: graph.tape(map.guard),
            special: SpecialPoints::new(graph, positions, map),
            choice: map.choice.clone(),
            size,
            deep_precision: lattice.deep_precision(Region::of_size(size)),
            control,
        }
    }

    pub(super) fn whole<B: Bound>(&self, precision: u32) -> Vec<Stretch<B>> {
        vec![Stretch::unseen(self.choice.converted(precision), Region::of_size(self.size))]
    }

    /// `None` if no point of `choice` counts and is in the view.
    fn sight<B: Bound>(&self, choice: &Choice<B>, precision: u32) -> Stoppable<Option<Sight<B>>> {
        let place = choice.intervals();
        let guard = self.guard.ranges(&place, precision, self.control)?;
        let verdict = self.guard.verdict_by(&guard);
        if verdict == Verdict::Nowhere {
            return Ok(None);
        }
        let (mut values, mut is_whole) =
            (self.values.ranges(&place, precision, self.control)?, true);
        if place[0].abs().low >= FAR {
            for (far, position) in self.far.iter().zip(self.positions) {
                let ranges = far.ranges(&place, precision, self.control)?;
                values[position] = values[position].intersection(&ranges[far.root()]);
            }
        }
        let [x, y] = [0, 1].map(|axis| {
            let is_in_view = |piece: &&Interval<B>| {
                let is_in_view = piece.high >= 0.0 && piece.low <= f64::from(self.size[axis]);
                is_whole &= is_in_view;
                is_in_view
            };
            values[self.positions[axis]].pieces().filter(is_in_view).cloned().reduce(Interval::hull)
        });
        Ok(x.zip(y).map(|(x, y)| Sight { values, guard, verdict, sides: [x, y], is_whole }))
    }

    /// The pixels that `stretch` may meet, without those in the gap of a coordinate that jumps.
    pub(super) fn reach_in_parts<B: Bound>(
        &self,
        stretch: &Stretch<B>,
        precision: u32,
    ) -> Vec<Region<2>> {
        let Ok(ranges) = self.values.ranges(&stretch.choice.intervals(), precision, self.control)
        else {
            return vec![stretch.reach];
        };
        let [across, down] = self.positions.map(|position| ranges[position].pieces());
        let boxes =
            across.flat_map(|x| down.clone().map(move |y| Spot::around(&[x.clone(), y.clone()])));
        boxes.map(|spot| spot.reach(self.size).intersection(stretch.reach)).collect()
    }

    /// The point of one value of each parameter, if it is defined.
    pub(super) fn point<B: Bound>(
        &self,
        place: &[Interval<B>],
        precision: u32,
    ) -> Stoppable<Option<[Interval<B>; 2]>> {
        let ranges = self.values.ranges(place, precision, self.control)?;
        let [x, y] = self.positions.map(|position| ranges[position].hull());
        Ok(x.zip(y).map(Into::into))
    }

    /// `None` if `choice` has nothing in the view.
    fn seen<B: Bound>(&self, choice: Choice<B>, precision: u32) -> Stoppable<Option<Seen<B>>> {
        let Some(mut sight) = self.sight(&choice, precision)? else { return Ok(None) };
        let at_middle = self.point(&choice.middle().intervals(), precision)?;
        let is_continuous = |&id: &Id| sight.values[id].regularity == Regularity::Continuous;
        let is_connected = choice.is_line()
            && choice.0[0].values.is_finite()
            && self.positions.iter().all(is_continuous);
        let mut is_monotone = false;
        if let Some(at_middle) = at_middle.as_ref().filter(|_| is_connected) {
            is_monotone = self.narrow_by_slopes(&choice, at_middle, &mut sight, precision)?;
        }
        let (spot, middle) = (Spot::around(&sight.sides), at_middle.as_ref().map(Spot::around));
        let (counts, reach) = (sight.verdict == Verdict::Everywhere, spot.reach(self.size));
        let stretch = Stretch {
            extent: spot.extent(),
            is_seen: true,
            is_arc: counts && is_connected,
            is_monotone: counts && is_monotone,
            is_blurred: counts && middle.as_ref().is_some_and(|point| is_blurred(&spot, point)),
            ..Stretch::unseen(choice, reach)
        };
        Ok((reach.area() > 0).then_some(Seen { stretch, sight, middle }))
    }

    /// `None` if `choice` has nothing in the view.
    pub(super) fn outline<B: Bound>(
        &self,
        choice: Choice<B>,
        precision: u32,
    ) -> Stoppable<Option<Stretch<B>>> {
        Ok(self.seen(choice, precision)?.map(|seen| seen.stretch))
    }

    /// The same, and adds to `black` what single points of `choice` prove.
    pub(super) fn look<B: Bound>(
        &self,
        choice: Choice<B>,
        precision: u32,
        black: &mut Vec<Region<2>>,
    ) -> Stoppable<Option<Stretch<B>>> {
        let Some(Seen { stretch, sight, middle }) = self.seen(choice, precision)? else {
            return Ok(None);
        };
        let choice = &stretch.choice;
        if sight.verdict == Verdict::Everywhere || self.counts_at(&choice.middle(), precision)? {
            black.extend(middle.map(|point| point.proved(self.size)));
        } else if sight.is_whole && self.counts_somewhere(choice, &sight, precision)? {
            black.push(Spot::around(&sight.sides).proved(self.size));
        }
        let is_in_doubt = stretch.reach.area() > 1 || sight.verdict != Verdict::Everywhere;
        if is_in_doubt && (stretch.extent < SPECIAL_EXTENT || stretch.is_blurred) {
            let counts =
                self.special.find(choice, self.deep_precision, self.size, black, self.control)?;
            if choice.is_point() && counts == Some(false) {
                return Ok(None);
            }
        }
        Ok(Some(stretch))
    }

    fn counts_at<B: Bound>(&self, point: &Choice<B>, precision: u32) -> Stoppable<bool> {
        let ranges = self.guard.ranges(&point.intervals(), precision, self.control)?;
        Ok(self.guard.verdict_by(&ranges) == Verdict::Everywhere)
    }

    /// For a guard with an equation.
    fn counts_somewhere<B: Bound>(
        &self,
        choice: &Choice<B>,
        sight: &Sight<B>,
        precision: u32,
    ) -> Stoppable<bool> {
        let Some([first, last]) = choice.ends() else { return Ok(false) };
        let ranges = |end: Choice<B>| self.guard.ranges(&end.intervals(), precision, self.control);
        Ok(self.guard.holds_on_each_line(&sight.guard, [&ranges(first)?, &ranges(last)?]))
    }

    /// Narrows the sides by the mean value theorem, and returns whether both coordinates are monotone. One that is lies
    /// between its values at the ends.
    fn narrow_by_slopes<B: Bound>(
        &self,
        choice: &Choice<B>,
        at_middle: &[Interval<B>; 2],
        sight: &mut Sight<B>,
        precision: u32,
    ) -> Stoppable<bool> {
        let Some(slopes) = self.slopes else { return Ok(false) };
        let is_smooth = self.values.smooth_inside(&sight.values, 1);
        let slopes = [0, 1].map(|axis| {
            sight.values[slopes[axis]].hull().filter(|_| is_smooth[self.positions[axis]])
        });
        let keeps_sign = |slope: &Interval<B>| slope.low >= 0.0 || slope.high <= 0.0;
        let is_monotone = slopes.each_ref().map(|slope| slope.as_ref().is_some_and(keeps_sign));
        let (side, mut ends) = (&choice.0[0], None);
        if is_monotone.contains(&true) {
            let at = |end: &B| self.point(&[Interval::point(end.clone())], precision);
            ends = at(&side.values.low)?.zip(at(&side.values.high)?);
        }
        let offsets = side.values.minus(&Interval::point(side.middle()));
        for axis in 0..2 {
            let narrower = match (&slopes[axis], &ends) {
                (_, Some((first, last))) if is_monotone[axis] => {
                    first[axis].clone().hull(last[axis].clone())
                }
                (Some(slope), _) => at_middle[axis].plus(&slope.times(&offsets)),
                _ => continue,
            };
            // If the two have nothing in common, it is out of the view.
            sight.sides[axis] = sight.sides[axis].intersection(&narrower).unwrap_or(narrower);
        }
        Ok(is_monotone == [true; 2])
    }

    /// Of several parameters, halves the one whose middle leaves the smallest box.
    pub(super) fn halves<B: Bound>(
        &self,
        stretch: &Stretch<B>,
        precision: u32,
    ) -> Stoppable<Option<[Choice<B>; 2]>> {
        let (choice, depth) = (&stretch.choice, stretch.depth as usize);
        // Now and then each has its turn, in case the guard needs it.
        if choice.0.len() == 1 || depth.is_multiple_of(4) {
            return Ok(choice.halves_in_turn(depth / 4));
        }
        let mut best: Option<(f64, [Choice<B>; 2])> = None;
        for (index, side) in choice.0.iter().enumerate() {
            let Some(halves) = choice.halves(index) else { continue };
            let sight =
                self.sight(&choice.with(index, Interval::point(side.middle())), precision)?;
            let size = sight.map_or(0.0, |sight| {
                let spot = Spot::around(&sight.sides);
                (0..2).map(|axis| spot.width(axis).min(self.size[axis].into())).sum()
            });
            if best.as_ref().is_none_or(|best| size < best.0) {
                best = Some((size, halves));
            }
        }
        Ok(best.map(|best| best.1))
    }
}

/// Whether, across each grid line that a stretch meets, it is hardly wider than one of its points.
fn is_blurred(stretch: &Spot, point: &Spot) -> bool {
    let mut axes = (0..2).filter(|&axis| stretch.meets_a_line(axis)).peekable();
    axes.peek().is_some() && axes.all(|axis| stretch.width(axis) <= 4.0 * point.width(axis))
}
