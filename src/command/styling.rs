//! The options for how a figure looks.

use clap::{Args, ValueEnum};

use crate::command::failure::{Failure, Outcome};
use crate::{Color, Style};

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Figure")]
pub struct Styling {
    /// In pixels [default: 2, and more in a picture over 1024 pixels]
    #[arg(long, value_name = "PIXELS")]
    line_width: Option<f64>,
    /// Colours to use in turn, as names or #rrggbb
    #[arg(long, value_name = "COLOR,...", value_delimiter = ',')]
    color: Vec<Color>,
    /// A line of text above the picture
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// A line of text below the picture [default: with axes, the variable's name]
    #[arg(long, value_name = "TEXT")]
    x_label: Option<String>,
    /// The same, to its left
    #[arg(long, value_name = "TEXT")]
    y_label: Option<String>,
    /// Make these axes logarithmic; the window must be positive on them
    #[arg(long, value_enum, value_name = "AXES")]
    log: Option<LogAxes>,
    /// Make a unit as long on both axes: the picture takes the window's shape, or with --size the window is widened
    #[arg(long, conflicts_with = "log")]
    pub equal: bool,
    /// Draw axes and a frame with ticks, as `plot` does by default
    #[arg(long, overrides_with = "no_axes")]
    axes: bool,
    /// Leave them out
    #[arg(long)]
    no_axes: bool,
    /// Draw a line at each tick
    #[arg(long)]
    grid: bool,
    /// Leave the background transparent
    #[arg(long)]
    transparent: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum LogAxes {
    X,
    Y,
    #[value(alias = "yx")]
    Xy,
}

impl Styling {
    pub fn style(&self, axes_by_default: bool) -> Style {
        let is_log = |axis: LogAxes| self.log == Some(axis) || self.log == Some(LogAxes::Xy);
        let style = Style::new()
            .axes(self.axes || axes_by_default && !self.no_axes)
            .grid(self.grid)
            .transparent(self.transparent)
            .log(is_log(LogAxes::X), is_log(LogAxes::Y));
        let style = self.title.iter().fold(style, Style::title);
        let style = self.x_label.iter().fold(style, Style::x_label);
        let style = self.y_label.iter().fold(style, Style::y_label);
        self.line_width.into_iter().fold(style, Style::line_width)
    }

    pub fn is_log(&self) -> bool {
        self.log.is_some()
    }

    /// For work that cannot honour `--log`. `what` names it.
    pub fn refuse_log(&self, what: &str) -> Outcome {
        match self.log {
            None => Ok(()),
            Some(_) => Err(Failure::bad_input(format!(
                "--log does not go with {what}; it is for whole figures from `plot` and `intersect`"
            ))),
        }
    }

    /// Each option that may go unused, and whether it was given.
    pub fn given(&self) -> [(&str, bool); 10] {
        [
            ("--line-width", self.line_width.is_some()),
            ("--color", !self.color.is_empty()),
            ("--title", self.title.is_some()),
            ("--x-label", self.x_label.is_some()),
            ("--y-label", self.y_label.is_some()),
            ("--equal", self.equal),
            ("--axes", self.axes),
            ("--no-axes", self.no_axes),
            ("--grid", self.grid),
            ("--transparent", self.transparent),
        ]
    }

    pub fn color(&self, index: usize) -> Color {
        in_turn(&self.color, index)
    }
}

/// From the colours that were `given`, or else from the usual ones.
pub fn in_turn(given: &[Color], index: usize) -> Color {
    index.checked_rem(given.len()).map_or(Color::nth(index), |index| given[index])
}
