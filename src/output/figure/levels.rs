//! The level sets of a value, and their colour scale.

use super::painter::{Block, HALF_DIGIT, INK, Painter, TICK};
use super::scene::rectangle;
use super::ticks::typeset;
use super::{Figure, font};
use crate::control::Control;
use crate::curve::{Plotter, Summary};
use crate::error::{Error, Result};
use crate::input::{Level, Relation};
use crate::output::Color;

/// In ems: the room between the view and the bar, the bar's width, and the least distance between its numbers.
const GAP: f64 = 1.0;
const THICKNESS: f64 = 1.0;
const NUMBER_SPACING: f64 = 1.3;

/// Each level's number and colour, from the lowest up. They get equal shares of the bar and of the colours, so that
/// 1, 10 and 100 are as easy to tell apart as 1, 2 and 3.
#[derive(Clone, Debug, Default)]
pub struct ColorBar(Vec<(String, Color)>);

impl Figure {
    /// [`Self::levels`], on the current threads.
    pub(crate) fn add_levels(
        &mut self,
        relation: &Relation,
        levels: &str,
        plotter: Plotter<'_>,
        control: &Control,
    ) -> Result<Summary> {
        if !self.color_bar.0.is_empty() {
            return Err(Error::invalid("a figure has one colour scale, so it takes levels once"));
        }
        let levels = Level::parse_all(levels)?;
        let curves = relation.level_sets(&levels, control)?;
        let (bar, mut summary) = (ColorBar::new(&levels), Summary::default());
        let described = self.equations.len();
        for (index, (curve, (_, color))) in curves.iter().zip(&bar.0).enumerate() {
            let control = control.for_part(index, curves.len());
            summary.add(&self.add_relation(curve, *color, plotter, &control)?);
        }
        // They all have the same text.
        self.equations.truncate(described + 1);
        self.color_bar = bar;
        Ok(summary)
    }
}

impl ColorBar {
    fn new(levels: &[Level]) -> Self {
        let numbers =
            |digits| Vec::from_iter(levels.iter().map(|l| typeset(l.near.clone(), digits)));
        let are_distinct = |numbers: &Vec<String>| numbers.windows(2).all(|two| two[0] != two[1]);
        let numbers = (6..20).map(numbers).find(are_distinct).unwrap_or_else(|| numbers(20));
        let color = |index: usize| Color::on_scale(index as f64 / (levels.len() - 1).max(1) as f64);
        Self(numbers.into_iter().enumerate().map(|(index, text)| (text, color(index))).collect())
    }

    /// From the view's side to the end of the numbers.
    fn width_without_label(&self, em: f64) -> f64 {
        let widest = self.0.iter().map(|(number, _)| font::width(number, em)).fold(0.0, f64::max);
        widest + (GAP + THICKNESS + 0.6) * em
    }

    /// The room that it needs to the right of the view.
    pub fn width(&self, label: &str, em: f64) -> f64 {
        match self.0.is_empty() {
            true => 0.0,
            false => self.width_without_label(em) + if label.is_empty() { 0.6 } else { 2.1 } * em,
        }
    }

    /// `side` is the view's right side.
    pub fn paint(&self, label: &str, side: f64, [top, bottom]: [f64; 2], painter: &mut Painter) {
        if self.0.is_empty() {
            return;
        }
        let (em, share) = (painter.em, (bottom - top) / self.0.len() as f64);
        let [left, right] = [GAP, GAP + THICKNESS].map(|ems| side + ems * em);
        // If not all numbers have room, those that are shown are counted from zero, or else from the lowest.
        let has_room = |stride: &usize| *stride as f64 * share >= NUMBER_SPACING * em;
        let stride = [1, 2, 5, 10, 20, 50, 100].into_iter().find(has_room).unwrap_or(self.0.len());
        let start = self.0.iter().position(|(number, _)| number == "0").unwrap_or(0);
        for (index, (number, color)) in self.0.iter().enumerate() {
            // Each block also lies under the next, so that no seam shows between them.
            let foot = bottom - index as f64 * share;
            painter.fill(rectangle([left, top.max(foot - 2.0 * share)], [right, foot]), *color);
            if index % stride == start % stride {
                let middle = foot - share / 2.0;
                painter.rule(vec![[right, middle], [right + TICK * em, middle]], INK);
                painter.number(number, [right + 0.6 * em, middle + HALF_DIGIT * em], 0.0);
            }
        }
        painter.rule(rectangle([left, top], [right, bottom]), INK);
        let at = [side + self.width_without_label(em) + 1.35 * em, top.midpoint(bottom)];
        painter.put_turned(&Block::of_text(label, em, bottom - top, 0.5), at);
    }
}
