//! Complex arithmetic, on pairs of real values.

use super::Part;
use super::terms::{Term, Terms, is_number, root};
use crate::expression::postfix::{Comparison, Complex, Expression, Kind, Node, Op};
use crate::expression::{Binary, Fault, Parsed, Unary, factored};

impl Complex {
    pub fn real(re: Term) -> Self {
        Self { re, im: None, norm: None }
    }

    pub fn new(re: Term, im: Term) -> Self {
        Self { re, im: (!is_number(&im, 0)).then_some(im), norm: None }
    }
}

impl Terms<'_> {
    pub fn unit(&mut self) -> Parsed<Complex> {
        Ok(Complex::new(self.number(0)?, self.number(1)?))
    }

    pub fn imaginary_part(&mut self, z: &Complex) -> Parsed<Term> {
        z.im.clone().map_or_else(|| self.number(0), Ok)
    }

    pub fn norm(&mut self, z: &Complex) -> Parsed<Term> {
        if let Some(norm) = &z.norm {
            return Ok(norm.clone());
        }
        let im = self.imaginary_part(z)?;
        let squares = [self.square(&z.re)?, self.square(&im)?];
        self.plus(&squares[0], &squares[1])
    }

    pub fn part(&mut self, part: Part, z: &Complex) -> Parsed<Complex> {
        let im = self.imaginary_part(z)?;
        Ok(match part {
            Part::Real => Complex::real(self.where_defined(&z.re, &im)?),
            Part::Imaginary => Complex::real(self.where_defined(&im, &z.re)?),
            Part::Argument => Complex::real(self.of_two(Binary::Atan2, &im, &z.re)?),
            Part::Conjugate => Complex::new(z.re.clone(), self.of(Unary::Negate, &im)?),
        })
    }

    pub fn binary(&mut self, function: Binary, a: &Complex, b: &Complex) -> Parsed<Complex> {
        match function {
            Binary::Power => self.power(a, b),
            _ if a.im.is_none() && b.im.is_none() => {
                self.of_two(function, &a.re, &b.re).map(Complex::real)
            }
            Binary::Add | Binary::Subtract => {
                let join = if function == Binary::Add { Self::plus } else { Self::minus };
                let ims = [self.imaginary_part(a)?, self.imaginary_part(b)?];
                Ok(Complex::new(join(self, &a.re, &b.re)?, join(self, &ims[0], &ims[1])?))
            }
            Binary::Multiply | Binary::Divide => {
                let is_product = function == Binary::Multiply;
                let mut value = if is_product { self.product(a, b)? } else { self.quotient(a, b)? };
                if a.norm.is_some() || b.norm.is_some() || !is_product && !root(&b.re).is_constant()
                {
                    let norms = [self.norm(a)?, self.norm(b)?];
                    value.norm = Some(self.of_two(function, &norms[0], &norms[1])?);
                }
                Ok(value)
            }
            _ => Err(self.only_real()),
        }
    }

    pub fn only_real(&self) -> Fault {
        Fault::new(self.at, "this function takes only real values, and this one may be complex")
    }

    fn product(&mut self, a: &Complex, b: &Complex) -> Parsed<Complex> {
        let [a_im, b_im] = [self.imaginary_part(a)?, self.imaginary_part(b)?];
        let mut re = self.times(&a.re, &b.re)?;
        let im = match (&a.im, &b.im) {
            (None, _) => self.times(&a.re, &b_im)?,
            (_, None) => self.times(&a_im, &b.re)?,
            _ => {
                let of_ims = self.times(&a_im, &b_im)?;
                re = self.minus(&re, &of_ims)?;
                let mixed = [self.times(&a.re, &b_im)?, self.times(&a_im, &b.re)?];
                self.plus(&mixed[0], &mixed[1])?
            }
        };
        Ok(Complex::new(re, im))
    }

    fn quotient(&mut self, a: &Complex, b: &Complex) -> Parsed<Complex> {
        let (above, below) = if b.im.is_none() {
            (a.clone(), b.re.clone())
        } else {
            let conjugate = self.part(Part::Conjugate, b)?;
            (self.product(a, &conjugate)?, self.norm(b)?)
        };
        let im = self.imaginary_part(&above)?;
        let re = self.of_two(Binary::Divide, &above.re, &below)?;
        Ok(Complex::new(re, self.of_two(Binary::Divide, &im, &below)?))
    }

    /// By repeated squaring.
    pub fn whole_power(&mut self, base: &Complex, exponent: i64) -> Parsed<Complex> {
        let one = self.number(1)?;
        if exponent == 0 {
            let norm = self.norm(base)?;
            return self.where_defined(&one, &norm).map(Complex::real);
        }
        let (size, mut value) = (exponent.unsigned_abs(), base.clone());
        for bit in (0..size.ilog2()).rev() {
            value = self.binary(Binary::Multiply, &value, &value)?;
            if size >> bit & 1 == 1 {
                value = self.binary(Binary::Multiply, &value, base)?;
            }
        }
        if exponent < 0 {
            self.binary(Binary::Divide, &Complex::real(one), &value)
        } else {
            Ok(value)
        }
    }

    /// The comparison of `z` with zero. Like its negation, it fails where `z` is undefined.
    pub fn compare(&mut self, z: &Complex, comparison: Comparison) -> Parsed<Vec<Node>> {
        let join = match comparison {
            _ if self.is_real(z)? => return self.compare_real(&z.re, comparison),
            Comparison::Equal => Op::And,
            Comparison::NotEqual => Op::Or,
            _ => {
                let cause = "complex values have no order, and a side of this may be one; \
                    compare its re, im or abs";
                return Err(Fault::new(self.at, cause));
            }
        };
        let mut nodes = Vec::new();
        for part in [Part::Real, Part::Imaginary] {
            let value = self.part(part, z)?;
            nodes.extend(self.compare_real(&value.re, comparison)?);
        }
        self.push(&mut nodes, join)?;
        Ok(nodes)
    }

    /// The imaginary part may be a polynomial that cancels, as that of z·conj(z) is.
    fn is_real(&mut self, z: &Complex) -> Parsed<bool> {
        match &z.im {
            None => Ok(true),
            Some(im) if root(im).kind == Kind::Polynomial => {
                Ok(factored(Expression::new(im), self.budget)?.sign.is_eq())
            }
            Some(_) => Ok(false),
        }
    }
}
