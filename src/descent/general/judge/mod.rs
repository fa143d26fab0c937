//! What intervals, single points and derivatives prove about one part of a cell.

mod slopes;

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::part::{End, Part};
use super::program::{ForSearch, Program};
use crate::control::{Control, Stoppable};
use crate::expression::{Axes, Cut, Test, Verdict};
use crate::grid::Lattice;
use crate::model::indices;
use crate::number::{Bound, Range, Regularity};

type Point<B, const N: usize> = [End<B>; N];

pub struct Judge<'a, B, const N: usize> {
    pub program: &'a Program,
    pub lattice: &'a Lattice<N>,
    pub precision: u32,
    pub control: &'a Control,
    derived: &'a ForSearch,
    /// For each value that is a cut, its axis and its place.
    pub cuts: Vec<Option<(usize, End<B>)>>,
    /// How many ordinary points had a value that could not be told from zero.
    pub blurred_points: Cell<usize>,
    exact_points: RefCell<FxHashMap<[Rational; N], Vec<[bool; 3]>>>,
}

/// What is known of one value on a part.
#[derive(Clone, Copy, Default)]
struct Evidence {
    /// The signs that it may take.
    possible: [bool; 3],
    /// The same, away from the part's boundary.
    possible_inside: [bool; 3],
    is_continuous: bool,
    /// Whether some point proves it ≤ 0, and whether one proves it ≥ 0.
    weak_witnesses: [bool; 2],
    /// The same for < 0 and > 0.
    strict_witnesses: [bool; 2],
}

/// The values at one point.
struct AtPoint<B> {
    ranges: Vec<Range<B>>,
    signs: Vec<[bool; 3]>,
}

pub enum Judgement {
    Decided(bool),
    /// With the axes along which a pole, a jump or an edge of the domain may lie.
    Open(Axes),
}

impl<'a, B: Bound, const N: usize> Judge<'a, B, N> {
    pub fn new(
        program: &'a Program,
        lattice: &'a Lattice<N>,
        precision: u32,
        control: &'a Control,
    ) -> Self {
        let derived = program.for_search(N);
        let end = |cut: &Cut| (cut.axis, End::of_number(&cut.at, precision));
        let cuts = derived.cuts.iter().map(|cut| cut.as_ref().map(end)).collect();
        Self {
            program,
            lattice,
            precision,
            control,
            derived,
            cuts,
            blurred_points: Cell::new(0),
            exact_points: RefCell::default(),
        }
    }

    pub fn judge(&self, part: &Part<B, N>) -> Stoppable<Judgement> {
        let hull = part.hull();
        let ranges = self.program.tape.ranges(&hull, self.precision, self.control)?;
        let count = self.program.values.len();
        let mut evidence =
            Vec::from_iter((0..count).map(|index| self.at_first(index, part, &ranges)));
        if let Some(has_solution) = self.conclusion(&evidence) {
            return Ok(Judgement::Decided(has_solution));
        }
        let open = || Judgement::Open(self.program.tape.rough_axes(&ranges));
        if part.depth > 1 && !self.points_may_help(&evidence) {
            return Ok(open());
        }
        // Opposite corners come first, since they most often differ in sign.
        let mut corners =
            Vec::from_iter(indices(part.is_wide.map(|is_wide| 1 + usize::from(is_wide))));
        corners.rotate_right(1);
        for corner in corners {
            let point = std::array::from_fn(|axis| part.sides[axis][corner[axis]].clone());
            if self.is_solution(&self.visit(&point, &mut evidence)?)
                || self.conclusion(&evidence) == Some(true)
            {
                return Ok(Judgement::Decided(true));
            }
        }
        let gradients = self.gradients(part, &hull, &ranges, &evidence)?;
        if self.narrow_by_slopes(part, &hull, &gradients, &mut evidence)? {
            return Ok(Judgement::Decided(true));
        }
        let verdict = match self.conclusion(&evidence) {
            None => self.by_pairs(part, &gradients, &evidence)?,
            verdict => verdict,
        };
        Ok(verdict.map_or_else(open, Judgement::Decided))
    }

    /// Not if every solution needs a zero of a value that may have a pole or a jump here.
    fn points_may_help(&self, evidence: &[Evidence]) -> bool {
        let verdict =
            self.program.tape.verdict(|test, value| match evidence[self.program.index_of(value)] {
                Evidence { is_continuous: false, .. } if test == Test::Zero => Verdict::Nowhere,
                Evidence { possible, .. } => Verdict::of(test, possible),
            });
        verdict != Verdict::Nowhere
    }

    pub fn holds_at(&self, point: &Point<B, N>) -> Stoppable<bool> {
        Ok(self.is_solution(&self.visit(point, &mut [])?))
    }

    fn at_first(&self, index: usize, part: &Part<B, N>, ranges: &[Range<B>]) -> Evidence {
        let range = &ranges[self.program.values[index]];
        let (mut possible, mut possible_inside) = (range.signs(), range.signs());
        if let Some((axis, at)) = &self.cuts[index] {
            let [low, high] =
                part.sides[*axis].each_ref().map(|end| end.compare(at, *axis, self.lattice));
            possible = [low.is_lt(), low.is_le() && high.is_ge(), high.is_gt()];
            possible_inside = [
                possible[0],
                low.is_lt() && high.is_gt() || low.is_eq() && high.is_eq(),
                possible[2],
            ];
        }
        let is_continuous = range.regularity == Regularity::Continuous;
        Evidence { possible, possible_inside, is_continuous, ..Evidence::default() }
    }

    /// Whether the part has a solution, if the evidence shows that.
    ///
    /// A value that is continuous on the whole part has a zero between witnesses of both signs. If they are
    /// strict, points near them are too, so there is a zero away from the boundary. That matters beside a
    /// guard such as x > 0, which fails on the boundary alone.
    fn conclusion(&self, evidence: &[Evidence]) -> Option<bool> {
        let verdict = |is_inside: bool| {
            self.program.tape.verdict(|test, value| {
                let evidence = &evidence[self.program.index_of(value)];
                let (possible, witnesses) = match is_inside {
                    true => (evidence.possible_inside, evidence.strict_witnesses),
                    false => (evidence.possible, evidence.weak_witnesses),
                };
                let has_zero = evidence.is_continuous && witnesses == [true; 2];
                match Verdict::of(test, possible) {
                    Verdict::Unknown if has_zero && test.accepts(Ordering::Equal) => {
                        Verdict::Somewhere
                    }
                    verdict => verdict,
                }
            })
        };
        let has_cuts = || self.cuts.iter().any(Option::is_some);
        let holds_inside = || has_cuts() && verdict(true) >= Verdict::Somewhere;
        verdict(false).has_solution().or_else(|| holds_inside().then_some(true))
    }

    fn is_solution(&self, point: &AtPoint<B>) -> bool {
        let of_test =
            |test: Test, value| Verdict::of(test, point.signs[self.program.index_of(value)]);
        self.program.tape.verdict(of_test) == Verdict::Everywhere
    }

    /// Evaluates at a point of the part, and adds it to the witnesses. At a special point, a sign that
    /// intervals leave open is most likely an exact zero, so there the values are also found exactly.
    fn visit(&self, point: &Point<B, N>, evidence: &mut [Evidence]) -> Stoppable<AtPoint<B>> {
        let (tape, values) = (&self.program.tape, &self.program.values);
        let place = point.each_ref().map(|end| end.around.clone());
        let ranges = tape.ranges(&place, self.precision, self.control)?;
        let mut signs =
            Vec::from_iter(values.iter().zip(&self.cuts).map(|(&value, cut)| match cut {
                Some((axis, at)) => {
                    let sign = point[*axis].compare(at, *axis, self.lattice);
                    [sign.is_lt(), sign.is_eq(), sign.is_gt()]
                }
                None => ranges[value].signs(),
            }));

        if signs.iter().any(is_open) && point.iter().all(End::is_special) {
            signs = self.exact_signs(point, signs)?;
        } else if signs.iter().any(is_open) {
            self.blurred_points.set(self.blurred_points.get() + 1);
        }
        // An undefined value has no signs, and witnesses nothing.
        let defined = evidence.iter_mut().zip(&signs).filter(|(_, signs)| signs.contains(&true));
        for (evidence, &[negative, zero, positive]) in defined {
            for (side, opposite) in [positive, negative].into_iter().enumerate() {
                evidence.weak_witnesses[side] |= !opposite;
                evidence.strict_witnesses[side] |= !opposite && !zero;
            }
        }
        Ok(AtPoint { ranges, signs })
    }

    /// Narrows the `signs` that intervals gave. Many parts share a special point, so the result is kept.
    fn exact_signs(
        &self,
        point: &Point<B, N>,
        mut signs: Vec<[bool; 3]>,
    ) -> Stoppable<Vec<[bool; 3]>> {
        let exact: [Rational; N] =
            std::array::from_fn(|axis| point[axis].exact(axis, self.lattice));
        if let Some(known) = self.exact_points.borrow().get(&exact) {
            return Ok(known.clone());
        }
        for (&value, signs) in
            self.program.values.iter().zip(&mut signs).filter(|pair| is_open(pair.1))
        {
            let possible = self.program.tape.part(value).signs_at(&exact);
            self.control.check()?;
            *signs = [0, 1, 2].map(|sign| signs[sign] && possible[sign]);
        }
        self.exact_points.borrow_mut().insert(exact, signs.clone());
        Ok(signs)
    }
}

/// Whether a value may be zero, and may not be.
fn is_open(signs: &[bool; 3]) -> bool {
    signs[1] && (signs[0] || signs[2])
}
