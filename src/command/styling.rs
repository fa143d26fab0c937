//! The options for how a figure looks.

use clap::Args;

use crate::{Color, Style};

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Figure")]
pub struct Styling {
    /// In pixels [default: 2]
    #[arg(long, value_name = "PIXELS")]
    line_width: Option<f64>,
    /// Colours to use in turn, as names or #rrggbb
    #[arg(long, value_name = "COLOR,...", value_delimiter = ',')]
    color: Vec<Color>,
    /// A line of text above the picture
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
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

impl Styling {
    pub fn style(&self, axes_by_default: bool) -> Style {
        let style = Style::new()
            .axes(self.axes || axes_by_default && !self.no_axes)
            .grid(self.grid)
            .transparent(self.transparent);
        let title = self.title.as_deref().unwrap_or_default();
        self.line_width.into_iter().fold(style.title(title), Style::line_width)
    }

    /// Each option, and whether it was given.
    pub fn given(&self) -> [(&str, bool); 7] {
        [
            ("--line-width", self.line_width.is_some()),
            ("--color", !self.color.is_empty()),
            ("--title", self.title.is_some()),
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
