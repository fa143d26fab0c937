//! The polynomial that models are made of.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use super::Model;
use super::dominance::dominant_sign;
use super::source::Source;
use crate::algebra::{Approximation, Sparse};
use crate::expression::RealPolynomial;
use crate::grid::Span;

/// A non-zero polynomial, ready to be modelled on any box.
pub struct Function<const N: usize> {
    /// Exact, or the approximation that `about_origin` has the errors of.
    polynomial: Sparse<N>,
    about_origin: Arc<Source<N>>,
    derivatives: OnceLock<[Source<N>; N]>,
    /// Where irrational coefficients come from, and whether they are negated.
    real: Option<(Arc<RealPolynomial>, bool)>,
}

impl<const N: usize> Function<N> {
    pub fn new(polynomial: Sparse<N>) -> Self {
        debug_assert!(!polynomial.is_zero());
        let about_origin = Arc::new(Source::about_origin(&polynomial, Vec::new()));
        Self { about_origin, derivatives: OnceLock::new(), polynomial, real: None }
    }

    pub fn real(real: Arc<RealPolynomial>, negated: bool) -> Self {
        Self::approximate(real.first().clone(), (real, negated))
    }

    fn approximate(
        Approximation { polynomial, errors }: Approximation<3>,
        real: (Arc<RealPolynomial>, bool),
    ) -> Self {
        let polynomial = if real.1 { polynomial.negated() } else { polynomial }.narrowed();
        let errors = errors
            .into_iter()
            .map(|(powers, error)| (std::array::from_fn(|k| powers[k]), error))
            .collect();
        Self {
            about_origin: Arc::new(Source::about_origin(&polynomial, errors)),
            derivatives: OnceLock::new(),
            polynomial,
            real: Some(real),
        }
    }

    pub fn is_exact(&self) -> bool {
        self.real.is_none()
    }

    /// With irrational coefficients to more bits, if that is within the limits.
    pub fn at_precision(&self, precision: u32) -> Option<Self> {
        let real = self.real.clone()?;
        Some(Self::approximate(real.0.at_precision(precision)?, real))
    }

    pub fn polynomial(&self) -> &Sparse<N> {
        &self.polynomial
    }

    pub fn degree(&self, axis: usize) -> usize {
        self.about_origin.shape[axis] - 1
    }

    pub(super) fn about_origin(&self) -> &Arc<Source<N>> {
        &self.about_origin
    }

    /// The sign on the box, if one monomial is proved to outweigh the rest there.
    pub fn dominant_sign(&self, spans: &[Span; N]) -> Option<Ordering> {
        dominant_sign(&self.about_origin, spans)
    }

    /// For each axis, whether that partial derivative is proved to have no zero on the box.
    pub fn monotone_axes(&self, model: &Model<N>, spans: &[Span; N]) -> [bool; N] {
        let derivative = |axis| Source::about_origin(&self.polynomial.derivative(axis), Vec::new());
        let derivatives = || self.derivatives.get_or_init(|| std::array::from_fn(derivative));
        std::array::from_fn(|axis| {
            model.is_monotone(axis, self.degree(axis))
                || self.is_exact() && dominant_sign(&derivatives()[axis], spans).is_some()
        })
    }
}
