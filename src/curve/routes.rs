//! Sending each part of a condition the fastest way that it can go.

use std::cmp::Ordering;
use std::time::Instant;

use super::general::Unsettled;
use super::job::Job;
use super::tiles::HardPixel;
use super::{conjunction, tiles};
use crate::algebra::{Sparse, square_free_factors};
use crate::control::Stoppable;
use crate::descent::Goal;
use crate::expression::{Atom, Condition, Factored, Test};
use crate::grid::{Canvas, Drawing, Stage, Stroke};
use crate::input::Form;
use crate::model::Function;

/// A conjunction of more polynomials than this is drawn as a general relation, where few matter on each box.
const MOST_DRAWN_APART: usize = 16;

const PARTS_BETWEEN_MERGES: usize = 256;

struct Painter<'a, 'b> {
    job: &'a Job<'a>,
    canvas: &'b mut Canvas,
    left: Vec<Left<'a>>,
}

/// The pixels of one part that wait for the slow stages.
enum Left<'a> {
    OfPolynomial { polynomial: Sparse<2>, goal: Goal, hard: Vec<HardPixel> },
    OfRelation(Box<Unsettled<'a>>),
}

impl Job<'_> {
    pub fn draw(&self, condition: &Condition) -> Drawing {
        let mut canvas = Canvas::new(self.view);
        self.paint(condition, &mut canvas);
        canvas.finish()
    }

    /// Every part goes through the fast stages before any goes through the slow ones. So a time limit costs
    /// only the hard pixels.
    pub fn paint(&self, condition: &Condition, canvas: &mut Canvas) {
        let mut painter = Painter { job: self, canvas, left: Vec::new() };
        if let Err(reason) = painter.paint(condition) {
            painter.canvas.abandon(self.whole(), reason);
        }
        for part in painter.left {
            match part {
                Left::OfPolynomial { polynomial, goal, hard } => {
                    tiles::settle_exactly(self, &polynomial, goal, hard, canvas)
                }
                Left::OfRelation(unsettled) => unsettled.settle(canvas),
            }
        }
    }

    fn polynomial_atom(&self, part: &Condition) -> Option<Atom> {
        match *part {
            Condition::Atom(atom) if !matches!(self.relation.form(atom.value), Form::General) => {
                Some(atom)
            }
            _ => None,
        }
    }

    fn polynomial_conjunction(&self, part: &Condition) -> Option<Vec<Atom>> {
        match part {
            Condition::All(parts) if parts.len() <= MOST_DRAWN_APART => {
                parts.iter().map(|part| self.polynomial_atom(part)).collect()
            }
            _ => None,
        }
    }
}

impl<'a> Painter<'a, '_> {
    /// Polynomials are drawn one by one, and all else together.
    fn paint(&mut self, condition: &Condition) -> Stoppable<()> {
        let mut general = Vec::new();
        for (count, part) in (1usize..).zip(condition.alternatives()) {
            self.job.control.check()?;
            if count.is_multiple_of(PARTS_BETWEEN_MERGES) {
                self.merge_strokes();
            }
            if let Some(atom) = self.job.polynomial_atom(part) {
                self.paint_polynomial(atom)?;
            } else if let Some(atoms) = self.job.polynomial_conjunction(part) {
                self.paint_conjunction(part, &atoms);
            } else {
                general.push(part.clone());
            }
        }
        if !general.is_empty() {
            let (mut graph, union) = self.job.relation.graph(&Condition::Any(general));
            let unsettled = Unsettled::after_descent(self.job, &mut graph, union, self.canvas);
            self.keep(unsettled);
        }
        Ok(())
    }

    /// Parts overlap, so their strokes could take far more memory than the picture.
    fn merge_strokes(&mut self) {
        let drawing = std::mem::replace(self.canvas, Canvas::new(self.job.view)).finish();
        self.canvas.report = drawing.report().clone();
        for row in 0..drawing.height() {
            self.canvas.paint(
                drawing.runs(row).iter().map(|run| Stroke::new(row, run.columns(), run.pixel())),
            );
        }
    }

    fn keep(&mut self, unsettled: Unsettled<'a>) {
        self.left.extend(unsettled.has_pixels().then(|| Left::OfRelation(Box::new(unsettled))));
    }

    /// Hands the `pixels` that floating point left to the stages for general relations.
    fn search(&mut self, condition: &Condition, pixels: Vec<[u32; 2]>) {
        if !pixels.is_empty() {
            let (mut graph, root) = self.job.relation.graph(condition);
            let unsettled =
                Unsettled::after_search(self.job, &mut graph, root, pixels, self.canvas);
            self.keep(unsettled);
        }
    }

    fn paint_conjunction(&mut self, condition: &Condition, atoms: &[Atom]) {
        // The host needs these pixels, so they must not stay on a device.
        let job = Job { processor: self.job.processor.with_sheet(None), ..*self.job };
        let draw = |atom: &Atom| {
            [atom.test, atom.test.negated()]
                .map(|test| job.draw(&Condition::Atom(Atom { test, ..*atom })))
        };
        let doubtful = conjunction::paint(&Vec::from_iter(atoms.iter().map(draw)), self.canvas);
        self.search(condition, doubtful);
    }

    fn paint_everywhere(&mut self, holds: bool) {
        self.canvas.decide(self.job.whole(), holds, Stage::Model);
    }

    fn paint_polynomial(&mut self, atom: Atom) -> Stoppable<()> {
        let [below, _, above] = atom.test.passes();
        match self.job.relation.form(atom.value) {
            Form::Polynomial(Factored { sign, factors }) if factors.is_empty() => {
                self.paint_everywhere(atom.test.accepts(*sign));
            }
            // A polynomial that is not zero is non-zero somewhere in every pixel.
            _ if below && above => self.paint_everywhere(true),
            Form::Polynomial(factored) => return self.paint_rational(factored, atom.test),
            Form::Real(real) => {
                let goal = if below || above { Goal::Positive } else { Goal::Zero };
                let function = Function::real(real.clone(), below);
                let hard = tiles::paint(self.job, &function, goal, self.canvas);
                self.search(&Condition::Atom(atom), hard.iter().map(|pixel| pixel.at).collect());
            }
            Form::General => unreachable!("only polynomials come here"),
        }
        Ok(())
    }

    /// The zeros are those of the square-free factors. A sign is taken somewhere in a pixel just if the
    /// product of the factors of odd power takes it, since the others vanish on no open set.
    fn paint_rational(&mut self, factored: &Factored, test: Test) -> Stoppable<()> {
        let ([below, zero, above], mut clock) = (test.passes(), Instant::now());
        let (mut distinct, mut odd) = (Vec::new(), Vec::new());
        let mut negative = (factored.sign == Ordering::Less) != below;
        for (written, power) in &factored.factors {
            let written: Sparse<2> = written.clone().narrowed();
            negative ^= power % 2 == 1 && written.leads_negative();
            for (factor, multiplicity) in square_free_factors(written, self.job.control)? {
                if power * multiplicity % 2 == 1 && (below || above) {
                    negative ^= factor.leads_negative();
                    odd.push(factor.clone());
                }
                distinct.push(factor);
            }
        }
        self.canvas.report.lap(Stage::Model, &mut clock);
        let mut passes = Vec::from_iter(
            distinct.into_iter().filter(|_| zero).map(|factor| (factor, Goal::Zero)),
        );
        if below || above {
            // Factors that were written apart may share one, so the product is reduced once more.
            let product = Sparse::product(odd.iter(), self.job.control)?;
            let mut factors = square_free_factors(product.clone(), self.job.control)?;
            factors.retain(|(_, multiplicity)| multiplicity % 2 == 1);
            let reduced =
                Sparse::product(factors.iter().map(|(factor, _)| factor), self.job.control)?;
            let flipped = negative ^ product.leads_negative() ^ reduced.leads_negative();
            passes.push((if flipped { reduced.negated() } else { reduced }, Goal::Positive));
        }
        for (polynomial, goal) in passes {
            let function = Function::new(polynomial);
            let hard = tiles::paint(self.job, &function, goal, self.canvas);
            if !hard.is_empty() {
                let polynomial = function.polynomial().clone();
                self.left.push(Left::OfPolynomial { polynomial, goal, hard });
            }
        }
        Ok(())
    }
}
