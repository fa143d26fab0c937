//! The systems and the files whose text can be read.

/// How text is to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Decide from the text. What the systems read differently is refused, unless the text shows its own.
    #[default]
    Auto,
    /// An expression as typed, where `x^(1/3)` is the real root.
    Plain,
    /// LaTeX mathematics.
    Latex,
    /// Singular, where `4x3` is 4·x³, and `2x^2` is (2·x)².
    Singular,
    /// An msolve file with one polynomial.
    Msolve,
    /// CGAL's `P[…]`, whose outer index is the power of y.
    Cgal,
    /// Coefficients: row i and column j multiply xⁱ·yʲ.
    Table,
    /// SymPy. As in the four systems below, `x^(1/3)` is real only for x ≥ 0.
    Sympy,
    /// Sage.
    Sage,
    /// Maple, where `arccot` has values between 0 and π.
    Maple,
    /// Mathematica, where `2E-1` is 2·e − 1.
    Mathematica,
    /// MATLAB and Octave, where `a^b^c` is (aᵇ)ᶜ.
    Matlab,
}
