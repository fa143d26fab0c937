//! A function's Taylor series on a complex disc.

use rug::Float;

use super::Family::*;
use super::equation::Equation;
use super::real::{Big, Real};
use super::series::{Disc, Expansion, horner};
use super::{Special, gamma, inverse, zeta};
use crate::number::Bound;

impl Special {
    /// Of the underived function. `None` if the disc comes too near a singularity, or the function grows too fast.
    pub(super) fn expansion<B: Bound>(self, disc: &Disc<B>) -> Option<Expansion<B>> {
        self.is_analytic_on(&disc.centre.0).then_some(())?;
        let first = || self.first_terms(&disc.centre, disc.radius.precision());
        match self.family {
            ReciprocalGamma => gamma::reciprocal(disc),
            LogGamma => gamma::logarithm(disc),
            Zeta => zeta::expansion(disc),
            InverseErf | InverseErfPlusOne | UpperW | LowerW => {
                inverse::expansion(self.family, &first()?[0], disc)
            }
            _ => {
                let first = Vec::from_iter(first()?.iter().map(|term| disc.lowered(term)));
                let (equation, centre) =
                    (Equation::of(self, &disc.radius)?, disc.lowered(&disc.centre));
                equation.solution(&centre, &disc.radius, &first, disc.terms)
            }
        }
    }

    /// On a short interval, at its own precision. `half_width` is that of a piece there.
    pub(super) fn by_series(self, x: &Big, centre: Float, half_width: f64) -> Option<Big> {
        let (precision, centre) = (x.precision(), Real::point(centre));
        let radius = x.number(4.0 * half_width).converted::<Float>(precision + 16);
        let u = (x.converted::<Float>(precision + 16) - &centre) / &radius;
        (u.0.reach() <= 0.25).then_some(())?;
        let bits_per_term = u.0.reach().get_exp().map_or(precision, i32::unsigned_abs).max(2);
        // An interval that needs more terms is far wider than the error, unless it is to one side of the centre.
        let most = if u.0.holds_zero() { 30 } else { precision };
        let terms =
            usize::from(self.derivative) + 3 + (precision / bits_per_term).min(most) as usize;
        let disc = Disc { centre, radius, terms };
        let polynomial = self.expansion(&disc)?.derivative(self.derivative.into(), 0.25);
        let value = horner(&polynomial, &u) / disc.radius.to_the(self.derivative.into());
        Some(value.converted(precision))
    }
}
