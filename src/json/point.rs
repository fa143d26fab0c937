//! The fields that every kind of point starts with.

use serde::Serialize;

use crate::Exact;

#[derive(Clone, Debug, Serialize)]
pub struct Point {
    x: f64,
    y: f64,
    #[serde(rename = "box")]
    sides: [String; 4],
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<[String; 2]>,
}

impl Point {
    pub fn new(point: &crate::Point, digits: Option<u32>) -> Self {
        Self {
            x: point.x(),
            y: point.y(),
            sides: texts(&point.isolating_box()),
            decimal: digits.map(|digits| point.centre().map(|exact| exact.to_decimal(digits))),
        }
    }
}

pub fn texts<const N: usize>(numbers: &[Exact; N]) -> [String; N] {
    numbers.each_ref().map(Exact::to_string)
}
