//! The mode of floating point that the proofs need.

use std::hint::black_box;

use crate::error::{Error, Result};

/// Fails unless this thread rounds to nearest and keeps subnormals, as every error bound assumes.
///
/// Rust never changes either, but foreign code in the process can: a library that is linked with `-ffast-math` may do
/// so as it loads. A renderer checks this before it starts [threads](crate::RendererBuilder::threads), which inherit
/// the mode.
pub fn check_floating_point() -> Result<()> {
    let one_plus = |ulps: f64| black_box(1.0) + black_box(ulps * f64::EPSILON);
    if one_plus(0.25) != 1.0 || one_plus(0.75) != 1.0 + f64::EPSILON {
        return Err(Error::invalid(
            "this thread does not round to nearest, which the proofs need; call fesetround(FE_TONEAREST)",
        ));
    }
    let twice_the_least = black_box(f64::from_bits(1)) * black_box(2.0);
    if black_box(twice_the_least).to_bits() != 2 {
        return Err(Error::invalid(
            "this thread flushes subnormals to zero, and the proofs need them; \
            load nothing that is linked with -ffast-math, or call fesetenv(FE_DFL_ENV)",
        ));
    }
    Ok(())
}
