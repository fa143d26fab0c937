//! Resultants and principal subresultant coefficients with respect to y: modulo many primes, at
//! many values of x, then interpolated and lifted.

use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;

use super::long_step::Meter;
use super::modular::{Field, Lifter, PRIME_BITS};
use super::{Bivariate, Univariate};
use crate::control::{Control, Stoppable};

/// Bounds on the `index`th coefficient, a determinant with n − index rows of f and m − index of g.
struct Size {
    degree: usize,
    bits: usize,
}

impl Size {
    /// Degree: an entry's is at most the x-degree, and at most the total degree less its power of y.
    /// Bits: Hadamard's inequality on the unit circle, where an entry is at most its 1-norm.
    fn of(f: &Bivariate, g: &Bivariate, index: usize) -> Self {
        let (m, n) = (f.degree_y(), g.degree_y());
        let over_rows = |of: fn(&Bivariate) -> usize| (n - index) * of(f) + (m - index) * of(g);
        let by_total_degree =
            (over_rows(Bivariate::total_degree) + index * index).saturating_sub(m * n);
        let squared_row_bits = |p: &Bivariate| {
            let norm =
                |c: &Univariate| c.coefficients().iter().map(|c| c.clone().abs()).sum::<Integer>();
            p.coefficients().iter().map(|c| norm(c).square()).sum::<Integer>().significant_bits()
                as usize
        };
        let degree = over_rows(Bivariate::degree_x).min(by_total_degree);
        Self { degree, bits: over_rows(squared_row_bits).div_ceil(2) }
    }

    fn primes(&self) -> usize {
        (self.bits + 1).div_ceil(PRIME_BITS)
    }
}

/// About how many word products the resultant takes.
pub fn resultant_cost(f: &Bivariate, g: &Bivariate) -> f64 {
    let size = Size::of(f, g, 0);
    let points = size.degree as f64 + 1.0;
    size.primes() as f64 * points * (points + (2 * f.degree_y() * g.degree_y()) as f64)
}

/// The coefficients with these `indices`, each up to sign. Index 0 is the resultant. Neither
/// polynomial is zero, and no index is above the lesser degree in y.
pub fn principal_coefficients(
    f: &Bivariate,
    g: &Bivariate,
    indices: Range<usize>,
    control: &Control,
) -> Stoppable<Vec<Univariate>> {
    let (f, g) = if f.degree_y() < g.degree_y() { (g, f) } else { (f, g) };
    let sizes: Vec<Size> = indices.clone().map(|index| Size::of(f, g, index)).collect();
    let keeps_degrees = |field: &Field| {
        [f, g].iter().all(|p| field.image(&p.coefficients()[p.degree_y()]).iter().any(|&c| c != 0))
    };
    let fields: Vec<Field> = (0..)
        .map(Field::nth)
        .filter(keeps_degrees)
        .take(sizes[0].primes())
        .map(|field| control.check().map(|()| field))
        .collect::<Stoppable<_>>()?;
    let phase = control.phase("resultant", fields.len());
    let image = |&field: &Field| {
        let images = images(field, [f, g], indices.start, &sizes, control);
        phase.advance(1);
        images
    };
    let images: Vec<Vec<Vec<u64>>> = fields.par_iter().map(image).collect::<Stoppable<_>>()?;
    let lift = |(k, size): (usize, &Size)| {
        let mut lifter = Lifter::new(size.degree + 1);
        for (field, image) in fields.iter().zip(&images).take(size.primes()) {
            control.check()?;
            lifter.absorb(*field, &image[k]);
        }
        Ok(lifter.polynomial())
    };
    sizes.par_iter().enumerate().map(lift).collect()
}

fn images(
    field: Field,
    pair: [&Bivariate; 2],
    first_index: usize,
    sizes: &[Size],
    control: &Control,
) -> Stoppable<Vec<Vec<u64>>> {
    let points = sizes.iter().map(|size| size.degree + 1).max().unwrap_or(0);
    // Consecutive points, far from the small integers where leading coefficients tend to vanish.
    let mut start = 1 << 40;
    let mut tables = [
        ConsecutiveValues::new(field, pair[0], start, control)?,
        ConsecutiveValues::new(field, pair[1], start, control)?,
    ];
    let mut fractions = vec![[Vec::new(), Vec::new()]; sizes.len()];
    while fractions[0][0].len() < points {
        control.check()?;
        let [a, b] = tables.each_mut().map(ConsecutiveValues::next);
        if a.last() == Some(&0) || b.last() == Some(&0) {
            start += fractions[0][0].len() as u64 + 1;
            fractions.iter_mut().flatten().for_each(Vec::clear);
            continue;
        }
        for [above, below] in &mut fractions {
            above.push(0);
            below.push(field.element(1));
        }
        remainder_sequence(field, a, b, first_index, |index, fraction| {
            for (side, value) in
                fractions.get_mut(index - first_index).into_iter().flatten().zip(fraction)
            {
                side.pop();
                side.push(value);
            }
        });
    }
    let interpolated = fractions.into_iter().zip(sizes).map(|([above, mut below], size)| {
        field.invert_all(&mut below);
        let values = above.iter().zip(below).map(|(&a, b)| field.mul(a, b));
        interpolate(field, start, values.take(size.degree + 1).collect(), control)
    });
    interpolated.collect()
}

/// The coefficients of a polynomial at x = start, start + 1, …, by forward differences.
struct ConsecutiveValues {
    field: Field,
    differences: Vec<Vec<u64>>,
}

impl ConsecutiveValues {
    fn new(field: Field, p: &Bivariate, start: u64, control: &Control) -> Stoppable<Self> {
        let table = |coefficient: &Univariate| {
            let image = field.image(coefficient);
            let points = (start..).take(coefficient.degree() + 1);
            forward_differences(
                field,
                points.map(|x| field.value(&image, field.element(x))).collect(),
                control,
            )
        };
        Ok(Self {
            field,
            differences: p.coefficients().iter().map(table).collect::<Stoppable<_>>()?,
        })
    }

    fn next(&mut self) -> Vec<u64> {
        let step = |table: &mut Vec<u64>| {
            let value = table[0];
            for k in 1..table.len() {
                table[k - 1] = self.field.add(table[k - 1], table[k]);
            }
            value
        };
        self.differences.iter_mut().map(step).collect()
    }
}

fn forward_differences(
    field: Field,
    mut values: Vec<u64>,
    control: &Control,
) -> Stoppable<Vec<u64>> {
    let mut meter = Meter::new(control);
    for order in 1..values.len() {
        meter.charge(64 * values.len())?;
        for k in (order..values.len()).rev() {
            values[k] = field.sub(values[k], values[k - 1]);
        }
    }
    Ok(values)
}

/// The polynomial with these values at start, start + 1, …, through Newton's form.
fn interpolate(
    field: Field,
    start: u64,
    values: Vec<u64>,
    control: &Control,
) -> Stoppable<Vec<u64>> {
    let mut factorials = vec![field.element(1); values.len()];
    for k in 1..values.len() {
        factorials[k] = field.mul(factorials[k - 1], field.element(k as u64));
    }
    field.invert_all(&mut factorials);
    let mut result = forward_differences(field, values, control)?;
    result.iter_mut().zip(factorials).for_each(|(c, inverse)| *c = field.mul(*c, inverse));
    for node in (0..result.len()).rev() {
        control.check()?;
        let x = field.element(start + node as u64);
        for k in node + 1..result.len() {
            result[k - 1] = field.sub(result[k - 1], field.mul(x, result[k]));
        }
    }
    Ok(result)
}

/// Gives `emit` each non-zero principal coefficient from `least_index` up, as a fraction.
///
/// With Euclid's remainders of degrees nₖ and leading coefficients lₖ, the coefficient of index nᵢ
/// is ±lᵢ^(nᵢ₋₁ − nᵢ)·Π lₖ^(nₖ₋₁ − nₖ₊₁) over 0 < k < i, and all others are zero. Each step adds
/// (nₖ₋₁ − nᵢ)(nₖ − nᵢ) to the sign's exponent.
fn remainder_sequence(
    field: Field,
    mut a: Vec<u64>,
    mut b: Vec<u64>,
    least_index: usize,
    mut emit: impl FnMut(usize, [u64; 2]),
) {
    let one = field.element(1);
    // `a` and `b` are these multiples of the true remainders.
    let mut scales = [one; 2];
    let mut product = [one; 2];
    // The sign's exponent, for an even and for an odd nᵢ.
    let mut swaps = [0; 2];
    while b.len() > least_index {
        let (above, degree) = (a.len() - 1, b.len() - 1);
        let leading = [b[degree], scales[1]];
        let times_leading = |power: usize| {
            [0, 1].map(|k| field.mul(product[k], field.pow(leading[k], power as u64)))
        };
        let [numerator, denominator] = times_leading(above - degree);
        let signed = if swaps[degree % 2] % 2 == 1 { field.sub(0, numerator) } else { numerator };
        emit(degree, [signed, denominator]);
        let steps = field.pseudo_remainder(&mut a, &b);
        product = times_leading(above + 1 - a.len().max(1));
        swaps = [0, 1].map(|parity| swaps[parity] + (above + parity) * (degree + parity));
        scales = [scales[1], field.mul(scales[0], field.pow(leading[0], steps))];
        std::mem::swap(&mut a, &mut b);
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::testing::{Random, polynomial, repeated};

    fn determinant(mut rows: Vec<Vec<Rational>>) -> Rational {
        let mut result = Rational::from(1);
        for k in 0..rows.len() {
            let Some(pivot) = (k..rows.len()).find(|&r| rows[r][k] != 0) else { return 0.into() };
            rows.swap(k, pivot);
            result *= &rows[k][k];
            let top = rows[k].clone();
            for row in &mut rows[k + 1..] {
                let factor = row[k].clone() / &top[k];
                row.iter_mut().zip(&top).for_each(|(entry, t)| *entry -= factor.clone() * t);
            }
        }
        result.abs()
    }

    #[test]
    fn coefficients_equal_sylvester_determinants() {
        let mut random = Random::new(18);
        let mut pairs: Vec<_> = repeated(1..7)
            .map(|d| (random.bivariate(d + d % 3, 70), random.bivariate(d, 5)))
            .collect();
        // Gaps in the remainder sequence, and a leading coefficient that vanishes at a sample point.
        pairs.push((polynomial("y^7 + x y^2 - x^3"), polynomial("x y^4 - y + 3x")));
        pairs.push((polynomial("y^6 - x"), polynomial("(x - 2^40 - 3) y^3 + 1")));
        for (f, g) in pairs {
            let (m, n) = (f.degree_y(), g.degree_y());
            let found = principal_coefficients(&f, &g, 0..n, &Control::new()).unwrap();
            let x = random.rational(9);
            for (index, coefficient) in found.iter().enumerate() {
                let row = |p: &Bivariate, shift: usize| {
                    let entry = |power: usize| {
                        p.coefficients().get(power.checked_sub(shift)?).map(|c| c.value(&x))
                    };
                    (index..m + n - index).map(|power| entry(power).unwrap_or_default()).collect()
                };
                let rows =
                    (0..n - index).map(|s| row(&f, s)).chain((0..m - index).map(|s| row(&g, s)));
                assert_eq!(coefficient.value(&x).abs(), determinant(rows.collect()));
            }
        }
    }
}
