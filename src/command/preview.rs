//! A drawing in the terminal, with a Braille dot for each pixel.

use std::io::{IsTerminal, stdout};

use crate::{Drawing, Pixel, View};

/// The most pixels that fit the terminal, in the proportions of `size`.
pub fn size([width, height]: [u32; 2]) -> [u32; 2] {
    let (columns, rows) =
        terminal_size::terminal_size().map_or((80, 28), |(columns, rows)| (columns.0, rows.0));
    let room =
        [2 * columns.saturating_sub(2).max(8) as u32, 4 * rows.saturating_sub(5).max(4) as u32]
            .map(f64::from);
    let scale = (room[0] / f64::from(width)).min(room[1] / f64::from(height)).min(1.0);
    [width, height].map(|side| ((f64::from(side) * scale) as u32).max(1))
}

/// The union of some drawings of one view. A character with an undecided pixel is red, or else `?`.
pub fn text(drawings: &[Drawing]) -> String {
    const DOTS: [(u32, u32); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
    let has_color = stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let character = |column: u32, row: u32| {
        let mask = |wanted: Pixel| {
            let is_set = |(x, y): &(u32, u32)| {
                drawings
                    .iter()
                    .any(|drawing| drawing.pixel(2 * column + x, 4 * row + y) == Some(wanted))
            };
            DOTS.iter().rfold(0, |mask, dot| mask << 1 | u32::from(is_set(dot)))
        };
        let (black, undecided) = (mask(Pixel::Black), mask(Pixel::Undecided));
        match char::from_u32(0x2800 + (black | undecided))
            .filter(|_| black | undecided != 0)
            .unwrap_or(' ')
        {
            dots if undecided & !black == 0 => dots.to_string(),
            dots if has_color => format!("\x1b[31m{dots}\x1b[0m"),
            _ => "?".into(),
        }
    };
    let (columns, rows) = (drawings[0].width().div_ceil(2), drawings[0].height().div_ceil(4));
    let rule = "─".repeat(columns as usize);
    let lines = (0..rows).map(|row| {
        format!("│{}│\n", String::from_iter((0..columns).map(|column| character(column, row))))
    });
    format!("┌{rule}┐\n{}└{rule}┘", String::from_iter(lines))
}

/// The line below it, such as `x from -2 to 2, y from 0 to 1`.
pub fn ranges(view: &View, names: [&str; 3]) -> String {
    let digits = view.digits().max(6);
    let [left, right, bottom, top] = view.window().sides().map(|side| side.to_decimal(digits));
    format!("{} from {left} to {right}, {} from {bottom} to {top}", names[0], names[1])
}
