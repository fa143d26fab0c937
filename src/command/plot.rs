//! `zeroset plot`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use serde::Serialize;

use crate::command::arguments::{self, Effort, Framing, Running};
use crate::command::failure::{Failure, Outcome};
use crate::command::layers::Layers;
use crate::command::processor::Processor;
use crate::command::reading::Reading;
use crate::command::styling::Styling;
use crate::command::summary::{self, Laps, Seconds};
use crate::command::watch::Watch;
use crate::command::{chebyshev, console, preview};
use crate::{
    ChebyshevDrawing, Drawing, Figure, Method, Relation, Renderer, Shard, Summary, View, json,
};

/// Draw curves and regions: black holds a solution, white holds none, red is undecided
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset plot 'y^2 = x^3 - x'
  zeroset plot 'x^2 + y^2 = 1' --window=0,1,0,1 --size 32768 -o curve.png
  zeroset plot 'y > x^2 - 1' 'y = sin(3x)' --figure --grid --title 'Two relations' -o figure.svg
  zeroset plot 'y^2 - x^3 + x' --levels=-1,0,1,2 -o levels.pdf")]
pub struct Plot {
    /// The relation, @FILE, or - for standard input; several make a figure
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    /// A .png, .svg or .pdf picture, .runs file or .dzi pyramid [default: a preview in the terminal]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    framing: Framing,
    /// Draw only these pixels, counted from the top left
    #[arg(long, value_name = "X,Y,W,H", value_parser = arguments::crop)]
    crop: Option<[u32; 4]>,
    /// Draw only share I of N: some of a pyramid's tiles, or else a strip of rows
    #[arg(long, value_name = "I/N", default_value = "1/1", hide_default_value = true)]
    shard: Shard,
    /// How to draw: Herath's methods use a Chebyshev grid, and write .png, .json or .csv
    #[arg(long, value_enum, default_value = "tiles")]
    method: MethodName,
    #[command(flatten)]
    processor: Processor,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    styling: Styling,
    /// Make a figure, not the raw proof; .svg, .pdf and the other options here imply it
    #[arg(long)]
    figure: bool,
    #[command(flatten)]
    layers: Layers,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MethodName {
    /// Models per tile, on a uniform grid
    Tiles,
    /// Edges, by subdivision; can miss a component inside a cell
    Es,
    /// Edges, by Taylor models; can miss a component inside a cell
    Et,
    /// Pixels, by Taylor models and subdivision
    Ps,
}

#[derive(Clone, Copy)]
enum Target<'a> {
    Preview,
    Figure(&'a Path),
    Pyramid(&'a Path),
    Proof(&'a Path),
}

#[derive(Serialize)]
struct Answer {
    width: u32,
    height: u32,
    window: String,
    #[serde(flatten)]
    pyramid: Option<PyramidProgress>,
    #[serde(flatten)]
    proof: json::Proof,
    seconds: Seconds,
}

#[derive(Serialize)]
struct PyramidProgress {
    tiles: u64,
    bands_left: usize,
}

impl Plot {
    pub fn run(self) -> Outcome {
        self.processor.prepare()?;
        let watch = Watch::start_keeping_partial(self.running.timeout);
        match self.method {
            MethodName::Tiles => self.certified(watch),
            MethodName::Es => self.on_chebyshev_grid(Method::EdgesBySubdivision, watch),
            MethodName::Et => self.on_chebyshev_grid(Method::EdgesByTaylorModels, watch),
            MethodName::Ps => self.on_chebyshev_grid(Method::Cells, watch),
        }
    }

    fn target(&self) -> Target<'_> {
        let Some(path) = &self.output else { return Target::Preview };
        let ends_in = |wanted: &str| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
        };
        if self.figure
            || ends_in("svg")
            || ends_in("pdf")
            || self.sources.len() > 1
            || self.has_figure_options()
        {
            Target::Figure(path)
        } else if ends_in("dzi") {
            Target::Pyramid(path)
        } else {
            Target::Proof(path)
        }
    }

    fn has_figure_options(&self) -> bool {
        self.styling != Styling::default() || self.layers != Layers::default()
    }

    /// The pixels that were asked for.
    fn part_of(&self, view: View) -> Outcome<View> {
        let view = self.crop.into_iter().try_fold(view, |view, [column, row, width, height]| {
            view.crop(column, row, width, height)
        })?;
        Ok(match self.target() {
            Target::Pyramid(_) => view,
            Target::Preview if self.shard != Shard::default() || self.has_figure_options() => {
                return Err(Failure::bad_input(
                    "a preview has no shards or figure options; name a file with -o",
                ));
            }
            Target::Preview => {
                let [width, height] = preview::size([view.width(), view.height()]);
                View::new(&view.window(), width, height)?
            }
            _ => self.shard.rows_of(&view)?,
        })
    }

    fn certified(&self, watch: Watch) -> Outcome {
        let (sized, control, mut laps) =
            (self.part_of(self.framing.check()?)?, &watch.control, Laps::start());
        match self.target() {
            Target::Proof(path) => Drawing::check_save(path, &sized),
            Target::Figure(path) => {
                // The window is not known yet.
                let style = self.styling.style(true).log(false, false);
                Figure::new(&sized, style).and_then(|_| Figure::check_save(path))
            }
            _ => Ok(()),
        }?;
        console::warn_unused(&[("--figure", self.figure && self.output.is_none())], "without -o");
        if self.crop.is_some() || self.shard != Shard::default() {
            self.styling.refuse_log("--crop or --shard")?;
        }
        self.layers.check(self.sources.len())?;
        let relations = self.reading.relations(&self.sources, control)?;
        laps.end("input");
        let renderer = self.processor.renderer(self.effort.applied_to(self.running.builder()))?;
        let view = self.framing.view_of(&relations, self.styling.equal, &renderer, control)?;
        let view = self.part_of(view)?;
        laps.end("start");
        let name = self
            .output
            .as_ref()
            .map_or_else(|| view.window().to_string(), |path| path.display().to_string());
        let mut what = format!("{name}: {}x{}", view.width(), view.height());
        let (drawn, pyramid) = self.draw(&relations, &view, &renderer, &watch)?;
        laps.end("draw");
        let seconds = watch.finish();
        if let Some(PyramidProgress { tiles, bands_left }) = pyramid {
            what += &format!(", {tiles} new tiles, {bands_left} bands left to draw");
        }
        summary::print(&what, "pixels", drawn.counts, &drawn.report, seconds);
        let answer = Answer {
            width: view.width(),
            height: view.height(),
            window: view.window().to_string(),
            pyramid,
            proof: json::Proof::new(drawn.counts, &drawn.report),
            seconds: laps.finish(seconds),
        };
        if self.running.json { console::answer_json(answer) } else { Ok(()) }
    }

    fn draw(
        &self,
        relations: &[Relation],
        view: &View,
        renderer: &Renderer,
        watch: &Watch,
    ) -> Outcome<(Summary, Option<PyramidProgress>)> {
        let (control, mut all) = (&watch.control, Summary::default());
        match self.target() {
            Target::Proof(path) => {
                all = renderer.draw_to_file(&relations[0], view, path, control)?
            }
            Target::Pyramid(path) => {
                let pyramid =
                    renderer.draw_pyramid(&relations[0], view, path, self.shard, control)?;
                let progress =
                    PyramidProgress { tiles: pyramid.tiles, bands_left: pyramid.bands_left };
                return Ok((pyramid.drawn, Some(progress)));
            }
            Target::Figure(path) => {
                let figure;
                (figure, all) =
                    self.layers.figure(relations, view, &self.styling, renderer, control)?;
                renderer.install(|| figure.save(path))?;
            }
            Target::Preview => {
                let drawings: Vec<Drawing> = relations
                    .iter()
                    .map(|relation| renderer.draw_with(relation, view, control))
                    .collect::<Result<_, _>>()?;
                drawings.iter().for_each(|drawing| all.add(&drawing.summary()));
                if !self.running.json {
                    console::answer(preview::text(&drawings))?;
                    console::answer(preview::ranges(view, relations[0].axis_names()))?;
                }
            }
        }
        Ok((all, None))
    }

    fn on_chebyshev_grid(&self, method: Method, watch: Watch) -> Outcome {
        let (Target::Proof(path), None, true) =
            (self.target(), self.crop, self.shard == Shard::default())
        else {
            return Err(Failure::bad_input(
                "this --method takes one curve and -o FILE, and no crop, shard or figure option",
            ));
        };
        ChebyshevDrawing::check_save(path)?;
        console::warn_unused(&self.processor.gpu_options(), "with this --method");
        let (relations, renderer) =
            (self.reading.relations(&self.sources, &watch.control)?, self.running.cpu_renderer()?);
        let view = self.framing.view_of(&relations, false, &renderer, &watch.control)?;
        let nodes = chebyshev::nodes(&[view.width(), view.height()])?;
        let drawing = renderer.install(|| {
            ChebyshevDrawing::of_curve(&relations[0], &view.window(), nodes, method, &watch.control)
        })?;
        chebyshev::finish(&drawing, path, watch, self.running.json)
    }
}
