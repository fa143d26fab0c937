//! Arguments that subcommands share.

use std::ffi::OsString;
use std::time::Duration;

use clap::Args;

use crate::command::console;
use crate::command::failure::{Failure, Outcome};
use crate::{
    Analysis, Backend, Control, Exact, Point, Relation, Renderer, RendererBuilder, View, Window,
};

const DEFAULT_SIDE: u32 = 1024;

/// With equal units, a picture's shorter side keeps room for its axes.
const LEAST_EQUAL_SIDE: u32 = 200;

/// Puts a space before each argument such as `-x^2+y`, so that it is not taken for an option. The
/// parser's own setting for this would swallow the options after a list of sources.
pub fn with_signs_protected(
    arguments: impl Iterator<Item = OsString>,
) -> impl Iterator<Item = OsString> {
    arguments.map(|argument| match argument.to_str().and_then(|text| text.strip_prefix('-')) {
        Some(rest) if !(matches!(rest, "" | "h" | "V") || rest.starts_with(['-', 'o'])) => {
            format!(" -{rest}").into()
        }
        _ => argument,
    })
}

#[derive(Args)]
pub struct Digits {
    /// Refine each point to this many significant digits
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(Point::MAX_DIGITS)))]
    pub digits: Option<u32>,
}

/// The window and its pixels.
#[derive(Args)]
pub struct Framing {
    /// The part of the plane; or `fit`, for all of a polynomial curve's features [default: that of a pasted call, or -2,2,-2,2]
    #[arg(long, value_name = "X0,X1,Y0,Y1")]
    window: Option<String>,
    /// Pixels over the window [default: 1024]
    #[arg(long, value_name = "N|WxH", value_parser = size)]
    size: Option<[u32; 2]>,
}

impl Framing {
    /// `fit` gets the width and the height, and is called only for `--window fit`.
    pub fn view(
        &self,
        relations: &[Relation],
        is_equal: bool,
        fit: impl FnOnce(u32, u32) -> crate::Result<Window>,
    ) -> Outcome<View> {
        let [width, height] = self.size.unwrap_or([DEFAULT_SIDE; 2]);
        let window = match self.window.as_deref() {
            Some("fit") => fit(width, height)?,
            given => window(given, relations)?,
        };
        view(&window, self.size, is_equal)
    }

    /// `--window fit` follows the first relation.
    pub fn view_of(
        &self,
        relations: &[Relation],
        is_equal: bool,
        renderer: &Renderer,
        control: &Control,
    ) -> Outcome<View> {
        let view = self.view(relations, is_equal, |width, height| {
            renderer.install(|| {
                Analysis::with(&relations[0], control)?.fit_window(width, height, control)
            })
        })?;
        let is_rational = |side: &str| side == "fit" || side.parse::<Exact>().is_ok();
        let given = self.window.as_deref().or_else(|| relations.iter().find_map(Relation::window));
        if given.is_some_and(|sides| !sides.split(',').all(is_rational)) {
            console::note(format_args!("window: {}", view.window()));
        }
        Ok(view)
    }

    /// Each option, and whether it was given.
    pub fn given(&self) -> [(&str, bool); 2] {
        [("--window", self.window.is_some()), ("--size", self.size.is_some())]
    }

    /// Finds bad arguments before the long work. The final view has at most this one's size.
    pub fn check(&self) -> Outcome<View> {
        self.view(&[], false, |_, _| Ok(Window::default()))
    }
}

/// For equal units, a `size` that was given is kept and the window gives way. Otherwise the size does, as far as it can.
pub fn view(window: &Window, size: Option<[u32; 2]>, is_equal: bool) -> Outcome<View> {
    let [width, height] = size.unwrap_or([DEFAULT_SIDE; 2]);
    let view = View::new(window, width, height)?;
    if !is_equal {
        return Ok(view);
    } else if size.is_some() {
        return Ok(view.with_equal_units());
    }
    // Rounded up, so that it is the shorter side that is widened.
    let shape = window.aspect_ratio();
    let [width, height] = [shape, 1.0 / shape].map(|share| {
        ((f64::from(DEFAULT_SIDE) * share).ceil() as u32).clamp(LEAST_EQUAL_SIDE, DEFAULT_SIDE)
    });
    Ok(View::new(window, width, height)?.with_equal_units())
}

/// The window that was `given`, or else that of the first pasted call, or else the default.
pub fn window<W>(given: Option<&str>, relations: &[Relation]) -> Outcome<W>
where
    W: Default + std::str::FromStr<Err = crate::Error>,
{
    let place = if given.is_some() { "--window" } else { "the ranges of the call" };
    match given.or_else(|| relations.iter().find_map(Relation::window)) {
        Some(text) => text.parse().map_err(|error| Failure::from(error).within(place)),
        None => Ok(W::default()),
    }
}

pub fn whole_numbers(text: &str, separators: &[char]) -> Option<Vec<u32>> {
    text.split(separators).map(|part| part.trim().parse().ok()).collect()
}

pub fn size(text: &str) -> Result<[u32; 2], String> {
    match whole_numbers(text, &['x', 'X', '×']).as_deref() {
        Some(&[side]) => Ok([side, side]),
        Some(&[width, height]) => Ok([width, height]),
        _ => Err(format!("expected N or WxH, in whole pixels up to {}", crate::View::MAX_SIDE)),
    }
}

pub fn crop(text: &str) -> Result<[u32; 4], &'static str> {
    let numbers = whole_numbers(text, &[',']).and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or("expected X,Y,W,H in whole pixels")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, 0 or more")
}

/// How the work is run and reported.
#[derive(Args)]
pub struct Running {
    /// Worker threads [default: one a core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl Running {
    pub fn cpu_renderer(&self) -> Outcome<Renderer> {
        Ok(self.builder().backend(Backend::Cpu).build()?)
    }

    pub fn builder(&self) -> RendererBuilder {
        builder(self.threads)
    }
}

#[derive(Args)]
pub struct Effort {
    /// Search N times as deep, and N times as long before giving up, in pixels that may never be decided
    #[arg(long, value_name = "N", default_value_t = 1)]
    effort: usize,
}

impl Effort {
    pub fn applied_to(&self, builder: RendererBuilder) -> RendererBuilder {
        builder.effort(self.effort)
    }
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn builder(threads: Option<usize>) -> RendererBuilder {
    Renderer::builder().threads(threads.unwrap_or_else(cores))
}
