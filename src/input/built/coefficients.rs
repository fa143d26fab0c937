//! From an array of coefficients to its polynomial.

use rug::{Integer, Rational};

use super::Expr;
use super::polynomial::Polynomial;
use super::term::Operation;
use crate::algebra::Sparse;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::limits::{Budget, MAX_DEGREE, bits, check_expansion, check_number_bits};
use crate::expression::{Fault, Parsed};
use crate::number::Exact;

/// What the index of a coefficient stands for, along each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// The power xⁱ, as in NumPy's `polyval2d`.
    Monomial,
    /// The Chebyshev polynomial Tᵢ(x), as in NumPy's `chebval2d`.
    Chebyshev,
}

impl Expr {
    /// The polynomial of an array whose `shape` has two sides, for x and y, or three. The last index of
    /// `coefficients` runs fastest, so c\[i\]\[j\] multiplies xⁱ·yʲ. They are integers, doubles or [`Exact`]
    /// numbers, and none is rounded.
    ///
    /// ```
    /// use zeroset::{Basis, Expr, Relation};
    ///
    /// let rows = [[-0.25, 0.0, 1.0], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0]];
    /// let circle = Expr::polynomial(Basis::Monomial, &[3, 3], rows.concat())?;
    /// let disc = Relation::try_from(circle.le(0))?;
    /// assert_eq!(Relation::try_from(circle)?.text(), "4*x^2 + 4*y^2 - 1 = 0");
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn polynomial<T: TryInto<Exact>>(
        basis: Basis,
        shape: &[usize],
        coefficients: impl IntoIterator<Item = T>,
    ) -> Result<Self>
    where
        Error: From<T::Error>,
    {
        let sides = sides_of(shape)?;
        let (count, mut numbers) = (sides.iter().product::<usize>(), Vec::new());
        for coefficient in coefficients.into_iter().take(count + 1) {
            numbers.push(coefficient.try_into()?.into_value());
        }
        if numbers.len() != count {
            let got = if numbers.len() > count { "more".into() } else { numbers.len().to_string() };
            return Err(Error::invalid(format!(
                "an array of shape {shape:?} has {count} coefficients; got {got}"
            )));
        }
        let polynomial = multiplied_out(basis, sides, numbers).map_err(without_place)?;
        Ok(Self::leaf(Operation::Polynomial(polynomial)))
    }
}

/// Along x, y and z.
fn sides_of(shape: &[usize]) -> Result<[usize; 3]> {
    let sides = match *shape {
        [x, y] => [x, y, 1],
        [x, y, z] => [x, y, z],
        _ => {
            return Err(Error::invalid(format!(
                "an array of coefficients has two axes, or three for a surface; got {}",
                shape.len()
            )));
        }
    };
    let count = sides.into_iter().fold(1, usize::saturating_mul);
    if count == 0 {
        return Err(Error::invalid(format!("an array of shape {shape:?} has no coefficients")));
    }
    check_expansion(count, 0, 0).map_err(without_place)?;
    Ok(sides)
}

fn without_place(fault: Fault) -> Error {
    match fault {
        Fault::At(_, cause) => Error::invalid(cause),
        other => other.within(""),
    }
}

fn multiplied_out(basis: Basis, sides: [usize; 3], numbers: Vec<Rational>) -> Parsed<Polynomial> {
    let strides = [sides[1] * sides[2], sides[2], 1];
    let powers_at = |index: usize| [0, 1, 2].map(|axis| index / strides[axis] % sides[axis]);
    for (index, _) in numbers.iter().enumerate().filter(|(_, number)| !number.is_zero()) {
        if let Some(axis) = powers_at(index).iter().position(|&power| power > MAX_DEGREE) {
            let name = ["x", "y", "z"][axis];
            let cause = format!("the degree in {name} passes {MAX_DEGREE}, the limit");
            return Err(Fault::new(0, cause));
        }
    }
    let (mut integers, denominator) = over_one_denominator(numbers)?;
    if basis == Basis::Chebyshev {
        let budget = &mut Budget::new(&Control::new());
        for axis in 0..3 {
            convert_lines(&mut integers, sides[axis], strides[axis], budget)?;
        }
    }
    let terms = integers.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
    let numerator = Sparse::new(terms.map(|(index, c)| (powers_at(index), c)).collect());
    Ok(Polynomial { numerator, denominator })
}

/// The numerators, and the least denominator that they can share.
fn over_one_denominator(numbers: Vec<Rational>) -> Parsed<(Vec<Integer>, Integer)> {
    let (mut denominator, mut terms, mut longest) = (Integer::from(1), 0, 0);
    for number in numbers.iter().filter(|number| !number.is_zero()) {
        (terms, longest) = (terms + 1, longest.max(bits(number)));
        if !denominator.is_divisible(number.denom()) {
            denominator.lcm_mut(number.denom());
            check_number_bits(denominator.significant_bits() as usize, 0)?;
        }
    }
    check_expansion(terms, longest.max(denominator.significant_bits() as usize), 0)?;
    let numerator = |number: Rational| {
        let (above, mut factor) = number.into_numer_denom();
        if above.is_zero() {
            return above;
        }
        factor.div_exact_from(&denominator);
        above * factor
    };
    Ok((numbers.into_iter().map(numerator).collect(), denominator))
}

/// Takes each line along one axis from the Chebyshev basis to powers. It has `side` entries, `stride` apart.
fn convert_lines(
    array: &mut [Integer],
    side: usize,
    stride: usize,
    budget: &mut Budget,
) -> Parsed<()> {
    for block in array.chunks_mut(side * stride).filter(|_| side > 2) {
        for start in 0..stride {
            let mut line = Vec::from_iter(block[start..].iter_mut().step_by(stride));
            let Some(degree) = line.iter().rposition(|c| !c.is_zero()) else { continue };
            chebyshev_to_powers(&mut line[..=degree], budget)?;
        }
    }
    Ok(())
}

/// With t = 2x and Cₘ = 2Tₘ(x), the recurrence needs no products: C₁ = t, C₂ = t·C₁ − 2, and after that
/// Cₘ = t·Cₘ₋₁ − Cₘ₋₂. Twice the series is 2c₀ + Σ cₘ·Cₘ. A pass from the top rewrites such a series as a constant plus
/// t times a shorter one. That leaves the coefficient of each tᵏ, which is 2¹⁻ᵏ times that of xᵏ in the series.
fn chebyshev_to_powers(line: &mut [&mut Integer], budget: &mut Budget) -> Parsed<()> {
    // The coefficients of Tₙ add up to less than (1 + √2)ⁿ in size.
    let longest = line.iter().map(|c| c.significant_bits() as usize).max().unwrap_or(0);
    let bits = longest + line.len() * 4 / 3;
    *line[0] <<= 1;
    for done in 0..line.len() {
        let series = &mut line[done..];
        // A subtraction in place costs a small part of what a new number does.
        budget.spend(series.len() / 4, bits, 0)?;
        for m in (2..series.len()).rev() {
            let (lower, upper) = series.split_at_mut(m);
            *lower[m - 2] -= &*upper[0];
            if m == 2 {
                *lower[0] -= &*upper[0];
            }
        }
    }
    *line[0] >>= 1;
    line[1..].iter_mut().zip(0u32..).for_each(|(c, shift)| **c <<= shift);
    Ok(())
}
