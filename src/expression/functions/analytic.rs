//! Each function in terms of the basic operations.

use super::{Binary, Unary};
use crate::number::{Analytic, Family, Special};

impl Unary {
    /// The result may fail where the function is defined, but never succeeds where it is not.
    pub fn by_basics<A: Analytic>(self, x: &A) -> A {
        let number = |value: f64| x.number(value);
        let half = |value: A| value.times(&number(0.5));
        // An odd function is computed on the positive side, where its formula holds and does not cancel.
        let is_mirrored = || x.negated().is_positive();
        let mirrored = || self.by_basics(&x.negated()).negated();
        match self {
            Self::Negate => x.negated(),
            Self::Abs => x.abs(),
            Self::Sign => x.over(&x.abs()),
            Self::Floor => x.floor(),
            Self::Ceil => x.negated().floor().negated(),
            Self::Power(exponent) => whole_power(x, exponent),
            Self::Root(2) => x.sqrt(),
            Self::Root(index) if index % 2 == 1 && is_mirrored() => mirrored(),
            Self::Root(index) => x.ln().over(&number(index.into())).exp(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Log2 => x.ln().over(&number(2.0).ln()),
            Self::Log10 => x.ln().over(&number(10.0).ln()),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Asin => x.over(&number(1.0).minus(&x.square()).sqrt()).atan(),
            Self::Acos => half(x.pi()).minus(&Self::Asin.by_basics(x)),
            Self::Atan => x.atan(),
            Self::Sinh => half(x.exp().minus(&x.negated().exp())),
            Self::Cosh => half(x.exp().plus(&x.negated().exp())),
            Self::Tanh | Self::Asinh if is_mirrored() => mirrored(),
            Self::Tanh => number(2.0)
                .over(&x.times(&number(-2.0)).exp().plus(&number(1.0)))
                .minus(&number(1.0)),
            Self::Asinh => x.plus(&x.square().plus(&number(1.0)).sqrt()).ln(),
            Self::Acosh => {
                let roots = [-1.0, 1.0].map(|shift| x.plus(&number(shift)).sqrt());
                x.plus(&roots[0].times(&roots[1])).ln()
            }
            Self::Atanh => half(number(1.0).plus(x).ln().minus(&number(1.0).minus(x).ln())),
            Self::LogIntegral => x.ln().special(Special::new(Family::Ei)),
            Self::Special(function) => x.special(function),
        }
    }
}

fn whole_power<A: Analytic>(x: &A, exponent: u32) -> A {
    match exponent {
        0 => x.times(&x.number(0.0)).plus(&x.number(1.0)),
        1 => x.clone(),
        2 => x.square(),
        _ if exponent.is_multiple_of(2) => whole_power(x, exponent / 2).square(),
        _ => whole_power(x, exponent - 1).times(x),
    }
}

impl Binary {
    /// As [`Unary::by_basics`].
    pub fn by_basics<A: Analytic>(self, a: &A, b: &A) -> A {
        match self {
            Self::Add => a.plus(b),
            Self::Subtract => a.minus(b),
            Self::Multiply => a.times(b),
            Self::Divide => a.over(b),
            Self::Power | Self::PositivePower => a.ln().times(b).exp(),
            Self::Min => a.min(b),
            Self::Max => a.negated().min(&b.negated()).negated(),
            Self::Atan2 => angle(a, b),
            Self::Gcd | Self::Lcm => a.failed(),
        }
    }
}

/// One formula for each of the three open half planes that miss the cut.
fn angle<A: Analytic>(y: &A, x: &A) -> A {
    let from_axis = |half_turns: f64| x.pi().times(&x.number(half_turns)).minus(&x.over(y).atan());
    if x.is_positive() {
        y.over(x).atan()
    } else if y.is_positive() {
        from_axis(0.5)
    } else if y.negated().is_positive() {
        from_axis(-0.5)
    } else {
        x.failed()
    }
}
