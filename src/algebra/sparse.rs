//! Polynomials as lists of terms: the form in which the input reaches the other layers.

use std::cmp::Ordering;
use std::fmt;

use rug::{Integer, Rational};

use super::{Univariate, long_step};
use crate::control::{Control, Stoppable};
use crate::number::Wide;

/// A polynomial in `N` variables: non-zero terms with distinct exponents, sorted by them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sparse<const N: usize> {
    terms: Vec<([usize; N], Integer)>,
}

/// A polynomial with irrational coefficients, up to a positive factor.
#[derive(Clone, Debug)]
pub struct Approximation<const N: usize> {
    pub polynomial: Sparse<N>,
    /// How far each coefficient may be off, sorted by the exponents.
    pub errors: Vec<([usize; N], Wide)>,
}

impl<const N: usize> Sparse<N> {
    /// Adds up like terms.
    pub fn new(mut terms: Vec<([usize; N], Integer)>) -> Self {
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            let alike = next.0 == kept.0;
            if alike {
                kept.1 += &next.1;
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms }
    }

    pub fn one() -> Self {
        Self { terms: vec![([0; N], 1.into())] }
    }

    pub fn product<'a>(
        mut factors: impl Iterator<Item = &'a Self>,
        control: &Control,
    ) -> Stoppable<Self> {
        factors.try_fold(Self::one(), |product, factor| {
            control.check().and_then(|()| product.try_times(factor, control))
        })
    }

    /// The sign of the last term, which is multiplicative.
    pub fn leads_negative(&self) -> bool {
        self.terms.last().is_some_and(|term| term.1.is_negative())
    }

    /// `None` for zero.
    pub fn total_degree(&self) -> Option<usize> {
        self.terms.iter().map(|term| term.0.iter().sum()).max()
    }

    pub fn negated(self) -> Self {
        Self { terms: self.terms.into_iter().map(|(powers, c)| (powers, -c)).collect() }
    }

    pub fn terms(&self) -> &[([usize; N], Integer)] {
        &self.terms
    }

    pub fn into_terms(self) -> Vec<([usize; N], Integer)> {
        self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn degrees(&self) -> [usize; N] {
        std::array::from_fn(|axis| self.terms.iter().map(|term| term.0[axis]).max().unwrap_or(0))
    }

    pub fn is_constant(&self) -> bool {
        self.degrees() == [0; N]
    }

    pub fn bits(&self) -> usize {
        self.terms.iter().map(|term| term.1.significant_bits() as usize).max().unwrap_or(0)
    }

    /// The same polynomial in its first `M` variables. The others must not occur.
    pub fn narrowed<const M: usize>(self) -> Sparse<M> {
        let narrow = |(powers, c): ([usize; N], Integer)| (std::array::from_fn(|k| powers[k]), c);
        Sparse { terms: self.terms.into_iter().map(narrow).collect() }
    }

    /// A positive multiple of the polynomial with `axis` fixed, which then no longer occurs.
    pub fn try_at(&self, axis: usize, value: &Rational, control: &Control) -> Stoppable<Self> {
        let degree = self.degrees()[axis];
        let mut weights = vec![None; degree + 1];
        let fix = |(powers, c): &([usize; N], Integer)| {
            let (mut rest, mut c) = (*powers, c.clone());
            let power = std::mem::take(&mut rest[axis]);
            let weight = match &mut weights[power] {
                Some(weight) => weight,
                unknown => {
                    let mut weight = long_step::power(value.numer(), power, control)?;
                    let under = long_step::power(value.denom(), degree - power, control)?;
                    long_step::multiply(&mut weight, &under, control)?;
                    unknown.insert(weight)
                }
            };
            long_step::multiply(&mut c, weight, control)?;
            Ok((rest, c))
        };
        self.terms.iter().map(fix).collect::<Stoppable<_>>().map(Self::new)
    }

    pub fn try_sign_at(&self, point: &[Rational; N], control: &Control) -> Stoppable<Ordering> {
        let first = self.try_at(N - 1, &point[N - 1], control)?;
        let value =
            (0..N - 1).try_rfold(first, |rest, axis| rest.try_at(axis, &point[axis], control))?;
        Ok(value.terms.first().map_or(Ordering::Equal, |term| term.1.cmp0()))
    }

    #[cfg(test)]
    pub fn sign_at(&self, point: &[Rational; N]) -> Ordering {
        crate::control::unstoppable(|control| self.try_sign_at(point, control))
    }

    /// In the variables with these indices. The others must not occur.
    pub fn in_variables<const M: usize>(self, axes: [usize; M]) -> Sparse<M> {
        Sparse::new(
            self.terms.into_iter().map(|(powers, c)| (axes.map(|axis| powers[axis]), c)).collect(),
        )
    }

    pub fn derivative(&self, axis: usize) -> Self {
        let lowered = |(powers, c): &([usize; N], Integer)| {
            let mut lower = *powers;
            lower[axis] = powers[axis].checked_sub(1)?;
            Some((lower, Integer::from(c * powers[axis] as u64)))
        };
        Self { terms: self.terms.iter().filter_map(lowered).collect() }
    }

    /// The content, and the rest, whose last term is positive.
    pub fn split_content(mut self) -> (Integer, Self) {
        let mut content = self.terms.iter().fold(Integer::new(), |gcd, term| gcd.gcd(&term.1));
        if self.leads_negative() {
            content = -content;
        }
        self.terms.iter_mut().for_each(|term| term.1.div_exact_mut(&content));
        (content, self)
    }

    /// The exponent ranges of the product, and whether to compute it densely.
    fn product_plan(&self, other: &Self) -> ([usize; N], bool) {
        let (a, b) = (self.degrees(), other.degrees());
        let shape: [usize; N] = std::array::from_fn(|axis| a[axis] + b[axis] + 1);
        (shape, self.terms.len() * other.terms.len() > 4 * shape.iter().product::<usize>())
    }

    /// How many coefficients [`Self::times`] would hold at once.
    pub fn product_slots(&self, other: &Self) -> usize {
        match self.product_plan(other) {
            (shape, true) => shape.iter().product(),
            (_, false) => self.terms.len() * other.terms.len(),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let (shape, dense) = self.product_plan(other);
        if dense {
            return Self::unfolded(&self.folded(shape) * &other.folded(shape), shape);
        }
        let products = self.terms.iter().flat_map(|(i, a)| {
            other
                .terms
                .iter()
                .map(move |(j, b)| (std::array::from_fn(|k| i[k] + j[k]), (a * b).into()))
        });
        Self::new(products.collect())
    }

    /// [`Self::times`], for work that can be stopped.
    pub fn try_times(&self, other: &Self, control: &Control) -> Stoppable<Self> {
        let cost = self.product_slots(other).saturating_mul(self.bits() + other.bits() + 64);
        long_step::run(cost, (self, other), control, Self::times)
    }

    /// Reads the exponents as the digits of one exponent, in the mixed radix `shape`.
    pub(super) fn folded(&self, shape: [usize; N]) -> Univariate {
        let mut coefficients = Vec::new();
        for (powers, coefficient) in &self.terms {
            let index = (0..N).fold(0, |index, axis| index * shape[axis] + powers[axis]);
            coefficients.resize(index, Integer::new());
            coefficients.push(coefficient.clone());
        }
        Univariate::new(coefficients)
    }

    pub(super) fn unfolded(folded: Univariate, shape: [usize; N]) -> Self {
        let digits = |mut index: usize| {
            let mut powers = [0; N];
            for axis in (0..N).rev() {
                (index, powers[axis]) = (index / shape[axis], index % shape[axis]);
            }
            powers
        };
        let terms = folded.into_coefficients().into_iter().enumerate();
        Self { terms: terms.filter(|t| !t.1.is_zero()).map(|(i, c)| (digits(i), c)).collect() }
    }
}

/// In the form that the reader's short cut for sums of monomials takes.
impl<const N: usize> fmt::Display for Sparse<N> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (powers, c)) in self.terms.iter().rev().enumerate() {
            out.write_str([["", "-"], [" + ", " - "]][index.min(1)][usize::from(c.is_negative())])?;
            write_term(out, &c.as_abs(), powers)?;
        }
        if self.is_zero() { out.write_str("0") } else { Ok(()) }
    }
}

fn write_term(
    out: &mut fmt::Formatter<'_>,
    coefficient: &Integer,
    powers: &[usize],
) -> fmt::Result {
    let is_implied = *coefficient == 1 && powers.iter().any(|&power| power > 0);
    match coefficient.to_u128() {
        _ if is_implied => {}
        // This is faster than GMP's digits.
        Some(short) => write!(out, "{short}")?,
        None => write!(out, "{coefficient}")?,
    }
    let mut times = if is_implied { "" } else { "*" };
    for (name, &power) in ["x", "y", "z"].into_iter().zip(powers).filter(|(_, power)| **power > 0) {
        out.write_str(times)?;
        out.write_str(name)?;
        if power > 1 {
            write!(out, "^{power}")?;
        }
        times = "*";
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::algebra::Bivariate;
    use crate::testing::{Random, polynomial, repeated};

    #[test]
    fn dense_and_sparse_products_agree_with_values() {
        let mut random = Random::new(6);
        for degree in repeated(0..12) {
            let (a, b) = (random.sparse(degree, 70), random.sparse(degree / 2 + 1, 9));
            let (x, y) = (random.rational(20), random.rational(20));
            let value = |p| Bivariate::from(p).value(&x, &y);
            let product = a.times(&b);
            assert_eq!(value(&product), value(&a) * value(&b));
            assert_eq!(product.divided_by(&b), Some(a));
        }
    }

    #[test]
    fn divisibility_after_folding_is_not_enough() {
        let [a, b] = ["x*y + 1", "y + 1"].map(|text| polynomial(text).to_sparse());
        assert_eq!(a.divided_by(&b), None);
    }
}
