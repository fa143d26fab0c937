//! Taylor series in doubles, made on demand and kept.
//!
//! What is kept depends on its key alone, so no result depends on what a thread has seen before.

use std::cell::RefCell;
use std::rc::Rc;
use std::thread::LocalKey;

use rug::float::Round::{Down, Up};
use rustc_hash::FxHashMap;

use super::Special;
use super::real::Real;
use super::series::{Disc, Expansion, horner, size_upper};
use crate::number::{Bound, Interval, UNIT, exp2};

/// A piece reaches a quarter of the way to its disc's edge, so each term gains two bits or more.
const TERMS: usize = 32;
const PIECE_REACH: f64 = 0.25;

/// The part of a disc's radius within which [`Steepness`] holds.
pub const STEEPNESS_REACH: f64 = 0.875;

/// A thread forgets all when it has this many of a kind, which take about 15 MB.
const MOST_KEPT: usize = 1 << 14;

/// By a function, and the bits of two numbers.
pub type Store<T> = RefCell<FxHashMap<(Special, [u64; 2]), Option<T>>>;

pub fn kept<T: Clone>(
    store: &'static LocalKey<Store<T>>,
    function: Special,
    place: [f64; 2],
    make: impl FnOnce() -> Option<T>,
) -> Option<T> {
    store.with_borrow_mut(|store| {
        if store.len() >= MOST_KEPT {
            store.clear();
        }
        store.entry((function, place.map(f64::to_bits))).or_insert_with(make).clone()
    })
}

fn series(function: Special, centre: f64, radius: f64) -> Option<Expansion<f64>> {
    let (centre, radius) = (Real::point(centre.to_float()), Real::point(radius));
    let terms = TERMS + 2 * usize::from(function.derivative);
    function.expansion(&Disc { centre, radius, terms })
}

/// Bounds on the magnitudes of a function's first two derivatives, on a complex disc.
#[derive(Clone, Copy)]
pub struct Steepness {
    pub slope: f64,
    pub bend: f64,
}

impl Steepness {
    /// It holds within `STEEPNESS_REACH` of `radius`, and the function is analytic there.
    pub fn around(function: Special, centre: f64, radius: f64) -> Option<Self> {
        thread_local!(static STORE: Store<Steepness> = RefCell::default());
        kept(&STORE, function, [centre, radius], || {
            let series = series(function, centre, radius)?;
            let [slope, bend] = [1, 2].map(|more| {
                let order = usize::from(function.derivative) + more;
                let by_u = size_upper(&series.derivative(order, STEEPNESS_REACH), STEEPNESS_REACH);
                (0..order).fold(by_u, |size, _| size.over(&radius, Up))
            });
            (slope.is_finite() && bend.is_finite()).then_some(Self { slope, bend })
        })
    }
}

/// A polynomial for |u| ≤ `PIECE_REACH`, by each coefficient's middle and radius.
struct Polynomial(Vec<[f64; 2]>);

impl Polynomial {
    /// Terms that are too small to matter go into the last one that is kept. The radius of the kth coefficient also pays
    /// for the 2k + 1 roundings that it meets in Horner's rule.
    fn new(mut terms: Vec<Real<f64>>) -> Option<Self> {
        terms.iter().all(|term| term.size_upper() < exp2(1020)).then_some(())?;
        let size = |k: usize| terms[k].size_upper() * PIECE_REACH.powi(k as i32);
        let negligible = (0..terms.len()).map(size).fold(0.0, f64::max) * exp2(-56);
        let count = (0..terms.len()).rposition(|k| size(k) > negligible).map_or(0, |last| last + 1);
        let rest = size_upper(&terms.split_off(count), PIECE_REACH);
        terms.push(Real(Interval { low: -rest, high: rest }));
        let ball = |(k, term): (usize, &Real<f64>)| {
            let middle = term.0.low.midpoint(term.0.high);
            let rounding = term.number(middle).abs() * ((2 * k + 2) as f64 * UNIT);
            [middle, ((term - middle).abs() + rounding).0.high]
        };
        Some(Self(terms.iter().enumerate().map(ball).collect()))
    }

    /// The radii are summed with fewer than 2¹¹ roundings, and underflow loses at most 2⁻¹⁰⁷⁵ in each operation.
    fn at(&self, u: f64) -> Interval<f64> {
        let (mut value, mut error) = (0.0, 0.0);
        for [middle, radius] in self.0.iter().rev() {
            (value, error) = (value * u + middle, error * u.abs() + radius);
        }
        let error = error * (1.0 + exp2(-40)) + f64::MIN_POSITIVE;
        Interval { low: (value - error).next_down(), high: (value + error).next_up() }
    }
}

/// A function near one point, in terms of u = (x − `centre`)/(4·`half_width`).
pub struct Piece {
    centre: f64,
    half_width: f64,
    values: Polynomial,
    slopes: Polynomial,
    /// Bounds on the magnitudes of the first and the second derivative by u.
    slope: f64,
    bend: f64,
    /// For a piece around zero: the coefficients, whose exact zeros keep the sign of a value such as x⁵.
    at_zero: Option<Vec<Real<f64>>>,
}

impl Piece {
    /// The piece that holds a finite `x`, and reaches beyond it unless doubles are too sparse there.
    pub fn holding(function: Special, x: f64) -> Option<Rc<Self>> {
        thread_local!(static STORE: Store<Rc<Piece>> = RefCell::default());
        let half_width = function.half_width(&x)?;
        // A tie goes to the right. Adding zero turns −0 into 0.
        let steps = x / (2.0 * half_width);
        let nearest = if steps.fract() == -0.5 { steps.ceil() } else { steps.round() };
        let centre = nearest * 2.0 * half_width + 0.0;
        ((x - centre).abs() <= half_width).then_some(())?;
        let radius = 4.0 * half_width;
        kept(&STORE, function, [centre, radius], || {
            let series = series(function, centre, radius)?;
            let order = usize::from(function.derivative);
            let [values, slopes, bends] = [0, 1, 2].map(|more| {
                let by_u = series.derivative(order + more, PIECE_REACH).into_iter();
                Vec::from_iter(by_u.map(|term| (0..order).fold(term, |term, _| term / radius)))
            });
            let [slope, bend] = [&slopes, &bends].map(|terms| size_upper(terms, PIECE_REACH));
            bend.is_finite().then_some(())?;
            let at_zero = (centre == 0.0).then(|| values.clone());
            let (values, slopes) = (Polynomial::new(values)?, Polynomial::new(slopes)?);
            Some(Rc::new(Self { centre, half_width, values, slopes, slope, bend, at_zero }))
        })
    }

    pub fn end(&self) -> f64 {
        self.centre.plus(&self.half_width, Down)
    }

    /// The values from `low` to `high`, which are in the piece.
    pub fn on(&self, low: f64, high: f64) -> Interval<f64> {
        let radius = 4.0 * self.half_width;
        if let Some(terms) = &self.at_zero {
            let sides = [(low, high.min(0.0)), (low.max(0.0), high)].into_iter();
            let on_side = |(low, high)| horner(terms, &(Real(Interval { low, high }) / radius)).0;
            let values = sides.filter(|side| side.0 <= side.1).map(on_side);
            return values.reduce(Interval::hull).expect("an interval is on some side of zero");
        }
        // The centre is at least twice the half width from zero, so these are exact (Sterbenz).
        let [first, last] = [low, high].map(|x| (x - self.centre) / radius);
        let (width, at_first) = (last.plus(&-first, Up), self.values.at(first));
        let widened = |value: &Interval<f64>, by: f64| value.plus(&Interval { low: -by, high: by });
        if width < exp2(-44) {
            return widened(&at_first, width.times(&self.slope, Up));
        }
        let between = at_first.hull(self.values.at(last));
        let turn = width.times(&self.bend, Up);
        if widened(&self.slopes.at(first), turn).holds_zero() {
            // A graph is within bend·width²/8 of its chord.
            return widened(&between, turn.times(&width, Up).times(&0.125, Up));
        }
        between
    }
}
