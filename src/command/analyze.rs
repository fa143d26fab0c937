//! `zeroset analyze`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::command::arguments::{Digits, Framing, Running};
use crate::command::failure::{Failure, Outcome};
use crate::command::reading::Reading;
use crate::command::styling::Styling;
use crate::command::watch::Watch;
use crate::command::{console, points, polylines};
use crate::{
    Analysis, ArcEnd, Color, Figure, Polyline, Relation, Singularity, SingularityKind, Vertex,
    VertexKind, json,
};

/// Find a polynomial curve's exact topology in the whole plane, and trace its arcs
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset analyze 'y^2 = x^3 + x^2'
  zeroset analyze '(x^2 + y^2)^2 = x^3 - 3x y^2' --window fit -o arcs.svg")]
pub struct Analyze {
    /// The equation, @FILE, or - for standard input
    source: String,
    /// Write the arcs in the window: a .svg, .png or .pdf picture, or .json or .csv polylines
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    framing: Framing,
    /// Write only these arcs
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', requires = "output")]
    arcs: Option<Vec<usize>>,
    /// What gets a colour of its own
    #[arg(long, value_enum, default_value = "arc")]
    color_by: ColorBy,
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    styling: Styling,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ColorBy {
    Arc,
    Component,
}

impl Analyze {
    pub fn run(self) -> Outcome {
        let watch = Watch::start(self.running.timeout);
        self.framing.check()?;
        self.styling.refuse_log("`analyze`")?;
        match &self.output {
            Some(path) => polylines::check(path, &self.styling)?,
            None => {
                let color_by = [("--color-by", self.color_by != ColorBy::Arc)];
                let options =
                    [&self.framing.given()[..], &self.styling.given(), &color_by].concat();
                console::warn_unused(&options, "without -o");
            }
        }
        let relation = self.reading.relation(&self.source, &watch.control)?;
        let analysis = self.running.cpu_renderer()?.install(|| -> Outcome<Analysis> {
            let mut analysis = Analysis::with(&relation, &watch.control)?;
            analysis.refine(self.digits.digits.unwrap_or(0), &watch.control)?;
            if self.running.json {
                let vertices = analysis.vertices().iter().map(|vertex| &vertex.point);
                let asymptotes = analysis.asymptotes().iter().map(|asymptote| &asymptote.point);
                points::check_json(vertices.chain(asymptotes), self.digits.digits)?;
            }
            self.output
                .iter()
                .try_for_each(|path| self.write(path, &relation, &mut analysis, &watch))?;
            Ok(analysis)
        })?;
        watch.finish();
        if self.running.json {
            console::answer_json(json::Analysis::new(&analysis, self.digits.digits))
        } else {
            console::answer(self.summary(&analysis))
        }
    }

    fn write(
        &self,
        path: &Path,
        relation: &Relation,
        analysis: &mut Analysis,
        watch: &Watch,
    ) -> Outcome {
        let count = analysis.arcs().len();
        if let Some(unknown) = self.arcs.iter().flatten().find(|&&arc| arc >= count) {
            return Err(Failure::bad_input(format!(
                "--arcs: there is no arc {unknown}; the curve has {count}, counted from 0"
            )));
        }
        let is_equal = self.styling.equal && polylines::is_picture(path)?;
        let view =
            self.framing.view(std::slice::from_ref(relation), is_equal, |width, height| {
                analysis.fit_window(width, height, &watch.control)
            })?;
        let mut lines = analysis.trace(&view, &watch.control)?;
        if let Some(wanted) = &self.arcs {
            lines.retain(|line| line.arc().is_some_and(|arc| wanted.contains(&arc)));
        }
        if lines.is_empty() {
            console::note("hint: no arc is in this window; try --window fit");
        }
        let mut sharp = analysis.clone();
        sharp.refine(view.digits(), &watch.control)?;
        polylines::save(path, &lines, &view, &self.styling, |figure| {
            figure.describe(relation);
            self.paint(figure, &lines, &sharp)
        })
    }

    fn paint(&self, figure: &mut Figure, lines: &[Polyline], analysis: &Analysis) {
        for line in lines {
            let index = if self.color_by == ColorBy::Arc { line.arc() } else { line.component() };
            figure.polyline(line, self.styling.color(index.unwrap_or(0)));
        }
        let ends_a_wanted_arc = |index: usize| {
            let ends_here = |arc: &usize| {
                [analysis.arcs()[*arc].start, analysis.arcs()[*arc].end]
                    .contains(&ArcEnd::Vertex(index))
            };
            self.arcs.as_ref().is_none_or(|wanted| wanted.iter().any(ends_here))
        };
        for (_, vertex) in
            analysis.vertices().iter().enumerate().filter(|(index, _)| ends_a_wanted_arc(*index))
        {
            figure.mark(
                &vertex.point.centre(),
                if is_singular(vertex) { Color::BLACK } else { Color::WHITE },
            );
        }
    }

    fn summary(&self, analysis: &Analysis) -> String {
        let mut lines = vec![format!(
            "{}, {} ({} unbounded), {}",
            console::counted(analysis.components(), "component"),
            console::counted(analysis.faces(), "face"),
            analysis.unbounded_faces(),
            console::counted(analysis.arcs().len(), "arc"),
        )];
        for (index, vertex) in analysis.vertices().iter().enumerate() {
            let [x, y] = points::text(&vertex.point, self.digits.digits);
            let branches = (vertex.kind == VertexKind::Singular)
                .then(|| format!(", {} half-branches", vertex.half_branches));
            let name = vertex.singularity.map(|singularity| format!(", {}", in_words(singularity)));
            lines.push(format!(
                "vertex {index}: ({x}, {y}), {}{}{}",
                kind(vertex).replace('_', " "),
                branches.unwrap_or_default(),
                name.unwrap_or_default()
            ));
        }
        for (index, asymptote) in analysis.asymptotes().iter().enumerate() {
            let [x, _] = points::text(&asymptote.point, self.digits.digits);
            lines.push(format!(
                "asymptote {index}: x = {x}, {} up, {} down",
                asymptote.up, asymptote.down
            ));
        }
        for (index, arc) in analysis.arcs().iter().enumerate() {
            let [start, end] = [arc.start, arc.end].map(|end| match end_parts(end) {
                ("vertex", Some(index)) => format!("vertex {index}"),
                (way, Some(index)) => format!("far {way} along asymptote {index}"),
                (way, None) => format!("far {way}"),
            });
            let shape =
                arc.arc_number.map_or("vertical".into(), |number| format!("arc number {number}"));
            lines.push(format!(
                "arc {index}: {start} to {end}, {shape}, component {}",
                arc.component
            ));
        }
        lines.join("\n")
    }
}

pub fn is_singular(vertex: &Vertex) -> bool {
    matches!(vertex.kind, VertexKind::Singular | VertexKind::Isolated)
}

pub fn kind(vertex: &Vertex) -> &'static str {
    match vertex.kind {
        VertexKind::Isolated => "isolated",
        VertexKind::Singular => "singular",
        VertexKind::Leftmost => "leftmost",
        VertexKind::Rightmost => "rightmost",
        _ => "vertical_inflection",
    }
}

fn name(singularity: Singularity) -> &'static str {
    match singularity.kind {
        SingularityKind::Node => "node",
        SingularityKind::Cusp => "cusp",
        SingularityKind::Tacnode => "tacnode",
        SingularityKind::Isolated => "isolated",
        SingularityKind::Ordinary => "ordinary",
        _ => "other",
    }
}

/// What follows the vertex's kind, which already says "isolated".
fn in_words(singularity: Singularity) -> String {
    let multiplicity = singularity.multiplicity;
    match singularity.kind {
        SingularityKind::Node | SingularityKind::Cusp | SingularityKind::Tacnode => {
            name(singularity).into()
        }
        SingularityKind::Isolated => format!("multiplicity {multiplicity}"),
        _ => format!("{} point of multiplicity {multiplicity}", name(singularity)),
    }
}

fn end_parts(end: ArcEnd) -> (&'static str, Option<usize>) {
    match end {
        ArcEnd::Vertex(index) => ("vertex", Some(index)),
        ArcEnd::Down(asymptote) => ("down", asymptote),
        ArcEnd::Up(asymptote) => ("up", asymptote),
        ArcEnd::Left => ("left", None),
        _ => ("right", None),
    }
}
