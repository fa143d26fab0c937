//! `zeroset intersect`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use crate::command::arguments::{self, Digits, Running};
use crate::command::failure::{Failure, Outcome};
use crate::command::reading::Reading;
use crate::command::styling::Styling;
use crate::command::watch::Watch;
use crate::command::{cells, console, points};
use crate::{
    Analysis, Arrangement, Color, Control, Exact, Figure, Intersection, Intersections, Polygon,
    Relation, Renderer, Undecided, Window, json,
};

/// Find all intersections of curves in a convex region
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset intersect 'x^2 + y^2 = 1' 'y = x^3 - x/2' --digits 30
  zeroset intersect 'y = sin(x)' 'y = x/2'
  zeroset intersect 'x^2 + y^2 = 25' 'y = x + 1' --window all
  zeroset intersect 'x^2 + 4y^2 = 1' 'y = x^2 - 0.3' --region '-2,-1 2,-1 0,2' --cells -o cells.svg")]
pub struct Intersect {
    /// The equations, each as text, @FILE, or - for standard input; or one source with a system, in msolve's format or an equation a line
    #[arg(value_name = "SOURCE", num_args = 1.., required = true)]
    sources: Vec<String>,
    /// The rectangle to search, boundary included; or `all`, for polynomials in the whole plane [default: that of a pasted call, or -2,2,-2,2]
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
    /// Write a .svg, .png or .pdf picture
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Pixels of the picture [default: 1024]
    #[arg(long, value_name = "N|WxH", value_parser = arguments::size)]
    size: Option<[u32; 2]>,
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    styling: Styling,
}

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    found: json::Intersections,
    whole_plane: bool,
    #[serde(flatten)]
    arrangement: Option<json::Arrangement>,
    /// One entry: `window` or `region`.
    #[serde(flatten)]
    searched: BTreeMap<&'static str, String>,
}

const UNDECIDED: Color = Color::new(255, 0, 0, 255);

fn multiplicity(intersection: &Intersection) -> Option<usize> {
    Some(intersection.multiplicity).filter(|&multiplicity| multiplicity > 0)
}

fn undecided_count(found: &Intersections) -> String {
    match found.undecided().len() {
        1 => "1 box is undecided, and may hold more intersections".into(),
        count => format!("{count} boxes are undecided, and may hold more intersections"),
    }
}

/// The count, and roughly where the first few are.
fn undecided_lines(found: &Intersections) -> Vec<String> {
    const MOST_SHOWN: usize = 8;
    let line = |undecided: &Undecided| {
        let [left, right, bottom, top] = undecided.sides.each_ref().map(|side| side.to_decimal(8));
        let span = |low, high| {
            if low == high { format!("near {low}") } else { format!("from {low} to {high}") }
        };
        let [a, b] = undecided.curves;
        format!("  curves {a},{b}: x {}, y {}", span(left, right), span(bottom, top))
    };
    let mut lines = Vec::from_iter(found.undecided().iter().take(MOST_SHOWN).map(line));
    if found.undecided().len() > MOST_SHOWN {
        lines.push("  and more; --json lists them all".into());
    }
    if !lines.is_empty() {
        lines.insert(0, format!("{}:", undecided_count(found)));
    }
    lines
}

fn exact_point(text: &str) -> Result<[Exact; 2], String> {
    let (x, y) = text.split_once(',').ok_or("expected X,Y")?;
    x.parse().and_then(|x| Ok([x, y.parse()?])).map_err(|error: crate::Error| error.to_string())
}

impl Intersect {
    pub fn run(self) -> Outcome {
        let watch = Watch::start(self.running.timeout);
        match &self.output {
            Some(path) => Figure::check_save(path)?,
            None => {
                let size = [("--size", self.size.is_some()), ("--log", self.styling.is_log())];
                console::warn_unused(&[&size[..], &self.styling.given()].concat(), "without -o");
            }
        }
        let curves = self.curves(&watch.control)?;
        let (region, renderer) = (self.region(&curves)?, self.running.cpu_renderer()?);
        let (found, arrangement) = renderer.install(|| -> Outcome<_> {
            let mut found = match &region {
                Some(region) => Intersections::with(&curves, region, &watch.control)?,
                None => Intersections::everywhere(&curves, &watch.control)?,
            };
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
                self.draw(path, (&curves, &renderer), found.clone(), cells, &watch)?;
            }
            Ok((found, arrangement))
        })?;
        let hint = renderer.install(|| self.hint(&found, &watch.control));
        watch.finish();
        // The points are given even where the arrangement is refused.
        let built = arrangement.as_ref().and_then(|arrangement| arrangement.as_ref().ok());
        if self.running.json {
            console::answer_json(self.answer(&found, built))
        } else {
            console::answer(self.table(&found, built))
        }?;
        if self.running.json && !found.undecided().is_empty() {
            console::note(format_args!("warning: {}", undecided_count(&found)));
        }
        hint.into_iter().for_each(|hint| console::note(format_args!("hint: {hint}")));
        Ok(arrangement.transpose().map(drop)?)
    }

    fn curves(&self, control: &Control) -> Outcome<Vec<Relation>> {
        let curves = match &self.sources[..] {
            [system] => self.reading.system(system, control)?,
            sources => self.reading.relations(sources, control)?,
        };
        if curves.len() < 2 {
            return Err(Failure::bad_input(format!(
                "this needs two equations or more, and got {}; give each as a SOURCE, or a file with one a line",
                curves.len()
            )));
        }
        Ok(curves)
    }

    fn is_everywhere(&self) -> bool {
        self.window.as_deref() == Some("all")
    }

    /// `None` for the whole plane.
    fn region(&self, curves: &[Relation]) -> Outcome<Option<Polygon>> {
        Ok(Some(match &self.region {
            Some(text) => text.parse().map_err(|error| Failure::from(error).within("--region"))?,
            None if self.is_everywhere() && (self.cells || !self.locate.is_empty()) => {
                return Err(Failure::bad_input(
                    "--cells and --locate need a bounded --window or --region",
                ));
            }
            None if self.is_everywhere() => return Ok(None),
            None => Polygon::from(&arguments::window::<Window>(self.window.as_deref(), curves)?),
        }))
    }

    /// What may lie beyond the region. A program that gets its points as JSON is spared the search.
    fn hint(&self, found: &Intersections, control: &Control) -> Option<String> {
        let is_empty = found.points().is_empty() && found.undecided().is_empty();
        if self.is_everywhere() || self.running.json && !is_empty {
            return None;
        }
        let (kind, _) = self.searched(found.region());
        // The answer is complete without the count, so a stop here is no error.
        match found.count_outside(control).ok().flatten() {
            Some(0) => None,
            Some(count) => Some(format!(
                "this {kind} leaves out {}; try a larger --{kind}, or --window all",
                console::counted(count, "intersection")
            )),
            None => is_empty
                .then(|| format!("the curves may meet outside this {kind}; try a larger --{kind}")),
        }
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
        (curves, renderer): (&[Relation], &Renderer),
        mut found: Intersections,
        cells: Option<&Arrangement>,
        watch: &Watch,
    ) -> Outcome {
        let (region, control) = (found.region(), &watch.control);
        let view = arguments::view(&region.window(), self.size, self.styling.equal)?;
        let mut figure = Figure::new(&view, self.styling.style(false))?;
        cells.iter().for_each(|arrangement| cells::draw(arrangement, &mut figure));
        figure.outline(&region.corners(), Color::BLACK);
        for (index, curve) in curves.iter().enumerate() {
            if self.styling.is_log() {
                figure.relation(curve, self.styling.color(index), renderer, control)?;
                continue;
            }
            figure.describe(curve);
            let lines = match curve.is_algebraic_curve() {
                true => Analysis::with(curve, control)?.trace(&view, control)?,
                false => {
                    renderer.trace(curve, &renderer.draw_with(curve, &view, control)?, control)?
                }
            };
            lines.iter().for_each(|line| figure.polyline(line, self.styling.color(index)));
        }
        for undecided in found.undecided() {
            let corners = [[0, 2], [1, 2], [1, 3], [0, 3]];
            let corners = corners.map(|corner| corner.map(|side| undecided.sides[side].clone()));
            figure.outline(&corners, UNDECIDED);
            figure.mark(&corners[0], UNDECIDED);
        }
        found.refine(view.digits(), control)?;
        for intersection in found.points() {
            figure.mark(&intersection.point.centre(), Color::BLACK);
        }
        Ok(figure.save(path)?)
    }

    fn table(&self, found: &Intersections, arrangement: Option<&Arrangement>) -> String {
        let mut rows = vec![["x", "y", "multiplicity", "curves"].map(String::from)];
        for intersection in found.points() {
            let ([x, y], [a, b]) =
                (points::text(&intersection.point, self.digits.digits), intersection.curves);
            let multiplicity =
                multiplicity(intersection).map_or("?".into(), |known| known.to_string());
            rows.push([x, y, multiplicity, format!("{a},{b}")]);
        }
        let mut lines =
            if found.points().is_empty() { Vec::new() } else { console::aligned(&rows) };
        let (kind, place) = self.searched(found.region());
        let count = console::counted(found.points().len(), "isolated intersection");
        lines.push(match self.is_everywhere() {
            true => format!("{count} in the whole plane"),
            false => format!("{count} in the {kind} {place}"),
        });
        lines.extend(undecided_lines(found));
        for shared in found.shared_components() {
            lines.push(format!(
                "curves {} and {} share the component {} = 0",
                shared.curves[0], shared.curves[1], shared.polynomial
            ));
        }
        if let Some(arrangement) = arrangement {
            lines.extend(cells::lines(arrangement, &self.locate));
        }
        lines.join("\n")
    }

    fn answer(&self, found: &Intersections, arrangement: Option<&Arrangement>) -> Answer {
        Answer {
            found: json::Intersections::new(found, self.digits.digits),
            whole_plane: self.is_everywhere(),
            arrangement: arrangement.map(|built| json::Arrangement::new(built, &self.locate)),
            searched: BTreeMap::from([self.searched(found.region())]),
        }
    }
}
