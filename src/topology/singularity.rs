//! The names of singular points.
//!
//! A name follows from the multiplicity m, the number of real half-branches, and Milnor's number μ,
//! which is the intersection multiplicity of the two partial derivatives. The tangents are distinct
//! exactly if μ = (m − 1)². A double point is of the type y² = ±x^(μ+1).

use std::collections::HashMap;

use rug::{Integer, Rational};

use crate::algebra::{
    Bivariate, Bounds, FiberPoint, Line, Locate, Pair, Solution, Sparse, Univariate, cofactor,
    common_divisor, solutions, square_free_part,
};
use crate::control::{Control, Stoppable};
use crate::number::Ball;

/// What a singular point of a curve's square-free part looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Singularity {
    /// Its name.
    pub kind: SingularityKind,
    /// The least order of a partial derivative that is not zero there.
    pub multiplicity: usize,
}

/// The name of a singular point. Each example has it at the origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SingularityKind {
    /// Two branches cross, as in y² = x².
    Node,
    /// The ordinary cusp, as in y² = x³.
    Cusp,
    /// Two branches touch and differ in curvature, as in y² = x⁴.
    Tacnode,
    /// No real branch reaches it, as in x² + y² = 0. It may have any multiplicity.
    Isolated,
    /// Three or more branches with distinct tangents, as in x³ = 3xy². Some may be complex.
    Ordinary,
    /// None of these, as in y² = x⁵ or y³ = x⁴.
    Other,
}

impl Singularity {
    /// `milnor` may be `None` if it is above both 3 and (m − 1)².
    fn new(multiplicity: usize, milnor: Option<usize>, half_branches: usize) -> Self {
        let kind = match (multiplicity, milnor) {
            _ if half_branches == 0 => SingularityKind::Isolated,
            (2, Some(1)) => SingularityKind::Node,
            (2, Some(2)) => SingularityKind::Cusp,
            (2, Some(3)) => SingularityKind::Tacnode,
            (m, Some(milnor)) if milnor == (m - 1).pow(2) => SingularityKind::Ordinary,
            _ => SingularityKind::Other,
        };
        Self { kind, multiplicity }
    }
}

/// Names the singular points of one curve.
pub struct Namer {
    /// Square-free, with its vertical lines.
    whole: Sparse<2>,
    /// Boxes that hold all its singular points.
    near: Vec<Bounds>,
    /// By the orders along x and y: the fibers' curve, and that derivative of `whole`.
    derivatives: HashMap<[usize; 2], Pair>,
    /// The zeros of the gradient, once they are needed.
    critical: Option<Vec<Solution>>,
}

impl Namer {
    pub fn new(whole: Sparse<2>, near: Vec<Bounds>) -> Self {
        Self { whole, near, derivatives: HashMap::new(), critical: None }
    }

    /// `bounds` hold this singular point, and no other.
    pub fn name(
        &mut self,
        point: &mut FiberPoint<'_>,
        bounds: &Bounds,
        half_branches: usize,
        control: &Control,
    ) -> Stoppable<Singularity> {
        let (multiplicity, milnor) = if bounds[0] == bounds[1] {
            at_rational_point(&Bivariate::from(&self.whole), &bounds[0], control)?
        } else if self.has_regular_hessian(point, control)? {
            (2, Some(1))
        } else {
            let multiplicity = self.multiplicity(point, half_branches, control)?;
            let is_needed = half_branches > 0;
            (multiplicity, if is_needed { self.milnor_number(bounds, control)? } else { None })
        };
        Ok(Singularity::new(multiplicity, milnor, half_branches))
    }

    fn derivative(&mut self, orders: [usize; 2], point: &FiberPoint<'_>) -> &mut Pair {
        self.derivatives.entry(orders).or_insert_with(|| {
            let axes = (0..2).flat_map(|axis| std::iter::repeat_n(axis, orders[axis]));
            let derivative = axes.fold(self.whole.clone(), |p, axis| p.derivative(axis));
            Pair::new(point.fibers.curve().clone(), Bivariate::from(&derivative))
        })
    }

    /// Balls around the derivatives of one order, from the one along y alone.
    fn balls(
        &mut self,
        order: usize,
        point: &mut FiberPoint<'_>,
        control: &Control,
    ) -> Stoppable<Vec<Ball>> {
        let place = point.enclose(control)?;
        let ball =
            |k| self.derivative([k, order - k], point).polynomials()[1].enclose(&place, control);
        (0..=order).map(ball).collect()
    }

    /// `true` is a proof.
    fn has_regular_hessian(
        &mut self,
        point: &mut FiberPoint<'_>,
        control: &Control,
    ) -> Stoppable<bool> {
        let second = self.balls(2, point, control)?;
        Ok((&(&second[0] * &second[2]) - &(&second[1] * &second[1])).excludes_zero())
    }

    /// A point of multiplicity m has at most 2m half-branches, which gives the first order to try.
    fn multiplicity(
        &mut self,
        point: &mut FiberPoint<'_>,
        half_branches: usize,
        control: &Control,
    ) -> Stoppable<usize> {
        let mut order = (half_branches / 2).max(2);
        while !self.balls(order, point, control)?.iter().any(Ball::excludes_zero) {
            for k in 0..=order {
                let pair = self.derivative([k, order - k], point);
                let is_trivial = pair.polynomials()[1].coefficients().is_empty();
                if !is_trivial && point.common_order(pair, control)?.is_none() {
                    return Ok(order);
                }
            }
            order += 1;
        }
        Ok(order)
    }

    fn milnor_number(&mut self, bounds: &Bounds, control: &Control) -> Stoppable<Option<usize>> {
        if self.critical.is_none() {
            // The polynomial is constant along a common factor of its derivatives. So that factor
            // misses the curve, which would otherwise have it twice.
            let [a, b] = [0, 1].map(|axis| self.whole.derivative(axis));
            let common = common_divisor(&a, &b, control)?;
            let [a, b] = [cofactor(&a, &common, control)?, cofactor(&b, &common, control)?];
            self.critical = Some(solutions(&(&a).into(), &(&b).into(), &self.near, control)?);
        }
        let mut within = Vec::new();
        for solution in self.critical.iter_mut().flatten() {
            if is_within(solution, bounds, control)? {
                within.push(solution);
            }
        }
        let is_alone = within.len() == 1;
        for solution in within {
            if is_alone || solution.is_zero_of(&Bivariate::from(&self.whole), control)? {
                return Ok(Some(solution.multiplicity));
            }
        }
        Ok(None)
    }
}

/// Exact, for a closed box.
pub fn is_within(point: &mut impl Locate, bounds: &Bounds, control: &Control) -> Stoppable<bool> {
    for axis in 0..2 {
        let [low, high] = bounds.each_ref().map(|corner| Line::across(axis, corner[axis].clone()));
        if point.side(&low, control)?.is_lt() || point.side(&high, control)?.is_gt() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The multiplicity, and Milnor's number where the name needs it, from Taylor's expansion.
fn at_rational_point(
    f: &Bivariate,
    [x, y]: &[Rational; 2],
    control: &Control,
) -> Stoppable<(usize, Option<usize>)> {
    let moved = |f: &Bivariate, to: &Rational| {
        Ok(f.with_x_mapped(to, &Rational::from(to + 1), control)?.transposed())
    };
    let terms = moved(&moved(f, x)?, y)?.to_sparse().into_terms();
    let multiplicity = terms.iter().map(|([i, j], _)| i + j).min().unwrap_or(0);
    // The terms of one degree, by their power of y.
    let form = |degree: usize| {
        let mut form = vec![Integer::new(); degree + 1];
        for ([_, j], c) in terms.iter().filter(|([i, j], _)| i + j == degree) {
            form[*j].clone_from(c);
        }
        form
    };
    let slopes = Univariate::new(form(multiplicity));
    let vertical_tangents = multiplicity - slopes.degree();
    let has_distinct_tangents =
        vertical_tangents <= 1 && square_free_part(&slopes, control)?.degree() == slopes.degree();
    let milnor = match multiplicity {
        _ if has_distinct_tangents => Some((multiplicity - 1).pow(2)),
        2 => with_double_tangent([2, 3, 4].map(form)),
        _ => None,
    };
    Ok((multiplicity, milnor))
}

/// Milnor's number if it is 2 or 3, from the forms of degree 2, 3 and 4. The first is a square.
///
/// With v = y − slope·x, f = a·v² + b·x³ + c·x²v + d·x⁴ + …. It is a cusp unless b is zero. Then
/// completing the square leaves (d − c²/4a)·x⁴ as the first term without v.
fn with_double_tangent(mut forms: [Vec<Integer>; 3]) -> Option<usize> {
    if forms[0][2].is_zero() {
        forms.iter_mut().for_each(|form| form.reverse());
    }
    let [quadratic, cubic, quartic] = forms;
    let a = &quadratic[2];
    let slope = -Rational::from((&quadratic[1], a)) / 2;
    let along = |form: &[Integer]| form.iter().rfold(Rational::new(), |sum, c| sum * &slope + c);
    let c = along(Univariate::new(cubic.clone()).derivative().coefficients());
    if along(&cubic) != 0 { Some(2) } else { (along(&quartic) * a * 4 != c.square()).then_some(3) }
}
