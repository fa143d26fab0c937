//! The settings of a figure.

/// How a [`Figure`](crate::Figure) looks. The default has lines on white, and nothing around them.
///
/// A figure whose longer side is over 1,024 pixels is that of 1,024 pixels, enlarged: with its lines, marks and text.
#[derive(Clone, Debug)]
#[must_use]
pub struct Style {
    /// In pixels. Unless it was given, the figure enlarges it.
    pub(super) line_width: f64,
    pub(super) is_line_width_given: bool,
    pub(super) axes: bool,
    pub(super) grid: bool,
    pub(super) transparent: bool,
    pub(super) title: String,
    pub(super) axis_labels: [Option<String>; 2],
    pub(super) level_label: String,
    pub(super) is_log: [bool; 2],
    pub(super) legend: Legend,
}

/// Where a figure's legend goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Legend {
    /// In the corner, or at the middle of the side, where it hides the least.
    #[default]
    Auto,
    /// In this corner of the view.
    TopLeft,
    /// In this corner of the view.
    TopRight,
    /// In this corner of the view.
    BottomLeft,
    /// In this corner of the view.
    BottomRight,
    /// To the right of the view, which shrinks to make room.
    Outside,
    /// Nowhere.
    Hidden,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            line_width: 2.0,
            is_line_width_given: false,
            axes: false,
            grid: false,
            transparent: false,
            title: String::new(),
            axis_labels: [None, None],
            level_label: String::new(),
            is_log: [false; 2],
            legend: Legend::Auto,
        }
    }
}

impl Style {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// In pixels at any size, from 0.1 to 100. The default is 2, and grows with a large figure.
    pub fn line_width(self, line_width: f64) -> Self {
        Self { line_width, is_line_width_given: true, ..self }
    }

    /// Axes and a frame with ticks. The view shrinks to make room, and keeps its proportions.
    pub fn axes(self, axes: bool) -> Self {
        Self { axes, ..self }
    }

    /// A line across the view at each tick.
    pub fn grid(self, grid: bool) -> Self {
        Self { grid, ..self }
    }

    /// No background.
    pub fn transparent(self, transparent: bool) -> Self {
        Self { transparent, ..self }
    }

    /// One line of text above the view.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// One line of text below the view. With axes, the default is the name that the first relation has for x.
    pub fn x_label(mut self, label: impl Into<String>) -> Self {
        self.axis_labels[0] = Some(label.into());
        self
    }

    /// The same for y, to the left of the view.
    pub fn y_label(mut self, label: impl Into<String>) -> Self {
        self.axis_labels[1] = Some(label.into());
        self
    }

    /// One line of text along the colour scale of [`Figure::levels`](crate::Figure::levels).
    pub fn level_label(self, label: impl Into<String>) -> Self {
        Self { level_label: label.into(), ..self }
    }

    /// Which axes are logarithmic. The window must be positive on those. It is still given in the plane's own
    /// coordinates, as are relations, marks and polylines.
    pub fn log(self, x: bool, y: bool) -> Self {
        Self { is_log: [x, y], ..self }
    }

    /// Where the legend goes, if there are labels.
    pub fn legend(self, legend: Legend) -> Self {
        Self { legend, ..self }
    }
}
