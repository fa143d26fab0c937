//! The common functions as methods.

use super::Expr;

macro_rules! of_one {
    ($($name:ident: $doc:literal,)*) => {$(
        #[doc = $doc]
        pub fn $name(&self) -> Self {
            Self::called(stringify!($name), [self.clone()])
        }
    )*};
}

macro_rules! of_two {
    ($($name:ident: $doc:literal,)*) => {$(
        #[doc = $doc]
        pub fn $name(&self, other: impl Into<Self>) -> Self {
            Self::called(stringify!($name), [self.clone(), other.into()])
        }
    )*};
}

/// The common functions. [`Self::call`] has all the others.
impl Expr {
    of_one! {
        abs: "The absolute value.",
        floor: "The greatest whole number that is not above it.",
        sqrt: "The square root.",
        exp: "e to this power.",
        ln: "The natural logarithm.",
        sin: "The sine, of radians.",
        cos: "The cosine, of radians.",
        tan: "The tangent, of radians.",
        asin: "The inverse sine, from −π/2 to π/2.",
        acos: "The inverse cosine, from 0 to π.",
        atan: "The inverse tangent, between −π/2 and π/2.",
    }

    of_two! {
        min: "The lesser of the two.",
        max: "The greater of the two.",
    }
}
