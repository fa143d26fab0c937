//! `zeroset surface`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde::Serialize;

use crate::command::arguments::{self, Effort, Running};
use crate::command::failure::{Failure, Outcome};
use crate::command::mesh::{self, Meshing};
use crate::command::processor::Processor;
use crate::command::reading::Reading;
use crate::command::summary::{self, Laps, Seconds};
use crate::command::watch::Watch;
use crate::command::{chebyshev, console, styling};
use crate::{
    Camera, ChebyshevDrawing, Clip, Color, Control, Cuboid, Figure, MeshObject, MeshOptions,
    Method, Picture, Relation, Renderer, Summary, Volume, Voxels, json,
};

/// Draw surfaces and solids as certified voxels, a mesh or a picture
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset surface 'x^2 = y^2 z' -o umbrella.png
  zeroset surface 'z = sin(x y)' 'max(|x|, |y|, |z|) <= 1' --color teal,orange -o two.png
  zeroset surface '(x^2 + y^2 + z^2 + 3/4)^2 = 4(x^2 + y^2)' --size 128 -o torus.ply")]
pub struct Surface {
    /// The relation in x, y and z, @FILE, or - for standard input; several get a colour each
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<String>,
    /// Voxels (.npy, .voxels), a mesh (.ply, .stl, .obj, .glb, .3mf) or a picture (.png)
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
    /// The part of the window that is kept [default: sphere for a picture, box for a mesh]
    #[arg(long, value_enum)]
    clip: Option<ClipName>,
    /// Colours to use in turn, as names or #rrggbb
    #[arg(long, value_name = "COLOR,...", value_delimiter = ',')]
    color: Vec<Color>,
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
    meshing: Meshing,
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
    Mesh(Volume, MeshOptions),
    Picture(Camera),
}

#[derive(Serialize)]
struct Answer<T> {
    window: String,
    size: Vec<u32>,
    #[serde(flatten)]
    mesh: Option<json::MeshCounts>,
    /// The proof, or only the report of a picture.
    #[serde(flatten)]
    drawn: T,
    seconds: Seconds,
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
            _ if mesh::is_mesh(&self.output) => {
                Renderer::check_save_mesh(&self.output)?;
                let volume = volume()?;
                volume.check_mesh()?;
                let clip =
                    if self.clip == Some(ClipName::Sphere) { Clip::Sphere } else { Clip::Box };
                Target::Mesh(volume, self.meshing.options(clip)?)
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
                    "{}: the name must end in .npy, .voxels, .ply, .stl, .obj, .glb, .3mf or .png",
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
        let is_mesh = is_tiles && mesh::is_mesh(&self.output);
        if !is_mesh {
            self.meshing.check_unused()?;
        }
        let has_colors = is_mesh || is_tiles && is_png;
        if self.sources.len() > 1 && !has_colors {
            return Err(Failure::bad_input(
                "this output holds one relation; join the sources with `or`, or draw each by itself",
            ));
        }
        let unused = [("--color", !self.color.is_empty() && !has_colors)];
        console::warn_unused(&unused, "on voxels or cells");
        if is_png && is_tiles {
            return Ok(());
        } else if self.clip == Some(ClipName::Sphere) && !is_mesh {
            return Err(Failure::bad_input(
                "--clip sphere is only for a shaded picture or a mesh; voxels and cells fill the window's box",
            ));
        }
        console::warn_unused(&[("--view", self.view.is_some())], "except on a shaded picture");
        Ok(())
    }

    pub fn run(self) -> Outcome {
        self.processor.prepare()?;
        let (watch, mut laps) = (Watch::start_keeping_partial(self.running.timeout), Laps::start());
        self.check_options()?;
        let control = &watch.control;
        let relations =
            self.each(&self.sources, |source| self.reading.relation(source, control))?;
        let window: Cuboid = arguments::window(self.window.as_deref(), &relations)?;
        if self.method != MethodName::Tiles {
            return self.on_chebyshev_grid(&relations[0], &window, watch);
        }
        let target = self.target(&window)?;
        let surfaces =
            self.each(&relations, |relation| Ok(crate::Surface::with(relation, control)?))?;
        laps.end("input");
        let renderer = self.processor.renderer(self.effort.applied_to(self.running.builder()))?;
        laps.end("start");
        let volume = match &target {
            Target::Voxels(volume) | Target::Mesh(volume, _) => volume,
            Target::Picture(camera) => {
                let picture = self.picture(surfaces, camera, &renderer, control)?;
                laps.end("draw");
                picture.save(&self.output)?;
                laps.end("output");
                let seconds = watch.finish();
                summary::print_picture(&self.output, &picture, seconds);
                return self.answer(Answer {
                    window: window.to_string(),
                    size: picture.size().into(),
                    mesh: None,
                    drawn: json::Report::new(picture.report()),
                    seconds: laps.finish(seconds),
                });
            }
        };
        let voxels =
            Vec::from_iter(surfaces.iter().map(|one| renderer.voxels(one, volume, control)));
        laps.end("draw");
        let mut what = format!(
            "{}: {}",
            self.output.display(),
            volume.size().map(|side| side.to_string()).join("x")
        );
        let mesh = if let Target::Mesh(_, options) = &target {
            let objects = Vec::from_iter((0..surfaces.len()).map(|k| {
                self.color(k)
                    .into_iter()
                    .fold(MeshObject::new(&surfaces[k], &voxels[k]), MeshObject::color)
            }));
            let counts = renderer.save_meshes(&objects, options, &self.output, control)?;
            what += &format!(", {} triangles", counts.triangles);
            mesh::warn_of_omissions(counts);
            Some(json::MeshCounts::new(counts))
        } else {
            voxels[0].save(&self.output)?;
            None
        };
        laps.end("output");
        let (seconds, Summary { counts, report, .. }) =
            (watch.finish(), summary::of_voxels(&voxels));
        summary::print(&what, "voxels", counts, &report, seconds);
        self.answer(Answer {
            window: window.to_string(),
            size: volume.size().into(),
            mesh,
            drawn: json::Proof::new(counts, &report),
            seconds: laps.finish(seconds),
        })
    }

    /// Does `work` on the item of each source. If there are several, an error says which.
    fn each<T, U>(&self, items: &[T], work: impl Fn(&T) -> Outcome<U>) -> Outcome<Vec<U>> {
        let named = |(index, item)| match work(item) {
            Err(failure) if self.sources.len() > 1 => {
                Err(failure.within(&format!("surface {index}")))
            }
            outcome => outcome,
        };
        items.iter().enumerate().map(named).collect()
    }

    /// A lone source has none, unless one is given.
    fn color(&self, index: usize) -> Option<Color> {
        let is_plain = self.sources.len() == 1 && self.color.is_empty();
        (!is_plain).then(|| styling::in_turn(&self.color, index))
    }

    fn picture(
        &self,
        surfaces: Vec<crate::Surface>,
        camera: &Camera,
        renderer: &Renderer,
        control: &Control,
    ) -> crate::Result<Picture> {
        if self.color(0).is_none() {
            return renderer.picture(&surfaces[0], camera, control);
        }
        let colors = (0..).map_while(|index| self.color(index));
        renderer.picture_in_colors(
            &Vec::from_iter(surfaces.into_iter().zip(colors)),
            camera,
            control,
        )
    }

    fn on_chebyshev_grid(&self, relation: &Relation, window: &Cuboid, watch: Watch) -> Outcome {
        let method = if self.method == MethodName::Vtts {
            Method::Cells
        } else {
            Method::EdgesBySubdivision
        };
        ChebyshevDrawing::check_save(&self.output)?;
        let nodes = chebyshev::nodes(&self.size::<3>(256)?)?;
        let drawing = self.running.cpu_renderer()?.install(|| {
            ChebyshevDrawing::of_surface(relation, window, nodes, method, &watch.control)
        })?;
        chebyshev::finish(&drawing, &self.output, watch, self.running.json)
    }

    fn answer(&self, answer: Answer<impl Serialize>) -> Outcome {
        if self.running.json { console::answer_json(answer) } else { Ok(()) }
    }
}
