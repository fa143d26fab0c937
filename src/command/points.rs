//! Points as text, and which of them JSON can hold.

use crate::Point;
use crate::command::failure::{Failure, Outcome};

/// Each coordinate to `digits` significant digits, or else as its nearest double.
pub fn text(point: &Point, digits: Option<u32>) -> [String; 2] {
    let [x, y] = point.centre();
    let shortest = |double: f64, exact: crate::Exact| match digits {
        None if double.is_normal() => format!("{double:?}"),
        _ => exact.to_decimal(digits.unwrap_or(17)),
    };
    [shortest(point.x(), x), shortest(point.y(), y)]
}

/// JSON has no infinity, so a point beyond the doubles can be given only in decimals.
pub fn check_json<'a>(mut points: impl Iterator<Item = &'a Point>, digits: Option<u32>) -> Outcome {
    if digits.is_some() || points.all(|point| point.x().is_finite() && point.y().is_finite()) {
        return Ok(());
    }
    Err(Failure::bad_input(
        "a point is beyond 1.8e308, and the JSON's x and y are doubles; add --digits N to get it as `decimal`",
    ))
}
