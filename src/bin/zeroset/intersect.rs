//! `zeroset intersect`

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};
use zeroset::{
    Analysis, Arrangement, Color, Exact, Figure, Intersections, Location, Polygon, Relation, View,
};

use crate::arguments::{self, Digits, Running};
use crate::failure::{Failure, Outcome};
use crate::reading::Reading;
use crate::styling::Styling;
use crate::watch::Watch;
use crate::{console, points};

/// Find all intersections of polynomial curves in a convex region
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset intersect 'x^2 + y^2 = 1' 'y = x^3 - x/2' --digits 30
  zeroset intersect 'x^2 + 4y^2 = 1' 'y = x^2 - 0.3' --region '-2,-1 2,-1 0,2' --cells -o cells.svg")]
pub struct Intersect {
    /// The equations, each as text, @FILE, or - for standard input
    #[arg(value_name = "SOURCE", num_args = 2.., required = true)]
    sources: Vec<String>,
    /// The rectangle to search, boundary included [default: that of a pasted call, or -2,2,-2,2]
    #[arg(long, value_name = "X0,X1,Y0,Y1")]
    window: Option<String>,
    /// A convex polygon to search instead
    #[arg(long, value_name = "X,Y X,Y ...", conflicts_with = "window")]
    region: Option<String>,
    /// Also give the arrangement and its cells, and draw the cells
    #[arg(long)]
    cells: bool,
    /// Say which face, edge or vertex of the arrangement holds this point; may be repeated
    #[arg(long, value_name = "X,Y", value_parser = exact_point)]
    locate: Vec<[Exact; 2]>,
    /// Write a .svg or .png picture
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Pixels of the picture
    #[arg(long, value_name = "N|WxH", default_value = arguments::DEFAULT_SIZE, value_parser = arguments::size)]
    size: [u32; 2],
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    styling: Styling,
}

fn exact_point(text: &str) -> Result<[Exact; 2], String> {
    let (x, y) = text.split_once(',').ok_or("expected X,Y")?;
    x.parse().and_then(|x| Ok([x, y.parse()?])).map_err(|error: zeroset::Error| error.to_string())
}

impl Intersect {
    pub fn run(self) -> Outcome {
        let watch = Watch::start(self.running.timeout);
        match &self.output {
            Some(path) => Figure::check_save(path)?,
            None => {
                let size = [("--size", arguments::size(arguments::DEFAULT_SIZE) != Ok(self.size))];
                console::warn_unused(&[&size[..], &self.styling.given()].concat(), "without -o");
            }
        }
        let curves = self.reading.relations(&self.sources, &watch.control)?;
        let region: Polygon = match &self.region {
            Some(text) => text.parse().map_err(|error| Failure::from(error).within("--region"))?,
            None => Polygon::from(&arguments::window::<zeroset::Window>(
                self.window.as_deref(),
                &curves,
            )?),
        };
        let (found, arrangement) = self.running.cpu_renderer()?.install(|| -> Outcome<_> {
            let mut found = Intersections::with(&curves, &region, &watch.control)?;
            self.digits
                .digits
                .iter()
                .try_for_each(|&digits| found.refine(digits, &watch.control))?;
            if self.running.json {
                points::check_json(
                    found.points().iter().map(|found| &found.point),
                    self.digits.digits,
                )?;
            }
            let arrangement =
                (self.cells || !self.locate.is_empty()).then(|| found.arrangement(&watch.control));
            if let Some(path) = &self.output {
                let cells = arrangement
                    .as_ref()
                    .and_then(|arrangement| arrangement.as_ref().ok())
                    .filter(|_| self.cells);
                self.draw(path, (&curves, &region), found.clone(), cells, &watch)?;
            }
            Ok((found, arrangement))
        })?;
        watch.finish();
        // The points are given even where the arrangement is refused.
        let built = arrangement.as_ref().and_then(|arrangement| arrangement.as_ref().ok());
        if self.running.json {
            let (kind, place) = self.searched(&region);
            console::answer_json(console::merged(self.json(&found, built), json!({ kind: place })))
        } else {
            console::answer(self.table(&found, &region, built))
        }?;
        if found.points().is_empty() {
            let (kind, _) = self.searched(&region);
            console::note(format_args!(
                "hint: the curves may meet outside this {kind}; try a larger --{kind}"
            ));
        }
        Ok(arrangement.transpose().map(drop)?)
    }

    /// The name of the option that says where to search, and its value in exact numbers.
    fn searched(&self, region: &Polygon) -> (&'static str, String) {
        if self.region.is_none() {
            return ("window", region.window().to_string());
        }
        (
            "region",
            Vec::from_iter(region.corners().iter().map(|[x, y]| format!("{x},{y}"))).join(" "),
        )
    }

    fn draw(
        &self,
        path: &Path,
        (curves, region): (&[Relation], &Polygon),
        mut found: Intersections,
        cells: Option<&Arrangement>,
        watch: &Watch,
    ) -> Outcome {
        let view = View::new(&region.window(), self.size[0], self.size[1])?;
        let mut figure = Figure::new(&view, self.styling.style(false))?;
        for cell in cells.iter().flat_map(|arrangement| arrangement.cells()) {
            figure.outline(&cell.corners, Color::new(170, 170, 170, 255));
        }
        figure.outline(&region.corners(), Color::BLACK);
        for (index, curve) in curves.iter().enumerate() {
            figure.describe(curve);
            for line in Analysis::with(curve, &watch.control)?.trace(&view, &watch.control)? {
                figure.polyline(&line, self.styling.color(index));
            }
        }
        found.refine(view.digits(), &watch.control)?;
        for intersection in found.points() {
            figure.mark(&intersection.point.centre(), Color::BLACK);
        }
        Ok(figure.save(path)?)
    }

    fn table(
        &self,
        found: &Intersections,
        region: &Polygon,
        arrangement: Option<&Arrangement>,
    ) -> String {
        let mut rows = vec![["x", "y", "multiplicity", "curves"].map(String::from)];
        for intersection in found.points() {
            let ([x, y], [a, b]) =
                (points::text(&intersection.point, self.digits.digits), intersection.curves);
            rows.push([x, y, intersection.multiplicity.to_string(), format!("{a},{b}")]);
        }
        let mut lines =
            if found.points().is_empty() { Vec::new() } else { console::aligned(&rows) };
        let (kind, place) = self.searched(region);
        let count = console::counted(found.points().len(), "isolated intersection");
        lines.push(format!("{count} in the {kind} {place}"));
        for shared in found.shared_components() {
            lines.push(format!(
                "curves {} and {} share the component {} = 0",
                shared.curves[0], shared.curves[1], shared.polynomial
            ));
        }
        if let Some(arrangement) = arrangement {
            let (vertices, edges) = (arrangement.vertices().len(), arrangement.edges().len());
            let (faces, cells) = (arrangement.faces(), arrangement.cells().len());
            lines.push(format!(
                "arrangement: vertices {vertices}, edges {edges}, faces {faces}, cells {cells}"
            ));
            lines.extend(self.locate.iter().map(|point @ [x, y]| {
                match location_parts(arrangement.locate(point)) {
                    (kind, Some(index)) => format!("({x}, {y}): {kind} {index}"),
                    (kind, None) => format!("({x}, {y}): {kind}"),
                }
            }));
        }
        lines.join("\n")
    }

    fn json(&self, found: &Intersections, arrangement: Option<&Arrangement>) -> Value {
        let points = found.points().iter().map(|found| {
            points::json(
                &found.point,
                self.digits.digits,
                json!({ "multiplicity": found.multiplicity, "curves": found.curves }),
            )
        });
        let shared = found
            .shared_components()
            .iter()
            .map(|s| json!({ "polynomial": s.polynomial, "curves": s.curves }));
        let fields = json!({ "points": Vec::from_iter(points), "shared_components": Vec::from_iter(shared) });
        let Some(arrangement) = arrangement else { return fields };
        let texts = |point: &[Exact; 2]| point.each_ref().map(Exact::to_string);
        let edges = arrangement
            .edges()
            .iter()
            .map(|edge| json!({ "curve": edge.curve, "ends": edge.ends, "faces": edge.faces }));
        let cells = arrangement.cells().iter().map(|cell| json!({ "corners": Vec::from_iter(cell.corners.iter().map(texts)), "curves": cell.curves }));
        let located = self.locate.iter().map(|point| {
            let (kind, index) = location_parts(arrangement.locate(point));
            json!({ "point": texts(point), "kind": kind, "index": index })
        });
        let more = json!({
            "arrangement": { "vertices": arrangement.vertices(), "edges": Vec::from_iter(edges), "faces": arrangement.faces(), "cells": Vec::from_iter(cells) },
            "located": Vec::from_iter(located),
        });
        console::merged(fields, more)
    }
}

fn location_parts(location: Location) -> (&'static str, Option<usize>) {
    match location {
        Location::Face(index) => ("face", Some(index)),
        Location::Edge(index) => ("edge", Some(index)),
        Location::Vertex(index) => ("vertex", Some(index)),
        _ => ("outside", None),
    }
}
