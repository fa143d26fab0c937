//! The elementary functions of a complex value, on their principal branches.
//!
//! Every cut comes from `atan2`, whose values are in (−π, π]. The inverse functions are written in logarithms
//! and square roots, which fixes their values on their own cuts.

use super::Part;
use super::modulus::is_non_negative;
use super::terms::{Term, Terms, root};
use crate::expression::Binary::{self, Add, Divide, Multiply, Subtract};
use crate::expression::Unary::{self, *};
use crate::expression::postfix::{Complex, Expression, Op};
use crate::expression::{Parsed, real};

impl Terms<'_> {
    pub fn unary(&mut self, function: Unary, z: &Complex) -> Parsed<Complex> {
        if z.im.is_none() {
            let value = self.of(function, &z.re)?;
            if self.stays_real(function, &z.re, &value) {
                return Ok(Complex::real(value));
            }
        }
        let (a, b) = (&z.re, &self.imaginary_part(z)?);
        match function {
            Negate => Ok(Complex {
                norm: z.norm.clone(),
                ..Complex::new(self.of(Negate, a)?, self.of(Negate, b)?)
            }),
            Abs => self.norm(z).and_then(|norm| self.of(Root(2), &norm)).map(Complex::real),
            Sign => {
                let (length, at_zero) = (self.unary(Abs, z)?, self.one_at_zero(z)?);
                let divisor = self.plus(&length.re, &at_zero)?;
                self.binary(Divide, z, &Complex::real(divisor))
            }
            Exp => self.of(Exp, a).and_then(|length| self.polar(&length, b)),
            Ln => self.logarithm(z),
            Log2 | Log10 => {
                let base = self.number(if function == Log2 { 2 } else { 10 })?;
                let (above, below) = (self.logarithm(z)?, self.of(Ln, &base)?);
                self.binary(Divide, &above, &Complex::real(below))
            }
            Root(2) if z.im.is_none() => {
                let negated = self.of(Negate, a)?;
                Ok(Complex::new(self.root_of_excess(a)?, self.root_of_excess(&negated)?))
            }
            Root(index) if index % 2 == 0 => {
                self.number((1, index)).and_then(|exponent| self.real_power(z, &exponent))
            }
            Sin => self.products([Sin, Cos], a, [Cosh, Sinh], b),
            Cos => {
                let conjugate = self.products([Cos, Sin], a, [Cosh, Sinh], b)?;
                self.part(Part::Conjugate, &conjugate)
            }
            Sinh => self.products([Sinh, Cosh], a, [Cos, Sin], b),
            Cosh => self.products([Cosh, Sinh], a, [Cos, Sin], b),
            Tanh => {
                let (above, below) = (self.unary(Sinh, z)?, self.unary(Cosh, z)?);
                self.binary(Divide, &above, &below)
            }
            Asin | Atan => {
                // asinh(iz)/i and atanh(iz)/i.
                let unit = self.unit()?;
                let turned = self.binary(Multiply, &unit, z)?;
                let value = self.unary(if function == Asin { Asinh } else { Atanh }, &turned)?;
                self.binary(Divide, &value, &unit)
            }
            Acos => {
                let pi = self.apply(Op::Pi, &[])?;
                let (right_angle, asin) = (self.with_number(Divide, &pi, 2)?, self.unary(Asin, z)?);
                self.binary(Subtract, &Complex::real(right_angle), &asin)
            }
            Asinh | Acosh | Atanh => self.inverse_hyperbolic(function, z),
            _ => Err(self.only_real()),
        }
    }

    /// Whether `value`, the real `function` of `argument`, is defined wherever the complex one is.
    fn stays_real(&self, function: Unary, argument: &Term, value: &Term) -> bool {
        let control = self.budget.control();
        let needs_only_sign = matches!(function, Root(_) | Ln | Log2 | Log10);
        !self.is_complex
            || function.is_total()
            || !(needs_only_sign || matches!(function, Asin | Acos | Acosh | Atanh))
            || needs_only_sign && is_non_negative(Expression::new(argument), control)
            || root(value).is_constant()
                && real::enclose(Expression::new(value), 64, control).is_some()
    }

    /// √max(a, 0)
    fn root_of_excess(&mut self, a: &Term) -> Parsed<Term> {
        let excess = self.with_number(Binary::Max, a, 0)?;
        self.of(Root(2), &excess)
    }

    /// f₀(a)·g₀(b) + i·f₁(a)·g₁(b)
    fn products(&mut self, f: [Unary; 2], a: &Term, g: [Unary; 2], b: &Term) -> Parsed<Complex> {
        let mut product = |k: usize| {
            let factors = [self.of(f[k], a)?, self.of(g[k], b)?];
            self.times(&factors[0], &factors[1])
        };
        Ok(Complex::new(product(0)?, product(1)?))
    }

    fn polar(&mut self, length: &Term, angle: &Term) -> Parsed<Complex> {
        let (cos, sin, square) = (self.of(Cos, angle)?, self.of(Sin, angle)?, self.square(length)?);
        Ok(Complex {
            norm: Some(self.where_defined(&square, angle)?),
            ..Complex::new(self.times(length, &cos)?, self.times(length, &sin)?)
        })
    }

    /// 1 where z is zero, and 0 elsewhere.
    fn one_at_zero(&mut self, z: &Complex) -> Parsed<Term> {
        let sign = self.norm(z).and_then(|norm| self.of(Sign, &norm))?;
        self.one_minus(&sign)
    }

    fn logarithm(&mut self, z: &Complex) -> Parsed<Complex> {
        let doubled = self.norm(z).and_then(|norm| self.of(Ln, &norm))?;
        let re = self.with_number(Divide, &doubled, 2)?;
        Ok(Complex::new(re, self.part(Part::Argument, z)?.re))
    }

    /// asinh z = ln(z + √(z² + 1)), acosh z = ln(z + √(z + 1)·√(z − 1)), and
    /// atanh z = (ln(1 + z) − ln(1 − z))/2.
    fn inverse_hyperbolic(&mut self, function: Unary, z: &Complex) -> Parsed<Complex> {
        let one = Complex::real(self.number(1)?);
        let above = self.binary(Add, z, &one)?;
        let radical = match function {
            Asinh => {
                let square = self.binary(Multiply, z, z)?;
                let radicand = self.binary(Add, &square, &one)?;
                self.unary(Root(2), &radicand)?
            }
            Acosh => {
                let below = self.binary(Subtract, z, &one)?;
                let roots = [self.unary(Root(2), &above)?, self.unary(Root(2), &below)?];
                self.binary(Multiply, &roots[0], &roots[1])?
            }
            _ => {
                let below = self.binary(Subtract, &one, z)?;
                let logarithms = [self.logarithm(&above)?, self.logarithm(&below)?];
                let doubled = self.binary(Subtract, &logarithms[0], &logarithms[1])?;
                let two = Complex::real(self.number(2)?);
                return self.binary(Divide, &doubled, &two);
            }
        };
        let sum = self.binary(Add, z, &radical)?;
        self.logarithm(&sum)
    }

    pub fn power(&mut self, base: &Complex, exponent: &Complex) -> Parsed<Complex> {
        if exponent.im.is_some() {
            let logarithm = self.unary(Ln, base)?;
            let product = self.binary(Multiply, exponent, &logarithm)?;
            return self.unary(Exp, &product);
        }
        match (root(&exponent.re).op.clone(), &base.im) {
            (Op::Integer(whole), Some(_)) => self.whole_power(base, whole),
            (Op::Integer(whole), None) => self.power_of_length(&base.re, whole).map(Complex::real),
            (_, None)
                if !self.is_complex
                    || is_non_negative(Expression::new(&base.re), self.budget.control()) =>
            {
                self.of_two(Binary::Power, &base.re, &exponent.re).map(Complex::real)
            }
            (Op::Number(fraction), None) if *fraction.denom() == 2 && *fraction.numer() == 1 => {
                self.unary(Root(2), base)
            }
            _ => self.real_power(base, &exponent.re),
        }
    }

    /// Zero has no angle, and its power needs none. So the angle there is taken from the point 1.
    fn real_power(&mut self, base: &Complex, exponent: &Term) -> Parsed<Complex> {
        let (norm, half) = (self.norm(base)?, self.with_number(Divide, exponent, 2)?);
        let length = self.of_two(Binary::Power, &norm, &half)?;
        let at_zero = Complex::real(self.one_at_zero(base)?);
        let moved = self.binary(Add, base, &at_zero)?;
        let angle = self.part(Part::Argument, &moved)?;
        let turned = self.times(exponent, &angle.re)?;
        self.polar(&length, &turned)
    }
}
