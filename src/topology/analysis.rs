//! The public face of the analysis.

use std::fmt;

use rug::Rational;

use super::events::{Event, Limit, events};
use super::graph::{Graph, vertex_kind};
use super::singularity::Namer;
use super::{Arc, Asymptote, Vertex};
use crate::algebra::{
    Bivariate, Bounds, FiberPoint, Fibers, Line, Locate, Point, RealRoot, Sparse, distinct_roots,
    reduced,
};
use crate::control::{Control, Stoppable};
use crate::error::{Error, Result};
use crate::input::Relation;

/// The exact structure of a polynomial curve in the whole plane. Analyse once, then trace any view.
///
/// ```
/// use zeroset::{Control, Renderer};
///
/// let analysis = Renderer::new().analyze(&"y^2 = x^3 + x^2".parse()?, &Control::new())?;
/// assert_eq!((analysis.components(), analysis.faces(), analysis.arcs().len()), (1, 3, 4));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone)]
pub struct Analysis {
    /// The square-free part, without its vertical lines.
    pub(super) fibers: Fibers,
    pub(super) events: Vec<Event>,
    pub(super) graph: Graph,
}

impl Analysis {
    /// Analyses a polynomial equation with rational coefficients, however long that takes.
    pub fn new(relation: &Relation) -> Result<Self> {
        Self::with(relation, &Control::new())
    }

    /// Like [`Self::new`]. Being stopped is an error, since half an analysis says nothing.
    pub fn with(relation: &Relation, control: &Control) -> Result<Self> {
        let whole = relation.polynomial(control)?;
        if whole.is_zero() {
            return Err(Error::invalid("the equation holds everywhere, so it is not a curve"));
        }
        let whole = reduced(&whole, control)?;
        let (upright, f) = Bivariate::from(&whole).split_vertical(control)?;
        let mut fibers = Fibers::new(f);
        let events = events(&mut fibers, &upright, control)?;
        let branches = match events.first() {
            Some(first) => first.limits[0].len(),
            None => {
                distinct_roots(&fibers.curve().try_at_x(&Rational::new(), control)?, None, control)?
                    .len()
            }
        };
        let mut analysis = Self { fibers, events, graph: Graph::default() };
        analysis.describe_points(control)?;
        analysis.name_singular_points(whole, control)?;
        analysis.graph.join(&analysis.events, branches);
        Ok(analysis)
    }

    fn describe_points(&mut self, control: &Control) -> Stoppable<()> {
        for (index, event) in self.events.iter_mut().enumerate() {
            for root in 0..event.fiber.roots.len() {
                let Some(kind) = vertex_kind(event, root) else { continue };
                let half_branches =
                    event.branches(root).iter().sum::<usize>() + 2 * usize::from(event.vertical);
                let point =
                    FiberPoint { fibers: &mut self.fibers, fiber: &mut event.fiber, index: root }
                        .describe(0, control)?;
                self.graph.vertices.push(Vertex {
                    point,
                    kind,
                    singularity: None,
                    half_branches,
                    component: 0,
                    place: (index, root),
                });
            }
            let [up, down] = [Limit::Up, Limit::Down]
                .map(|way| event.limits.iter().flatten().filter(|&&l| l == way).count());
            if up + down > 0 {
                let point = OnAxis(&mut event.fiber.x).describe(0, control)?;
                self.graph.asymptotes.push(Asymptote { point, up, down, event: index });
            }
        }
        Ok(())
    }

    fn name_singular_points(&mut self, whole: Sparse<2>, control: &Control) -> Stoppable<()> {
        let is_singular =
            |vertex: &&mut Vertex| self.events[vertex.place.0].singular[vertex.place.1];
        let singular = Vec::from_iter(self.graph.vertices.iter_mut().filter(is_singular));
        let near = singular.iter().map(|vertex| vertex.point.bounds().clone()).collect();
        let mut namer = Namer::new(whole, near);
        for vertex in singular {
            let (fiber, index) = (&mut self.events[vertex.place.0].fiber, vertex.place.1);
            let mut point = FiberPoint { fibers: &mut self.fibers, fiber, index };
            let bounds = vertex.point.bounds();
            vertex.singularity =
                Some(namer.name(&mut point, bounds, vertex.half_branches, control)?);
        }
        Ok(())
    }

    /// Narrows the box of every vertex and asymptote to this many significant digits.
    pub fn refine(&mut self, digits: u32, control: &Control) -> Result<()> {
        Point::check_digits(digits)?;
        Ok(self.refine_points(digits, control)?)
    }

    pub(super) fn refine_points(&mut self, digits: u32, control: &Control) -> Stoppable<()> {
        let phase = control.phase("digits", self.graph.vertices.len());
        for vertex in &mut self.graph.vertices {
            let (fiber, index) = (&mut self.events[vertex.place.0].fiber, vertex.place.1);
            vertex.point =
                FiberPoint { fibers: &mut self.fibers, fiber, index }.describe(digits, control)?;
            phase.advance(1);
        }
        for asymptote in &mut self.graph.asymptotes {
            asymptote.point =
                OnAxis(&mut self.events[asymptote.event].fiber.x).describe(digits, control)?;
        }
        Ok(())
    }

    /// The number of connected components of the curve, isolated points included.
    pub fn components(&self) -> usize {
        self.graph.components
    }

    /// The number of connected components of the plane without the curve.
    pub fn faces(&self) -> usize {
        self.graph.faces()
    }

    /// How many of the faces are unbounded.
    pub fn unbounded_faces(&self) -> usize {
        self.graph.faces() - self.graph.bounded_faces()
    }

    /// From left to right, and upwards above one x.
    pub fn vertices(&self) -> &[Vertex] {
        &self.graph.vertices
    }

    /// The vertical asymptotes, from left to right.
    pub fn asymptotes(&self) -> &[Asymptote] {
        &self.graph.asymptotes
    }

    /// In the order of their starts.
    pub fn arcs(&self) -> &[Arc] {
        &self.graph.arcs
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.graph.fmt(out)
    }
}

/// The point (x, 0).
struct OnAxis<'a>(&'a mut RealRoot);

impl Locate for OnAxis<'_> {
    fn bounds(&self) -> Bounds {
        [self.0.low(), self.0.high()].map(|x| [x.clone(), Rational::new()])
    }

    fn narrow(&mut self, control: &Control) -> Stoppable<()> {
        self.0.narrow(control)
    }

    fn lies_on(&mut self, line: &Line, control: &Control) -> Stoppable<bool> {
        Ok(if line.normal[0] == 0 {
            line.offset == 0
        } else {
            self.0.compare_rational(&line.point_at(1, Rational::new())[0], control)?.is_eq()
        })
    }
}
