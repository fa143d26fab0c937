//! Interval arithmetic for any function, with its domain and continuity.
//!
//! Ends are doubles, or MPFR bigfloats for deep zoom. A range may have a gap, so that a pole or a
//! jump is not taken for a zero.

mod arithmetic;
mod bigfloat;
mod bound;
mod constant;
#[cfg_attr(
    any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")),
    path = "directed_inari.rs"
)]
mod directed;
#[cfg(test)]
mod directed_tests;
mod double;
pub(super) mod elementary;
mod range;
mod trigonometry;

pub use arithmetic::{greater, lesser};
pub use bound::Bound;
pub use constant::Constant;
pub use range::{Range, Regularity};
pub use trigonometry::waves;

/// The reals from `low` to `high`. `low` is never +∞, and `high` never −∞.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval<B> {
    pub low: B,
    pub high: B,
}

#[cfg(test)]
mod tests;
