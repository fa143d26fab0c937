//! Colours for figures.

use std::str::FromStr;

use crate::error::{Error, Result};

/// An sRGB colour with opacity. As text it is `#rrggbb`, `#rrggbbaa`, `#rgb`, or a plain name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color([u8; 4]);

const NAMES: [(&str, u32); 10] = [
    ("blue", 0x1f6fb4),
    ("orange", 0xe8820c),
    ("green", 0x239a4b),
    ("purple", 0x8e54c4),
    ("teal", 0x12a5b5),
    ("brown", 0x8c5a3c),
    ("pink", 0xd95fae),
    ("olive", 0x9a9a18),
    ("black", 0x000000),
    ("gray", 0x808080),
];

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::hex(0x000000);
    /// Opaque white.
    pub const WHITE: Self = Self::hex(0xffffff);
    pub(crate) const RED: Self = Self::hex(0xff0000);

    /// An alpha of 255 is opaque.
    pub const fn new(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self([red, green, blue, alpha])
    }

    pub(crate) const fn hex(rgb: u32) -> Self {
        Self((rgb << 8 | 0xff).to_be_bytes())
    }

    /// From a cycle of eight that are easy to tell apart. None is red, which means undecided.
    pub fn nth(index: usize) -> Self {
        Self::hex(NAMES[index % 8].1)
    }

    /// From dark violet at 0 to a yellowish green at 1. That is viridis, without the end that is too pale for a line.
    pub(crate) fn on_scale(share: f64) -> Self {
        let [red, green, blue] = colorous::VIRIDIS.eval_continuous(0.92 * share).into_array();
        Self::new(red, green, blue, 255)
    }

    pub(crate) fn faded(mut self, opacity: f64) -> Self {
        self.0[3] = (f64::from(self.0[3]) * opacity).round() as u8;
        self
    }

    /// Red, green, blue and alpha.
    pub fn rgba(self) -> [u8; 4] {
        self.0
    }
}

impl FromStr for Color {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let named = NAMES
            .iter()
            .chain(&[("red", 0xc4302b), ("white", 0xffffff)])
            .find(|(name, _)| text.eq_ignore_ascii_case(name));
        let digits: Option<Vec<u8>> = text
            .trim_start_matches('#')
            .chars()
            .map(|c| c.to_digit(16).map(|digit| digit as u8))
            .collect();
        let channel = |pair: &[u8]| 16 * pair[0] + pair[1];
        match (named, digits.as_deref()) {
            (Some((_, rgb)), _) => Ok(Self::hex(*rgb)),
            (_, Some(&[red, green, blue])) => Ok(Self::new(17 * red, 17 * green, 17 * blue, 255)),
            (_, Some(digits)) if matches!(digits.len(), 6 | 8) => {
                Ok(Self(std::array::from_fn(|k| digits.get(2 * k..2 * k + 2).map_or(255, channel))))
            }
            _ => {
                let names = NAMES.map(|(name, _)| name).join(", ");
                Err(Error::invalid(format!(
                    "unknown colour `{text}`; use #rrggbb, {names}, red or white"
                )))
            }
        }
    }
}
