//! `ZEROSET_TEST_MULTIPLIER` multiplies the length of every seeded random test. The unit tests use this file too.

use std::num::NonZeroU16;
use std::ops::Mul;
use std::sync::LazyLock;

static MULTIPLIER: LazyLock<u16> = LazyLock::new(|| {
    let Some(text) = std::env::var_os("ZEROSET_TEST_MULTIPLIER") else { return 1 };
    let number = text.to_str().and_then(|text| text.parse::<NonZeroU16>().ok());
    number.expect("ZEROSET_TEST_MULTIPLIER is a whole number from 1 to 65535").get()
});

/// A number of rounds or of seeds, or a bound on how often something happens in them.
pub fn multiplied<T: From<u16> + Mul<Output = T>>(count: T) -> T {
    count * T::from(*MULTIPLIER)
}

/// `rounds` again and again, for a test whose sizes depend on the round. Its generator goes on, so the cases are new.
pub fn repeated<I: IntoIterator + Clone>(rounds: I) -> impl Iterator<Item = I::Item> {
    std::iter::repeat_n(rounds, multiplied(1)).flatten()
}
