//! `zeroset surface`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use zeroset::{Camera, ChebyshevDrawing, Clip, Cuboid, Figure, Method, Renderer, Volume, Voxels};

use crate::arguments::{self, Running};
use crate::failure::{Failure, Outcome};
use crate::processor::Processor;
use crate::reading::Reading;
use crate::summary::{self, Laps};
use crate::watch::Watch;
use crate::{chebyshev, console};

/// Draw an algebraic surface as certified voxels, a mesh or a picture
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset surface 'x^2 = y^2 z' -o umbrella.png
  zeroset surface '(x^2 + y^2 + z^2 + 3/4)^2 = 4(x^2 + y^2)' --size 128 -o torus.ply")]
pub struct Surface {
    /// The equation in x, y and z, @FILE, or - for standard input
    source: String,
    /// Voxels (.npy, .voxels), a mesh (.ply, .stl, .obj) or a picture (.png)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The part of space [default: that of a pasted call, or -2,2,-2,2,-2,2]
    #[arg(long, value_name = "X0,X1,Y0,Y1,Z0,Z1")]
    window: Option<String>,
    /// Voxels along each axis [default: 256], or pixels of a picture [default: 1024]
    #[arg(long, value_name = "N|XxYxZ|WxH", value_parser = sides)]
    size: Option<Sides>,
    /// The direction from which a picture is seen [default: 5,3,2.5]
    #[arg(long, value_name = "X,Y,Z", value_parser = direction)]
    view: Option<[f64; 3]>,
    /// The part of the window that a picture shows [default: sphere]
    #[arg(long, value_enum)]
    clip: Option<ClipName>,
    /// How to draw: Herath's methods use a Chebyshev grid, and write .png, .json or .csv
    #[arg(long, value_enum, default_value = "tiles")]
    method: MethodName,
    #[command(flatten)]
    processor: Processor,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone)]
struct Sides(Vec<u32>);

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ClipName {
    Sphere,
    Box,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MethodName {
    /// Models per brick, on a uniform grid
    Tiles,
    /// Edges, by subdivision; can miss a component inside a cell
    Emms,
    /// Voxels, by Taylor models and subdivision
    Vtts,
}

fn sides(text: &str) -> Result<Sides, &'static str> {
    arguments::whole_numbers(text, &['x', 'X', '×'])
        .map(Sides)
        .ok_or("expected N, XxYxZ or WxH in whole numbers")
}

fn direction(text: &str) -> Result<[f64; 3], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("expected three numbers, X,Y,Z")
}

enum Target {
    Voxels(Volume),
    Mesh(Volume),
    Picture(Camera),
}

impl Surface {
    fn size<const N: usize>(&self, default: u32) -> Outcome<[u32; N]> {
        match self.size.as_ref().map_or(&[default][..], |sides| &sides.0) {
            [side] => Ok([*side; N]),
            sides => sides.try_into().map_err(|_| {
                Failure::bad_input(format!("--size: this output takes 1 or {N} numbers"))
            }),
        }
    }

    fn target(&self, window: &Cuboid) -> Outcome<Target> {
        let volume = || Outcome::Ok(Volume::new(window, self.size(256)?)?);
        Ok(match self.output.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("npy" | "voxels") => Voxels::check_save(&self.output, &volume()?)
                .map(|()| volume().map(Target::Voxels))??,
            Some("ply" | "stl" | "obj") => {
                Renderer::check_save_mesh(&self.output)?;
                let volume = volume()?;
                volume.check_mesh()?;
                Target::Mesh(volume)
            }
            Some("png") => {
                Figure::check_save(&self.output)?;
                let ([width, height], clip) = (
                    self.size(1024)?,
                    if self.clip == Some(ClipName::Box) { Clip::Box } else { Clip::Sphere },
                );
                Target::Picture(
                    self.view.into_iter().try_fold(
                        Camera::new(window, width, height)?.clip(clip),
                        Camera::direction,
                    )?,
                )
            }
            _ => {
                return Err(Failure::bad_input(format!(
                    "{}: the name must end in .npy, .voxels, .ply, .stl, .obj or .png",
                    self.output.display()
                )));
            }
        })
    }

    /// No option is passed over in silence, and one that asks for another shape is refused.
    fn check_options(&self) -> Outcome {
        let is_png =
            self.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"));
        let is_tiles = self.method == MethodName::Tiles;
        if !is_tiles {
            console::warn_unused(&self.processor.gpu_options(), "with this --method");
        }
        if is_png && is_tiles {
            return Ok(());
        } else if self.clip == Some(ClipName::Sphere) {
            return Err(Failure::bad_input(
                "--clip sphere is only for a shaded picture; meshes, voxels and cells fill the window's box",
            ));
        }
        console::warn_unused(&[("--view", self.view.is_some())], "except on a shaded picture");
        Ok(())
    }

    pub fn run(self) -> Outcome {
        self.processor.prepare()?;
        let (watch, mut laps) = (Watch::start_keeping_partial(self.running.timeout), Laps::start());
        self.check_options()?;
        let relation = self.reading.relation(&self.source, &watch.control)?;
        let window: Cuboid =
            crate::arguments::window(self.window.as_deref(), std::slice::from_ref(&relation))?;
        if self.method != MethodName::Tiles {
            let method = if self.method == MethodName::Vtts {
                Method::Cells
            } else {
                Method::EdgesBySubdivision
            };
            ChebyshevDrawing::check_save(&self.output)?;
            let nodes = chebyshev::nodes(&self.size::<3>(256)?)?;
            let drawing = self.running.cpu_renderer()?.install(|| {
                ChebyshevDrawing::of_surface(&relation, &window, nodes, method, &watch.control)
            })?;
            return chebyshev::finish(&drawing, &self.output, watch, self.running.json);
        }
        let (target, control) = (self.target(&window)?, &watch.control);
        let surface = zeroset::Surface::with(&relation, control)?;
        laps.end("input");
        let renderer = self.processor.renderer(self.running.builder())?;
        laps.end("start");
        let mut answer = json!({ "window": window.to_string() });
        let volume = match &target {
            Target::Voxels(volume) | Target::Mesh(volume) => volume,
            Target::Picture(camera) => {
                let picture = renderer.picture(&surface, camera, control)?;
                laps.end("draw");
                picture.save(&self.output)?;
                laps.end("output");
                let ([width, height], seconds) = (picture.size(), watch.finish());
                let what = format!("{}: {width}x{height}", self.output.display());
                summary::print_run(&what, picture.report(), seconds);
                answer["size"] = json!([width, height]);
                return self.answer([
                    answer,
                    summary::run_json(picture.report()),
                    laps.json(seconds),
                ]);
            }
        };
        let voxels = renderer.voxels(&surface, volume, control);
        laps.end("draw");
        let mut what = format!(
            "{}: {}",
            self.output.display(),
            volume.size().map(|side| side.to_string()).join("x")
        );
        answer["size"] = json!(volume.size());
        if matches!(target, Target::Mesh(_)) {
            let mesh = renderer.save_mesh(&surface, &voxels, &self.output, control)?;
            what += &format!(", {} triangles", mesh.triangles);
            (answer["vertices"], answer["triangles"]) =
                (mesh.vertices.into(), mesh.triangles.into());
        } else {
            voxels.save(&self.output)?;
        }
        laps.end("output");
        let (seconds, counts) = (watch.finish(), voxels.counts());
        summary::print(&what, "voxels", counts, voxels.report(), seconds);
        self.answer([answer, summary::json(counts, voxels.report()), laps.json(seconds)])
    }

    fn answer(&self, objects: [Value; 3]) -> Outcome {
        if self.running.json {
            console::answer_json(objects.into_iter().fold(json!({}), console::merged))
        } else {
            Ok(())
        }
    }
}
