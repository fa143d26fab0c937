//! Lays notation out as pieces of text and strokes. The lengths here are in ems of the size at hand.

use super::{Position, font};
use crate::input::Relation;
use crate::typeset::{self, Bracket, MOST_SHOWN, Notation};

/// The extent of a line of text.
const ASCENT: f64 = 0.76;
const DESCENT: f64 = 0.22;

/// The height of a minus sign, on which fractions and tall brackets are centred.
const AXIS: f64 = 0.31;

const STROKE: f64 = 0.07;

/// That of a bracket that is drawn as a stroke.
const TALL_WIDTH: f64 = 0.44;

/// Between a stroke and what it covers.
const CLEARANCE: f64 = 0.12;

/// The sizes of a script and of a fraction's parts. Nothing is smaller than `SMALLEST` of the whole formula's size.
const SCRIPT: f64 = 0.7;
const FRACTION: f64 = 0.88;
const SMALLEST: f64 = 0.55;

/// Positions are from the left end of the baseline.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub width: f64,
    pub ascent: f64,
    pub descent: f64,
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub enum Piece {
    /// `at` is the left end of its baseline.
    Text {
        text: String,
        at: Position,
        size: f64,
        is_slanted: bool,
    },
    Stroke {
        path: Vec<Position>,
        width: f64,
    },
}

impl Formula {
    /// As much of it as fits the width and the height of `room`. The values of its parameters are the first to be cut.
    pub fn of_relation(relation: &Relation, size: f64, room: [f64; 2]) -> Self {
        let fewer = |&most: &usize| (most > 1).then_some(most * 7 / 8);
        let shorter = std::iter::successors(Some(MOST_SHOWN), fewer);
        std::iter::once(relation.notation_with_settings(MOST_SHOWN))
            .chain(shorter.map(|most| relation.notation(most)))
            .map(|notation| Self::new(&notation, size))
            .find(|formula| formula.width <= room[0] && formula.height() <= room[1])
            .unwrap_or_else(|| Self::new(&Notation::ELLIPSIS, size))
    }

    pub fn of_name(name: &str, size: f64) -> Self {
        Self::new(&typeset::name(name), size)
    }

    fn new(notation: &Notation, size: f64) -> Self {
        Type { size, smallest: SMALLEST * size, spacing: 1.0 }.set(notation)
    }

    fn height(&self) -> f64 {
        self.ascent + self.descent
    }

    /// Adds `part`, with the left end of its baseline at `[x, y]`.
    fn place(&mut self, mut part: Self, [x, y]: Position) {
        self.width = self.width.max(x + part.width);
        self.ascent = self.ascent.max(part.ascent - y);
        self.descent = self.descent.max(part.descent + y);
        for piece in &mut part.pieces {
            let positions = match piece {
                Piece::Text { at, .. } => std::slice::from_mut(at),
                Piece::Stroke { path, .. } => path,
            };
            positions.iter_mut().for_each(|at| *at = [at[0] + x, at[1] + y]);
        }
        self.pieces.append(&mut part.pieces);
    }

    /// Adds `part` at the right end.
    fn then(mut self, part: Self) -> Self {
        self.place(part, [self.width, 0.0]);
        self
    }
}

/// The type in which a part is set.
#[derive(Clone, Copy)]
struct Type {
    size: f64,
    smallest: f64,
    /// The share of their usual spaces that operators get.
    spacing: f64,
}

impl Type {
    fn scaled(self, share: f64) -> Self {
        Self { size: (share * self.size).max(self.smallest), ..self }
    }

    fn of_script(self) -> Self {
        Self { spacing: 0.3, ..self.scaled(SCRIPT) }
    }

    fn set(self, notation: &Notation) -> Formula {
        match notation {
            Notation::Letter(letter) => self.text(&letter.to_string(), true),
            Notation::Word(text) | Notation::Number(text) => self.text(text, false),
            Notation::Operator(operator) => {
                let [before, after] = operator.spaces.map(|space| self.space(space * self.spacing));
                before.then(self.text(operator.text, false)).then(after)
            }
            Notation::Row(parts) => {
                parts.iter().fold(Formula::default(), |row, part| row.then(self.set(part)))
            }
            Notation::Fraction(parts) => self.fraction(parts),
            Notation::Scripts { base, below, above } => {
                self.scripts(base, below.as_deref(), above.as_deref())
            }
            Notation::Root { index, radicand } => self.root(*index, radicand),
            Notation::Bracketed(bracket, inner) => self.bracketed(*bracket, inner),
            Notation::Cases(rows) => self.cases(rows),
        }
    }

    fn space(self, width: f64) -> Formula {
        Formula { width: width * self.size, ..Formula::default() }
    }

    fn text(self, text: &str, is_slanted: bool) -> Formula {
        let size = self.size;
        let piece = Piece::Text { text: text.into(), at: [0.0; 2], size, is_slanted };
        Formula {
            width: font::width(text, size),
            ascent: ASCENT * size,
            descent: DESCENT * size,
            pieces: if text.is_empty() { Vec::new() } else { vec![piece] },
        }
    }

    /// `path` is not in ems.
    fn stroke(self, path: Vec<Position>) -> Formula {
        let width = STROKE * self.size;
        let reach = |measure: fn(&Position) -> f64| {
            path.iter().map(measure).fold(f64::NEG_INFINITY, f64::max) + width / 2.0
        };
        Formula {
            width: reach(|at| at[0]),
            ascent: reach(|at| -at[1]),
            descent: reach(|at| at[1]),
            pieces: vec![Piece::Stroke { path, width }],
        }
    }

    fn fraction(self, parts: &[Notation; 2]) -> Formula {
        let [above, below] = parts.each_ref().map(|part| self.scaled(FRACTION).set(part));
        let (margin, axis, gap) = (0.1 * self.size, -AXIS * self.size, CLEARANCE * self.size);
        let width = above.width.max(below.width) + 3.0 * margin;
        let mut fraction = self.stroke(vec![[margin, axis], [width - margin, axis]]);
        let top = [(width - above.width) / 2.0, axis - gap / 2.0 - above.descent];
        let bottom = [(width - below.width) / 2.0, axis + gap + below.ascent];
        fraction.place(above, top);
        fraction.place(below, bottom);
        Formula { width, ..fraction }
    }

    fn scripts(
        self,
        base: &Notation,
        below: Option<&Notation>,
        above: Option<&Notation>,
    ) -> Formula {
        let mut whole = self.set(base);
        let (x, ascent) = (whole.width, whole.ascent);
        if let Some(script) = below.map(|below| self.of_script().set(below)) {
            let least = if above.is_some() { 0.3 } else { 0.2 } * self.size;
            let drop = least.max(script.ascent - 0.4 * self.size);
            whole.place(script, [x, drop]);
        }
        if let Some(script) = above.map(|above| self.of_script().set(above)) {
            let rise = (ascent - 0.38 * self.size).max(script.descent + 0.22 * self.size);
            whole.place(script, [x + 0.04 * self.size, -rise]);
        }
        whole.then(self.space(0.03))
    }

    fn root(self, index: u32, radicand: &Notation) -> Formula {
        let (inner, em) = (self.set(radicand), self.size);
        let (top, bottom) = (-inner.ascent - CLEARANCE * em, inner.descent - 0.1 * em);
        let hook = bottom - (0.45 * (bottom - top)).min(0.7 * em);
        let mut root = Formula::default();
        if index != 2 {
            let index = Self { size: self.smallest, ..self }.text(&index.to_string(), false);
            root.place(index, [0.05 * em, hook - 0.12 * em]);
        }
        let left = (root.width - 0.35 * em).max(0.0);
        let path = vec![
            [left + 0.06 * em, hook + 0.06 * em],
            [left + 0.17 * em, hook],
            [left + 0.36 * em, bottom],
            [left + 0.62 * em, top],
            [left + 0.72 * em + inner.width, top],
        ];
        root.place(self.stroke(path), [0.0; 2]);
        root.place(inner, [left + 0.66 * em, 0.0]);
        root
    }

    fn bracketed(self, bracket: Bracket, inner: &Notation) -> Formula {
        let content = self.set(inner);
        let [open, close] = if inner.is_tall() {
            let outline = match bracket {
                Bracket::Round => Vec::from_iter(
                    (-8..=8).map(|k| f64::from(k) / 8.0).map(|y| [0.1 + 0.24 * y * y, y]),
                ),
                Bracket::Bars => vec![[0.22, -1.0], [0.22, 1.0]],
                Bracket::Floor => vec![[0.14, -1.0], [0.14, 1.0], [0.36, 1.0]],
                Bracket::Ceiling => vec![[0.36, -1.0], [0.14, -1.0], [0.14, 1.0]],
            };
            let mirrored = Vec::from_iter(outline.iter().map(|[x, y]| [TALL_WIDTH - x, *y]));
            [outline, mirrored].map(|outline| self.tall_bracket(&outline, &content))
        } else {
            bracket.symbols().map(|symbol| self.text(symbol, false))
        };
        open.then(content).then(close)
    }

    /// In `outline`, y goes from −1 at the top of `content` to 1 at its bottom.
    fn tall_bracket(self, outline: &[Position], content: &Formula) -> Formula {
        let (middle, half) = ((content.descent - content.ascent) / 2.0, content.height() / 2.0);
        let path = outline.iter().map(|[x, y]| [x * self.size, middle + y * half]).collect();
        Formula { width: TALL_WIDTH * self.size, ..self.stroke(path) }
    }

    fn cases(self, rows: &[[Notation; 2]]) -> Formula {
        let rows = Vec::from_iter(rows.iter().map(|row| row.each_ref().map(|cell| self.set(cell))));
        let column = rows.iter().map(|row| row[0].width).fold(0.0, f64::max) + 0.8 * self.size;
        let mut table = Formula::default();
        for [mut row, condition] in rows {
            row.place(condition, [column, 0.0]);
            let gap = if table.pieces.is_empty() { 0.0 } else { 0.2 * self.size };
            let baseline = table.descent + gap + row.ascent;
            table.place(row, [0.0, baseline]);
        }
        let (mut centred, rise) = (Formula::default(), table.descent / 2.0 + AXIS * self.size);
        centred.place(table, [0.1 * self.size, -rise]);
        let upper = [[0.38, -1.0], [0.27, -0.96], [0.22, -0.85], [0.22, -0.15], [0.18, -0.05]];
        let lower = upper.iter().rev().map(|[x, y]| [*x, -y]);
        let brace = Vec::from_iter(upper.into_iter().chain([[0.07, 0.0]]).chain(lower));
        self.tall_bracket(&brace, &centred).then(centred)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(text: &str, room: [f64; 2]) -> Formula {
        Formula::of_relation(&text.parse().unwrap(), 20.0, room)
    }

    /// Each text, with its left, top, right and bottom. Letters are at least half an em high.
    fn boxes(formula: &Formula) -> Vec<(&str, [f64; 4])> {
        let texts = formula.pieces.iter().filter_map(|piece| match piece {
            &Piece::Text { ref text, at: [x, y], size, .. } => {
                Some((&**text, [x, y - size / 2.0, x + font::width(text, size), y]))
            }
            Piece::Stroke { .. } => None,
        });
        texts.collect()
    }

    #[test]
    fn texts_lie_apart_and_inside_the_extent() {
        for text in [
            "y = (x/2)^(1/x^2) + J_0(x)^2 + 2^3^x",
            "abs(x/y/(x + 1)) < cbrt(floor(1/x)) + sqrt(sqrt(x))",
            "y = if(x < 1/2, 1/x, x^2)",
        ] {
            let formula = set(text, [f64::INFINITY; 2]);
            let boxes = boxes(&formula);
            for (index, (name, a)) in boxes.iter().enumerate() {
                assert!(a[0] >= 0.0 && a[2] <= formula.width + 1e-9, "{name} in {text}");
                assert!(a[1] >= -formula.ascent && a[3] <= formula.descent, "{name} in {text}");
                for (other, b) in &boxes[..index] {
                    let overlap = |k: usize| a[k + 2].min(b[k + 2]) - a[k].max(b[k]);
                    assert!(overlap(0).min(overlap(1)) < 1e-9, "{name} and {other} in {text}");
                }
            }
        }
    }

    #[test]
    fn a_fraction_has_its_bar_between_its_parts() {
        let formula = set("x/y", [f64::INFINITY; 2]);
        let [("x", above), ("y", below), ..] = boxes(&formula)[..] else { panic!("{formula:?}") };
        let Piece::Stroke { path, .. } = &formula.pieces[0] else { panic!("{formula:?}") };
        assert!(above[3] < path[0][1] && path[0][1] < below[1]);
        assert!(path[0][0] < above[0] && above[2] < path[1][0]);
    }

    #[test]
    fn a_long_formula_is_cut_to_its_room() {
        let sum = Vec::from_iter((2..200).map(|k| format!("{k} x^{k}"))).join(" + ");
        let formula = set(&format!("{sum} = y"), [400.0, 40.0]);
        assert!((250.0..=400.0).contains(&formula.width));
        assert!(String::from_iter(boxes(&formula).iter().map(|text| text.0)).ends_with("+…=y"));
        assert!(set(&format!("y = x{}", "/y".repeat(30)), [400.0, 80.0]).height() <= 80.0);
    }
}
