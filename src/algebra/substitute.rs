//! Linear changes of variable. Each result is a positive multiple of the exact one.

use rug::{Integer, Rational};

use super::long_step::{self, Meter, length};
use super::univariate::scale_by_powers;
use super::{Bivariate, Sparse, Univariate};
use crate::control::{Control, Stoppable};

/// (start + slope·t)/denominator, in integers.
struct Linear {
    start: Integer,
    slope: Integer,
    denominator: Integer,
}

impl Linear {
    /// From `from` at t = 0 to `to` at t = 1.
    fn new(from: &Rational, to: &Rational) -> Self {
        let denominator = from.denom().clone().lcm(to.denom());
        let numerator = |end: &Rational| Integer::from(&denominator / end.denom()) * end.numer();
        Self { start: numerator(from), slope: numerator(to) - numerator(from), denominator }
    }
}

/// The coefficients of p(from + (to − from)·t). The positive factor depends only on the two ends and
/// on `degree`, which is at least p's.
pub(super) fn mapped(
    p: &Univariate,
    degree: usize,
    from: &Rational,
    to: &Rational,
    control: &Control,
) -> Stoppable<Vec<Integer>> {
    let Linear { start, slope, denominator } = Linear::new(from, to);
    let mut work = p.coefficients().to_vec();
    scale_by_powers(work.iter_mut().rev(), &denominator, degree - p.degree(), control)?;
    if !start.is_zero() {
        taylor_shift(&mut work, control, |sum, above| *sum += above * &start)?;
    }
    scale_by_powers(work.iter_mut(), &slope, 0, control)?;
    Ok(work)
}

pub(super) fn taylor_shift(
    coefficients: &mut [Integer],
    control: &Control,
    accumulate: impl Fn(&mut Integer, &Integer),
) -> Stoppable<()> {
    control.check()?;
    let mut meter = Meter::new(control);
    for done in 0..coefficients.len() {
        for k in (done + 1..coefficients.len()).rev() {
            let (below, above) = coefficients.split_at_mut(k);
            meter.charge(length(&above[0]) + 64)?;
            accumulate(&mut below[k - 1], &above[0]);
        }
    }
    Ok(())
}

impl Bivariate {
    /// With x running from `from` to `to` as it runs from 0 to 1.
    pub fn with_x_mapped(
        &self,
        from: &Rational,
        to: &Rational,
        control: &Control,
    ) -> Stoppable<Self> {
        let degree = self.degree_x();
        let rows = self
            .coefficients()
            .iter()
            .map(|row| mapped(row, degree, from, to, control).map(Univariate::new));
        rows.collect::<Stoppable<_>>().map(Self::new)
    }

    /// On the line that is at `from` for t = 0 and at `to` for t = 1.
    pub fn on_line(
        &self,
        from: &[Rational; 2],
        to: &[Rational; 2],
        control: &Control,
    ) -> Stoppable<Univariate> {
        let y = Linear::new(&from[1], &to[1]);
        let linear = Univariate::new(vec![y.start, y.slope]);
        let rows = self.with_x_mapped(&from[0], &to[0], control)?;
        let (mut sum, mut power) = (Univariate::default(), Integer::from(1));
        for row in rows.coefficients().iter().rev() {
            control.check()?;
            let cost = (row.degree() + 1) * (row.bits() + length(&power));
            let scaled = long_step::run(cost, (row, &power), control, Univariate::scaled)?;
            sum = &sum.try_times(&linear, control)? + &scaled;
            long_step::multiply(&mut power, &y.denominator, control)?;
        }
        Ok(sum)
    }

    /// f(x + `shear`·y, y), exactly.
    pub fn sheared(&self, shear: i64, control: &Control) -> Stoppable<Self> {
        if shear == 0 {
            return Ok(self.clone());
        }
        let degree = self.total_degree();
        let mut rows: Vec<_> = (0..=degree).map(|j| vec![Integer::new(); degree + 1 - j]).collect();
        let mut meter = Meter::new(control);
        for ([i, j], mut c) in self.to_sparse().into_terms() {
            for k in 0..=i {
                meter.charge(length(&c))?;
                rows[j + k][i - k] += &c;
                c = c * shear * (i - k) as u64 / (k + 1) as u64;
            }
        }
        Ok(Self::new(rows.into_iter().map(Univariate::new).collect()))
    }
}

impl Sparse<3> {
    /// With each variable replaced by a linear form and a constant, by Horner's rule.
    pub fn composed(
        &self,
        forms: &[([Rational; 3], Rational); 3],
        control: &Control,
    ) -> Stoppable<Self> {
        let Some(degree) = self.total_degree() else {
            return Ok(self.clone());
        };
        let entries = forms.iter().flat_map(|(linear, constant)| linear.iter().chain([constant]));
        let denominator = entries.fold(Integer::from(1), |common, entry| common.lcm(entry.denom()));
        let cleared = |entry: &Rational| Rational::from(entry * &denominator).into_numer_denom().0;
        let forms = forms.each_ref().map(|(linear, constant)| {
            let terms = (0..3)
                .map(|axis| ([0, 1, 2].map(|k| usize::from(k == axis)), cleared(&linear[axis])));
            Self::new(terms.chain([([0; 3], cleared(constant))]).collect())
        });
        let scale = |(powers, c): &([usize; 3], Integer)| {
            let missing = degree - powers.iter().sum::<usize>();
            Ok((*powers, long_step::power(&denominator, missing, control)? * c))
        };
        let terms: Vec<_> = self.terms().iter().map(scale).collect::<Stoppable<_>>()?;
        horner(&terms, &forms, 0, control)
    }
}

/// `terms` are sorted, and have the same exponents before `axis`.
fn horner(
    terms: &[([usize; 3], Integer)],
    forms: &[Sparse<3>; 3],
    axis: usize,
    control: &Control,
) -> Stoppable<Sparse<3>> {
    if axis == 3 {
        return Ok(Sparse::new(vec![([0; 3], terms[0].1.clone())]));
    }
    let mut groups = terms.chunk_by(|a, b| a.0[axis] == b.0[axis]).rev().peekable();
    let mut sum = Sparse::new(Vec::new());
    for power in (0..=terms[terms.len() - 1].0[axis]).rev() {
        control.check()?;
        let mut all = sum.try_times(&forms[axis], control)?.into_terms();
        if let Some(group) = groups.next_if(|group| group[0].0[axis] == power) {
            all.extend(horner(group, forms, axis + 1, control)?.into_terms());
        }
        sum = Sparse::new(all);
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, repeated};

    #[test]
    fn substitutions_agree_with_values() {
        let mut random = Random::new(21);
        for degree in repeated(1..10) {
            let f = random.bivariate(degree, 30);
            let [from, to] = [(); 2].map(|()| [random.rational(9), random.rational(9)]);
            let line = f.on_line(&from, &to, &Control::new()).unwrap();
            let ratio = |t: Rational| {
                let [x, y] = [0, 1].map(|k| (to[k].clone() - &from[k]) * &t + &from[k]);
                line.value(&t) / f.value(&x, &y)
            };
            assert!(ratio(random.rational(9)) > 0 && ratio(random.rational(9)) == ratio(0.into()));
            let [x, y] = from;
            assert_eq!(
                f.sheared(-3, &Control::new()).unwrap().value(&x, &y),
                f.value(&(x - y.clone() * 3), &y)
            );
        }
    }
}
