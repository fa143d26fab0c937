//! Dense polynomials in x and y, seen as polynomials in y over ℤ[x].

use rug::{Integer, Rational};

use super::cleared::Cleared;
use super::gcd::{cofactor, gcd};
use super::long_step::Meter;
use super::{Line, Sparse, Univariate};
use crate::control::{Control, Stoppable, unstoppable};
use crate::number::Ball;

/// The coefficients of y⁰, y¹, …. The last is never zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bivariate(Vec<Univariate>);

impl Bivariate {
    pub fn new(mut coefficients: Vec<Univariate>) -> Self {
        while coefficients.last().is_some_and(Univariate::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn coefficients(&self) -> &[Univariate] {
        &self.0
    }

    pub fn degree_x(&self) -> usize {
        self.0.iter().map(Univariate::degree).max().unwrap_or(0)
    }

    pub fn degree_y(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn total_degree(&self) -> usize {
        self.terms().map(|([i, j], _)| i + j).max().unwrap_or(0)
    }

    pub fn bits(&self) -> usize {
        self.0.iter().map(Univariate::bits).max().unwrap_or(0)
    }

    fn terms(&self) -> impl Iterator<Item = ([usize; 2], &Integer)> {
        let all = self.0.iter().enumerate().flat_map(|(j, row)| {
            row.coefficients().iter().enumerate().map(move |(i, c)| ([i, j], c))
        });
        all.filter(|term| !term.1.is_zero())
    }

    fn from_terms<'a>(terms: impl Iterator<Item = ([usize; 2], &'a Integer)>) -> Self {
        let mut rows: Vec<Vec<Integer>> = Vec::new();
        for ([i, j], coefficient) in terms {
            rows.resize(rows.len().max(j + 1), Vec::new());
            let row = &mut rows[j];
            row.resize(row.len().max(i + 1), Integer::new());
            row[i].clone_from(coefficient);
        }
        Self::new(rows.into_iter().map(Univariate::new).collect())
    }

    pub fn to_sparse(&self) -> Sparse<2> {
        Sparse::new(self.terms().map(|(powers, c)| (powers, c.clone())).collect())
    }

    /// Without the terms above y^`degree`.
    pub fn truncated(&self, degree: usize) -> Self {
        Self::new(self.0.iter().take(degree + 1).cloned().collect())
    }

    /// The factor in x alone, whose roots are the vertical lines, and the rest.
    pub fn split_vertical(&self, control: &Control) -> Stoppable<(Univariate, Self)> {
        let upright = self
            .0
            .iter()
            .try_fold(Univariate::default(), |common, row| gcd(&common, row, control))?;
        let rest =
            self.0.iter().map(|row| cofactor(row, &upright, control)).collect::<Stoppable<_>>()?;
        Ok((upright, Self(rest)))
    }

    /// With x and y exchanged.
    pub fn transposed(&self) -> Self {
        Self::from_terms(self.terms().map(|([i, j], c)| ([j, i], c)))
    }

    pub fn derivative_x(&self) -> Self {
        Self::new(self.0.iter().map(Univariate::derivative).collect())
    }

    pub fn derivative_y(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(j, row)| row.scaled(&j.into())).collect())
    }

    /// A positive multiple of the polynomial in y on the vertical line through `x`.
    pub fn at_x(&self, x: &Rational) -> Univariate {
        unstoppable(|control| self.try_at_x(x, control))
    }

    /// [`Self::at_x`], for work that can be stopped. At a long `x` each row takes a while.
    pub fn try_at_x(&self, x: &Rational, control: &Control) -> Stoppable<Univariate> {
        let mut cleared = Cleared::new(x, self.degree_x(), control);
        let values = self
            .0
            .iter()
            .map(|row| control.check().and_then(|()| cleared.value(row.coefficients())));
        values.collect::<Stoppable<_>>().map(Univariate::new)
    }

    pub fn enclose(&self, [x, y]: &[Ball; 2], control: &Control) -> Stoppable<Ball> {
        let mut meter = Meter::new(control);
        self.0.iter().try_rfold(Ball::zero(y.precision()), |sum, row| {
            meter.charge((row.degree() + 1) * y.precision() as usize)?;
            Ok(&(&sum * y) + &row.try_enclose(x, control)?)
        })
    }

    #[cfg(test)]
    pub fn value(&self, x: &Rational, y: &Rational) -> Rational {
        self.0.iter().rfold(Rational::new(), |sum, row| sum * y + row.value(x))
    }
}

impl From<&Sparse<2>> for Bivariate {
    fn from(sparse: &Sparse<2>) -> Self {
        Self::from_terms(sparse.terms().iter().map(|(powers, c)| (*powers, c)))
    }
}

/// A positive multiple of the line's function.
impl From<&Line> for Bivariate {
    fn from(line: &Line) -> Self {
        let parts = [&line.offset, &line.normal[0], &line.normal[1]];
        let common = parts.iter().fold(Integer::from(1), |common, part| common.lcm(part.denom()));
        let [offset, a, b] = parts.map(|part| Rational::from(part * &common).into_numer_denom().0);
        Self::new(vec![Univariate::new(vec![-offset, a]), Univariate::constant(b)])
    }
}
