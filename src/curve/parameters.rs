//! Drawing and tracing a relation that has parameters. Each of its shapes goes its own way.

use std::time::Instant;

use rug::Float;

use super::continuation::{self, Beside};
use super::general::Unsettled;
use super::job::Job;
use super::plotter::Traced;
use super::sweep::{self, Chart};
use crate::control::Stoppable;
use crate::expression::{Elimination, Graph, Id, Map, Shapes};
use crate::grid::{Canvas, Coordinates, Drawing, Polyline, Stage};
use crate::input::Relation;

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
    pub(super) fn trace_with_parameters(&self, drawing: &Drawing) -> Stoppable<Traced> {
        if self.relation.is_curve()
            && let Some(lines) = self.lines_of_curve(drawing)?
        {
            return Ok(Traced::Curve(lines));
        }
        self.lines_of_region(drawing).map(Traced::Region)
    }

    /// `None` if its equations only served to remove parameters, and left a region.
    fn lines_of_curve(&self, drawing: &Drawing) -> Stoppable<Option<Vec<Polyline>>> {
        let (elimination, condition) = self.elimination();
        let mut elimination = elimination.for_lines();
        let Shapes { plain, maps, families } = elimination.shapes(condition)?;
        let is_one_part = plain.len() == 1 && maps.is_empty() && families.is_empty();
        let graph = &mut elimination.graph;
        let as_relation = |part: Id| self.relation.with_condition(graph, part, self.control);
        let plain = Vec::from_iter(plain.into_iter().filter_map(as_relation));
        if !plain.iter().all(Relation::is_curve) {
            return Ok(None);
        }
        let swept = self.swept_lines(graph, &maps, drawing)?;
        let mut lines =
            Vec::from_iter(swept.into_iter().map(|line| Polyline::new(self.view, line)));
        // One by one, so that each is followed within its own pixels.
        for relation in &plain {
            let (job, condition) = (Job { relation, ..*self }, relation.condition());
            let own = (!is_one_part).then(|| job.draw(condition));
            lines.extend(continuation::trace_curve(
                &job,
                condition,
                own.as_ref().unwrap_or(drawing),
            )?);
        }
        self.control.check()?;
        lines.extend(continuation::dots_beside(self, &lines, drawing)?);
        Ok(Some(lines))
    }

    /// A boundary depends on all the parts, so none may be left out as for a curve.
    fn lines_of_region(&self, drawing: &Drawing) -> Stoppable<Vec<Polyline>> {
        let (mut elimination, condition) = self.elimination();
        let Shapes { plain, mut maps, families } = elimination.shapes(condition)?;
        let graph = &mut elimination.graph;
        let is_origin = |map: &mut Map| map.point.iter().all(|&id| graph.is_number(id, 0));
        let origins = maps.extract_if(.., is_origin).count();
        let lattice = self.view.lattice();
        let origin = [0, 1].map(|axis| lattice.position(axis, &0.into()).to_f64());
        let beside = Beside {
            curves: self.swept_lines(graph, &maps, drawing)?,
            point: (origins > 0).then_some(origin),
            has_more: !families.is_empty() || maps.iter().any(|map| !map.choice.is_line()),
        };
        let union = graph.any(plain);
        match self.relation.with_condition(graph, union, self.control) {
            Some(plain) => {
                continuation::trace_region(&Job { relation: &plain, ..*self }, drawing, beside)
            }
            None => self.control.check().map(|()| Vec::new()),
        }
    }

    fn swept_lines(
        &self,
        graph: &mut Graph,
        maps: &[Map],
        drawing: &Drawing,
    ) -> Stoppable<Vec<Vec<[f64; 2]>>> {
        let mut lines = Vec::new();
        for map in maps {
            lines.extend(sweep::trace(&Chart::new(graph, map, self.view, self.control), drawing)?);
        }
        Ok(lines)
    }
}
