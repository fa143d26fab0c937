//! A small exact oracle that shares no code with zeroset: Sturm sequences on every grid line.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::ops::{Add, Mul, Sub};

use rug::Rational;
use rug::ops::Pow;

/// It displays expanded, so zeroset is not told its factors.
#[derive(Clone, Debug, Default)]
pub struct Polynomial(BTreeMap<[u32; 2], Rational>);

impl Polynomial {
    pub fn term(coefficient: impl Into<Rational>, powers: [u32; 2]) -> Self {
        Self([(powers, coefficient.into())].into())
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(value, [0, 0])
    }

    pub fn x() -> Self {
        Self::term(1, [1, 0])
    }

    pub fn y() -> Self {
        Self::term(1, [0, 1])
    }

    pub fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::constant(1), |power, _| power * self.clone())
    }

    pub fn substituted(&self, x: &Self, y: &Self) -> Self {
        let terms =
            self.0.iter().map(|([i, j], c)| Self::constant(c.clone()) * x.pow(*i) * y.pow(*j));
        terms.fold(Self::default(), Add::add)
    }

    pub fn sign_at(&self, [x, y]: &[Rational; 2]) -> Ordering {
        self.on_line(0, x).iter().rfold(Rational::new(), |sum, c| sum * y + c).cmp0()
    }

    /// The distinct roots on the segment, without its start.
    pub fn roots_on(&self, from: &[Rational; 2], to: &[Rational; 2]) -> usize {
        let chain = Sturm::new(self.along(from, to));
        chain.state(&0.into()).1 - chain.state(&1.into()).1
    }

    pub fn vanishes_on(&self, from: &[Rational; 2], to: &[Rational; 2]) -> bool {
        self.along(from, to).is_empty()
    }

    fn along(&self, from: &[Rational; 2], to: &[Rational; 2]) -> Vec<Rational> {
        let [x, y] = [0, 1].map(|k| {
            Self::constant(from[k].clone()) + Self::term(to[k].clone() - &from[k], [1, 0])
        });
        self.substituted(&x, &y).on_line(1, &Rational::new())
    }

    /// The polynomial in the other variable, with `axis` fixed.
    fn on_line(&self, axis: usize, at: &Rational) -> Vec<Rational> {
        let mut line = Vec::new();
        for (powers, c) in &self.0 {
            let other = powers[1 - axis] as usize;
            line.resize(line.len().max(other + 1), Rational::new());
            line[other] += at.clone().pow(powers[axis]) * c;
        }
        trimmed(line)
    }
}

impl Add for Polynomial {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(powers, c)| *self.0.entry(powers).or_default() += c);
        self
    }
}

impl Sub for Polynomial {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::add(self, other * Self::constant(-1))
    }
}

impl Mul for Polynomial {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let products = self.0.iter().flat_map(|(i, a)| {
            other.0.iter().map(|(j, b)| Self::term(a.clone() * b, [i[0] + j[0], i[1] + j[1]]))
        });
        products.fold(Self::default(), Add::add)
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "0")?;
        self.0.iter().try_for_each(|([i, j], c)| write!(out, " + ({c})*x^{i}*y^{j}"))
    }
}

fn trimmed(mut p: Vec<Rational>) -> Vec<Rational> {
    while p.pop_if(|c| *c == 0).is_some() {}
    p
}

fn divide(mut a: Vec<Rational>, b: &[Rational]) -> (Vec<Rational>, Vec<Rational>) {
    let mut quotient = Vec::new();
    while a.len() >= b.len() {
        let factor = a[a.len() - 1].clone() / &b[b.len() - 1];
        a.iter_mut().rev().zip(b.iter().rev()).for_each(|(c, d)| *c -= factor.clone() * d);
        a.pop();
        quotient.insert(0, factor);
    }
    (quotient, trimmed(a))
}

struct Sturm(Vec<Vec<Rational>>);

impl Sturm {
    fn new(p: Vec<Rational>) -> Self {
        let slope = p.iter().zip(0u32..).skip(1).map(|(c, k)| c.clone() * k).collect();
        let mut chain: Vec<Vec<Rational>> = vec![p, slope];
        while let [.., a, b] = &chain[..]
            && !b.is_empty()
        {
            chain.push(divide(a.clone(), b).1.into_iter().map(|c| -c).collect());
        }
        chain.pop();
        Self(chain.iter().map(|p| divide(p.clone(), &chain[chain.len() - 1]).0).collect())
    }

    /// Whether `t` is a root, and a count that falls by one at each root.
    fn state(&self, t: &Rational) -> (bool, usize) {
        let value = |p: &Vec<Rational>| p.iter().rfold(Rational::new(), |sum, c| sum * t + c);
        let mut signs: Vec<_> = self.0.iter().map(|p| value(p).cmp0()).collect();
        let is_root = signs[0].is_eq();
        signs.retain(|sign| sign.is_ne());
        signs.dedup();
        (is_root, signs.len())
    }
}

/// For each closed interval between neighbouring `cuts`, whether `p` has a root there.
fn intervals_with_root(p: Vec<Rational>, cuts: &[Rational]) -> Vec<bool> {
    if p.is_empty() {
        return vec![true; cuts.len() - 1];
    }
    let chain = Sturm::new(p);
    let state = |t| chain.state(t);
    let last = cuts.len() - 1;
    let (mut found, mut pending) =
        (vec![false; last], vec![(0, last, state(&cuts[0]), state(&cuts[last]))]);
    while let Some((from, to, a, b)) = pending.pop() {
        if a == b && !a.0 {
            continue;
        } else if to - from == 1 {
            found[from] = true;
        } else {
            let (middle, at_middle) = (from.midpoint(to), state(&cuts[from.midpoint(to)]));
            pending.extend([(from, middle, a, at_middle), (middle, to, at_middle, b)]);
        }
    }
    found
}

/// Left, right, bottom and top, and the pixels over them.
#[derive(Clone, Debug)]
pub struct Grid {
    pub sides: [Rational; 4],
    pub size: [u32; 2],
}

/// `[row][column]`, true for black.
pub type Picture = Vec<Vec<bool>>;

impl Grid {
    /// From the left, or from the top.
    pub fn lines(&self, axis: usize) -> Vec<Rational> {
        let (from, to) = [(&self.sides[0], &self.sides[1]), (&self.sides[3], &self.sides[2])][axis];
        (0..=self.size[axis]).map(|k| (to.clone() - from) * k / self.size[axis] + from).collect()
    }

    /// The pixels whose boundary meets the curve: all that do, but for components inside a pixel.
    pub fn touched_by(&self, f: &Polynomial) -> Picture {
        let lines = [self.lines(0), self.lines(1)];
        let [upright, level]: [Vec<Vec<bool>>; 2] = [0, 1].map(|axis| {
            let edges = |at| intervals_with_root(f.on_line(axis, at), &lines[1 - axis]);
            lines[axis].iter().map(edges).collect()
        });
        self.picture(|c, r| upright[c][r] || upright[c + 1][r] || level[r][c] || level[r + 1][c])
    }

    pub fn picture(&self, black: impl Fn(usize, usize) -> bool) -> Picture {
        let [width, height] = self.size.map(|side| side as usize);
        (0..height).map(|row| (0..width).map(|column| black(column, row)).collect()).collect()
    }
}
