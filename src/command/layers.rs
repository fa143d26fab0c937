//! What `zeroset plot` puts in a figure: relations with a legend, or levels with a colour scale.

use clap::{Args, ValueEnum};

use crate::command::console;
use crate::command::failure::{Failure, Outcome};
use crate::command::styling::Styling;
use crate::{Control, Figure, Legend, Relation, Renderer, Summary, View};

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Figure")]
pub struct Layers {
    /// Draw f = A, f = B, ... with a colour scale; the source is f, or an equation whose left side minus its right is f
    #[arg(long, value_name = "A,B,...", conflicts_with_all = ["color", "legend"])]
    levels: Option<String>,
    /// Name a relation in the legend, or the colour scale; may be repeated [default: the formula, if there are several]
    #[arg(long, value_name = "TEXT")]
    label: Vec<String>,
    /// Where the legend goes [default: auto, where it hides the least]
    #[arg(long, value_enum, value_name = "PLACE")]
    legend: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Place {
    Auto,
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight,
    Outside,
    None,
}

impl Layers {
    /// Finds bad arguments before the long work, for this many sources.
    pub fn check(&self, sources: usize) -> Outcome {
        if self.levels.is_some() && sources > 1 {
            return Err(Failure::bad_input(format!("--levels takes one source; got {sources}")));
        }
        console::warn_unused(&[("--label", self.label.len() > sources)], "past the last relation");
        Ok(())
    }

    pub fn figure(
        &self,
        relations: &[Relation],
        view: &View,
        styling: &Styling,
        renderer: &Renderer,
        control: &Control,
    ) -> Outcome<(Figure, Summary)> {
        let style = styling.style(true);
        if let Some(levels) = &self.levels {
            let label = self.label.first().map_or("", |label| label.trim());
            let mut figure = Figure::new(view, style.level_label(label))?;
            let drawn = figure.levels(&relations[0], levels.trim(), renderer, control);
            return Ok((figure, drawn.map_err(|error| Failure::from(error).within("--levels"))?));
        }
        let mut figure = Figure::new(view, style.legend(self.place()))?;
        let mut all = Summary::default();
        for (index, relation) in relations.iter().enumerate() {
            let color = styling.color(index);
            all.add(&figure.relation(relation, color, renderer, control)?);
            if let Some(label) = self.label.get(index) {
                figure.label(label, color);
            } else if relations.len() > 1 || self.legend.is_some() {
                figure.label_with_formula(relation, color);
            }
        }
        Ok((figure, all))
    }

    fn place(&self) -> Legend {
        match self.legend.unwrap_or(Place::Auto) {
            Place::Auto => Legend::Auto,
            Place::TopLeft => Legend::TopLeft,
            Place::TopRight => Legend::TopRight,
            Place::BottomLeft => Legend::BottomLeft,
            Place::BottomRight => Legend::BottomRight,
            Place::Outside => Legend::Outside,
            Place::None => Legend::Hidden,
        }
    }
}
