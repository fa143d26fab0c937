//! From arcs to polylines in a view.

use rayon::prelude::*;
use rug::Rational;

use super::stations::{Framing, is_in_frame};
use super::stepper::{Sample, Stepper, Terminal, seed_value};
use super::{Analysis, Arc, ArcEnd, VertexKind};
use crate::control::{Control, Stoppable};
use crate::error::Result;
use crate::grid::{Polyline, View};
use crate::number::midpoint;

impl Analysis {
    /// Every part of every arc in the view, then every isolated point in it.
    pub fn trace(&self, view: &View, control: &Control) -> Result<Vec<Polyline>> {
        Ok(trace(self, view, control)?)
    }
}

fn trace(analysis: &Analysis, view: &View, control: &Control) -> Stoppable<Vec<Polyline>> {
    let framing = Framing::new(analysis, &view.window(), control)?;
    // A quarter of a pixel. The heights in use stay 1/256 below it, which pays for the seeds.
    let tolerance = Rational::from((1, 2 * view.height()));
    let size = [view.width(), view.height()].map(f64::from);
    let polyline = |samples: Vec<Sample>, arc: Option<usize>, component: usize| {
        let place = |[x, y]: Sample| {
            [(1.0 + x.to_f64()) / 2.0 * size[0], (1.0 - y.to_f64()) / 2.0 * size[1]]
        };
        Polyline::new(view, samples.into_iter().map(place).collect()).of_arc(arc, component)
    };
    let phase = control.phase("arcs", analysis.arcs().len());
    let of_arc = |(index, arc): (usize, &Arc)| {
        let parts = match arc.arc_number {
            Some(_) => visible_parts(&framing, arc, &tolerance, control)?,
            None => Vec::from_iter(vertical_part(&framing, arc, control)?),
        };
        phase.advance(1);
        Ok(parts.into_iter().map(|part| polyline(part, Some(index), arc.component)).collect())
    };
    let by_arc: Vec<Vec<Polyline>> =
        analysis.arcs().par_iter().enumerate().map(of_arc).collect::<Stoppable<_>>()?;
    let mut polylines: Vec<Polyline> = by_arc.into_iter().flatten().collect();
    for (vertex, station) in analysis.vertices().iter().zip(&framing.vertices) {
        if vertex.kind == VertexKind::Isolated && station.visible {
            polylines.push(polyline(
                vec![sample(&station.terminal, control)?],
                None,
                vertex.component,
            ));
        }
    }
    Ok(polylines)
}

fn sample(terminal: &Terminal, control: &Control) -> Stoppable<Sample> {
    Ok([seed_value(&mut terminal.x.clone(), control)?, terminal.y.clone()])
}

/// Where the arc only touches the window, the part is a single point.
fn visible_parts(
    framing: &Framing<'_>,
    arc: &Arc,
    tolerance: &Rational,
    control: &Control,
) -> Stoppable<Vec<Vec<Sample>>> {
    let mut stations = framing.stations(arc)?;
    let mut parts: Vec<Vec<Sample>> = Vec::new();
    let mut arrived = false;
    for index in 0..stations.len() {
        let [here, rest @ ..] = &mut stations[index..] else { break };
        if here.visible && !arrived {
            parts.push(vec![sample(&here.terminal, control)?]);
        }
        arrived = false;
        let Some(next) = rest.first_mut().filter(|next| here.visible && next.visible) else {
            continue;
        };
        here.terminal.x.compare(&mut next.terminal.x, control)?;
        let between = midpoint(here.terminal.x.high(), next.terminal.x.low());
        arrived = is_in_frame(&mut framing.seed(arc, &between)?, control)?;
        if let Some(part) = parts.last_mut().filter(|_| arrived) {
            let seed = &mut |x: &Rational| framing.seed(arc, x);
            let mut stepper =
                Stepper { curve: &framing.curve, seed, tolerance: tolerance.clone(), control };
            part.extend(
                stepper.follow(here.terminal.clone(), next.terminal.clone())?.into_iter().skip(1),
            );
        }
    }
    Ok(parts)
}

fn vertical_part(
    framing: &Framing<'_>,
    arc: &Arc,
    control: &Control,
) -> Stoppable<Option<Vec<Sample>>> {
    let mut x = framing.abscissas[arc.first_level / 2].clone();
    let [bottom, top] = [(arc.start, -2), (arc.end, 2)].map(|(end, beyond)| match end {
        ArcEnd::Vertex(vertex) => framing.vertices[vertex].terminal.y.clone(),
        _ => beyond.into(),
    });
    if !is_in_frame(&mut x, control)? || bottom > 1 || top < -1 {
        return Ok(None);
    }
    let x = seed_value(&mut x, control)?;
    Ok(Some(vec![[x.clone(), bottom.max((-1).into())], [x, top.min(1.into())]]))
}
