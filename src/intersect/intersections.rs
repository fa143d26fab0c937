//! The public face of the search for intersections.

use std::cmp::Ordering;
use std::fmt;

use rayon::prelude::*;

use super::pair::{Found, meet};
use super::{Polygon, general};
use crate::algebra::{Bounds, Point, Sparse};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::Tape;
use crate::input::Relation;
use crate::number::Exact;

/// An isolated point where two curves meet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Intersection {
    /// Where it is. Its box holds no other intersection of this pair in the region.
    pub point: Point,
    /// The intersection multiplicity of two polynomials: 1 for a transversal crossing.
    ///
    /// If a curve is no polynomial, it is 1 where two smooth branches are proved to cross transversally, whatever
    /// powers their equations have. Elsewhere it is 0, for not known.
    pub multiplicity: usize,
    /// The indices of the two curves.
    pub curves: [usize; 2],
}

/// A factor that two curves have in common. It may have no real point in the region.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SharedComponent {
    /// The greatest common divisor, as text that [`Relation::parse`] reads.
    pub polynomial: String,
    /// The indices of the two curves.
    pub curves: [usize; 2],
}

/// A small box in which two curves may meet, any number of times: at a tangency, a kink or an overlap.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Undecided {
    /// X0, X1, Y0, Y1 of the closed box.
    pub sides: [Exact; 4],
    /// The indices of the two curves.
    pub curves: [usize; 2],
}

impl Undecided {
    fn new(bounds: &Bounds, curves: [usize; 2]) -> Self {
        Self { sides: [0, 1, 2, 3].map(|k| Exact::new(bounds[k % 2][k / 2].clone())), curves }
    }
}

/// Every intersection of every pair of some curves, in a closed convex region.
///
/// ```
/// use zeroset::{Control, Polygon, Renderer, Window};
///
/// let (renderer, region) = (Renderer::new(), Polygon::from(&Window::default()));
/// let curves = ["x^2 + y^2 = 1".parse()?, "y = x^2 - 1".parse()?];
/// let found = renderer.intersect(&curves, &region, &Control::new())?;
/// assert_eq!(Vec::from_iter(found.points().iter().map(|p| p.multiplicity)), [1, 2, 1]);
///
/// let curves = ["y = sin(x)".parse()?, "y = x/2".parse()?];
/// let found = renderer.intersect(&curves, &region, &Control::new())?;
/// assert_eq!(found.points()[2].point.x(), 1.895494267033981);
/// assert!(found.undecided().is_empty());
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone)]
pub struct Intersections {
    /// The polynomial of each curve that has one.
    pub(super) curves: Vec<Option<Sparse<2>>>,
    /// The condition of each curve, unless all are polynomials.
    pub(super) conditions: Vec<Tape>,
    pub(super) region: Polygon,
    points: Vec<Intersection>,
    proofs: Vec<Proof>,
    shared: Vec<SharedComponent>,
    undecided: Vec<Undecided>,
}

/// What lets a point be refined.
#[derive(Clone)]
enum Proof {
    Algebraic(Found),
    General(Box<general::Root>),
}

impl Proof {
    fn describe(&mut self, digits: u32, control: &Control) -> Result<Point> {
        match self {
            Self::Algebraic(found) => Ok(found.place().describe(digits, control)?),
            Self::General(root) => root.describe(digits, control)?.ok_or_else(|| {
                Error::invalid(format!("the functions cannot be evaluated to {digits} digits"))
            }),
        }
    }
}

/// The polynomial of each curve that has one.
pub(super) fn polynomials(
    curves: &[Relation],
    control: &Control,
) -> Result<Vec<Option<Sparse<2>>>> {
    let polynomial = |(index, curve): (usize, &Relation)| match curve
        .is_algebraic_curve()
        .then(|| curve.polynomial(control))
        .transpose()?
    {
        Some(polynomial) if polynomial.is_zero() => Err(Error::invalid(format!(
            "curve {index} is the zero polynomial, which holds everywhere"
        ))),
        polynomial => Ok(polynomial),
    };
    curves.iter().enumerate().map(polynomial).collect()
}

pub(super) fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(move |a| (a + 1..count).map(move |b| [a, b]))
}

/// From left to right, then upwards.
fn order(a: &Point, b: &Point) -> Ordering {
    let by_doubles = (a.x(), a.y()).partial_cmp(&(b.x(), b.y())).unwrap_or(Ordering::Equal);
    by_doubles.then_with(|| a.middle().cmp(&b.middle()))
}

impl Intersections {
    /// Finds them, however long that takes.
    pub fn new(curves: &[Relation], region: &Polygon) -> Result<Self> {
        Self::with(curves, region, &Control::new())
    }

    /// Like [`Self::new`]. Being stopped is an error, since a partial list proves nothing.
    pub fn with(curves: &[Relation], region: &Polygon, control: &Control) -> Result<Self> {
        let polynomials = polynomials(curves, control)?;
        let mut conditions = Vec::new();
        if polynomials.iter().any(Option::is_none) {
            for (index, curve) in curves.iter().enumerate() {
                conditions.push(general::condition_of(curve, index, control)?);
            }
        }
        let (mut proofs, mut shared, mut undecided) = (Vec::new(), Vec::new(), Vec::new());
        for pair in pairs(curves.len()) {
            if let [Some(f), Some(g)] = pair.map(|index| &polynomials[index]) {
                let meeting = meet(f, g, region, control)?;
                let polynomial = meeting.shared.map(|factor| factor.to_string());
                shared.extend(
                    polynomial.map(|polynomial| SharedComponent { polynomial, curves: pair }),
                );
                for (found, multiplicity) in meeting.points {
                    proofs.push((Proof::Algebraic(found), multiplicity, pair));
                }
            } else {
                let meeting = general::meet(pair.map(|index| &conditions[index]), region, control)?;
                undecided
                    .extend(meeting.undecided.iter().map(|bounds| Undecided::new(bounds, pair)));
                for (root, is_transversal) in meeting.points {
                    proofs.push((Proof::General(Box::new(root)), is_transversal.into(), pair));
                }
            }
        }
        let describe = |(mut proof, multiplicity, curves): (Proof, usize, [usize; 2])| {
            Ok((Intersection { point: proof.describe(0, control)?, multiplicity, curves }, proof))
        };
        let mut found = proofs.into_par_iter().map(describe).collect::<Result<Vec<_>>>()?;
        found.sort_by(|a, b| order(&a.0.point, &b.0.point));
        let (points, proofs) = found.into_iter().unzip();
        let (curves, region) = (polynomials, region.clone());
        Ok(Self { curves, conditions, region, points, proofs, shared, undecided })
    }

    /// The region that was searched.
    pub fn region(&self) -> &Polygon {
        &self.region
    }

    /// From left to right, then upwards. A point on three curves is here once for each pair.
    pub fn points(&self) -> &[Intersection] {
        &self.points
    }

    /// The common factors of two polynomials. Points on them are not among that pair's [`Self::points`].
    pub fn shared_components(&self) -> &[SharedComponent] {
        &self.shared
    }

    /// Every intersection is one of the points, is on a shared component, or is in one of these boxes. Two
    /// polynomials leave none.
    pub fn undecided(&self) -> &[Undecided] {
        &self.undecided
    }

    /// Narrows every point's box to this many significant digits.
    pub fn refine(&mut self, digits: u32, control: &Control) -> Result<()> {
        Point::check_digits(digits)?;
        let phase = control.phase("digits", self.points.len());
        self.points.par_iter_mut().zip(&mut self.proofs).try_for_each(|(intersection, proof)| {
            intersection.point = proof.describe(digits, control)?;
            phase.advance(1);
            Ok(())
        })
    }
}

impl fmt::Debug for Intersections {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Intersections")
            .field("points", &self.points)
            .field("shared", &self.shared)
            .field("undecided", &self.undecided)
            .finish_non_exhaustive()
    }
}
