//! Drawing and tracing a relation that has parameters. Each of its shapes goes its own way.

use std::time::Instant;

use rug::Float;

use super::continuation;
use super::general::Unsettled;
use super::job::Job;
use super::sweep::{self, Chart};
use crate::control::Stoppable;
use crate::expression::{Elimination, Id, Map, Shapes};
use crate::grid::{Canvas, Coordinates, Drawing, Polyline, Stage};

impl<'a> Job<'a> {
    /// With the relation's whole condition.
    fn elimination(&self) -> (Elimination<'a>, Id) {
        let lattice = self.view.lattice();
        let precision = lattice.deep_precision(self.whole()).unwrap_or(64);
        let window = Coordinates::<Float, 2>::new(lattice, precision).of_region(self.whole());
        let (graph, condition) = self.relation.graph(self.relation.condition());
        (Elimination::new(graph, window, self.control), condition)
    }

    pub(super) fn draw_with_parameters(&self) -> Drawing {
        let mut canvas = Canvas::new(self.view);
        if let Err(reason) = self.paint_shapes(&mut canvas) {
            canvas.abandon(self.whole(), reason);
        }
        canvas.finish()
    }

    fn paint_shapes(&self, canvas: &mut Canvas) -> Stoppable<()> {
        let (mut clock, (mut elimination, condition)) = (Instant::now(), self.elimination());
        let Shapes { plain, maps, families } = elimination.shapes(condition)?;
        canvas.report.lap(Stage::Model, &mut clock);
        for map in &maps {
            self.control.check()?;
            self.paint_map(&mut elimination, map, canvas);
        }
        for family in families {
            Unsettled::of_family(self, family, canvas).settle(canvas);
        }
        let graph = &mut elimination.graph;
        let union = graph.any(plain);
        // As a relation, its polynomials take their own routes.
        match self.relation.with_condition(graph, union, self.control) {
            Some(plain) => Job { relation: &plain, ..*self }.paint(plain.condition(), canvas),
            None => Unsettled::after_descent(self, graph, union, canvas).settle(canvas),
        }
        Ok(())
    }

    fn paint_map(&self, elimination: &mut Elimination<'_>, map: &Map, canvas: &mut Canvas) {
        let chart = Chart::new(&mut elimination.graph, map, self.view, self.control);
        let mut outcome = sweep::draw(&chart, self.effort);
        // Polar lines and conics meet the grid at angles that are not simple. In x and y they are algebraic.
        let polar = map.polar.filter(|_| outcome.has_open());
        if let Some(plain) = polar.and_then(|polar| elimination.without_polar(polar)) {
            let others = outcome.take_open(|at| !self.has_origin(at));
            Unsettled::after_search(self, &mut elimination.graph, plain, others, canvas)
                .settle(canvas);
        }
        outcome.paint(canvas);
    }

    fn has_origin(&self, at: [u32; 2]) -> bool {
        let [least, greatest] = self.view.lattice().corners(at, at.map(|index| index + 1));
        least.iter().all(|side| *side <= 0) && greatest.iter().all(|side| *side >= 0)
    }

    /// `drawing` is of the whole relation.
    pub(super) fn trace_with_parameters(&self, drawing: &Drawing) -> Stoppable<Vec<Polyline>> {
        let (elimination, condition) = self.elimination();
        let mut elimination = elimination.for_lines();
        let Shapes { plain, maps, .. } = elimination.shapes(condition)?;
        let (graph, mut lines) = (&mut elimination.graph, Vec::new());
        for map in &maps {
            let traced = sweep::trace(&Chart::new(graph, map, self.view, self.control), drawing)?;
            lines.extend(traced.into_iter().map(|positions| Polyline::new(self.view, positions)));
        }
        // One by one, so that each is followed within its own pixels.
        for condition in plain {
            let Some(relation) = self.relation.with_condition(graph, condition, self.control)
            else {
                continue;
            };
            let job = Job { relation: &relation, ..*self };
            let own = job.draw(relation.condition());
            lines.extend(continuation::trace(&job, relation.condition(), &own)?);
        }
        self.control.check()?;
        if self.relation.is_curve() {
            lines.extend(continuation::dots_beside(self, &lines, drawing)?);
        }
        Ok(lines)
    }
}
