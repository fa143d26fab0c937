//! The names of the special functions, in SymPy, SciPy, Sage, Maple, Mathematica and MATLAB.

use crate::expression::Binary;
use crate::number::Family;

/// What a name stands for. `parser/special.rs` settles what depends on the system or on the arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Name {
    Plain(Family),
    Slope(Family),
    /// Γ(x), or Γ(a, x).
    Gamma,
    /// Γ(x). With two arguments it may be either incomplete function, and Maple has another use for it.
    SmallGamma,
    Factorial,
    /// ln|Γ(x)|, except in MATLAB.
    LogAbsGamma,
    /// ψ(x), or with the order first.
    Polygamma,
    Trigamma,
    UpperGamma,
    LowerGamma,
    /// `gammaincc`.
    RegularUpperGamma,
    /// `gammainc`.
    RegularLowerGamma,
    Erfc,
    InverseErfc,
    /// With the order first.
    Bessel(Family),
    BesselOfOrder(Family, i8),
    /// Jₙ(x).
    SubscriptedBessel,
    /// MATLAB's `airy`.
    Airy,
    /// E₁(x), or with the order first.
    ExponentialIntegral,
    LogIntegral,
    /// `Li`.
    CapitalLogIntegral,
    /// Of m, or in Maple of k.
    CapitalElliptic(Family),
    LambertW,
    /// With the branch first.
    ProductLog,
    Sinc,
    OfWholeNumbers(Binary),
    /// With the reason.
    Refused(&'static str),
}

const SEVERAL_VALUES: &str = "this function returns several values; name the one that is meant, \
    such as fresnels(x), Si(x), Shi(x), airyai(x) or elliptic_k(x)";

/// Names that mean something else, or nothing, in another case.
fn by_exact_spelling(word: &str) -> Option<Name> {
    use Family::*;
    use Name::{Plain, Refused};
    Some(match word {
        "gamma" => Name::SmallGamma,
        "Gamma" | "GAMMA" | "Γ" => Name::Gamma,
        "ζ" => Plain(Zeta),
        "ψ" => Name::Polygamma,
        "Ai" => Plain(AiryAi),
        "Bi" => Plain(AiryBi),
        "Ei" | "ei" => Plain(Ei),
        "E1" => Name::ExponentialIntegral,
        "li" => Name::LogIntegral,
        "Li" => Name::CapitalLogIntegral,
        "Si" => Plain(Si),
        "si" => Refused("ambiguous: si(x) may be Si(x) or Si(x) - pi/2; write one of those"),
        "Ci" | "ci" => Plain(Ci),
        "Shi" | "shi" => Plain(Shi),
        "Chi" => Plain(Chi),
        "EllipticK" => Name::CapitalElliptic(EllipticK),
        "EllipticE" => Name::CapitalElliptic(EllipticE),
        "jv" => Name::Bessel(BesselJ),
        "yv" => Name::Bessel(BesselY),
        "iv" => Name::Bessel(BesselI),
        "kv" | "kn" => Name::Bessel(BesselK),
        "jn" | "yn" => Refused(
            "ambiguous: this is a Bessel function in SciPy, and a spherical one in SymPy; write besselj or bessely",
        ),
        "j0" => Name::BesselOfOrder(BesselJ, 0),
        "j1" => Name::BesselOfOrder(BesselJ, 1),
        "i0" => Name::BesselOfOrder(BesselI, 0),
        "i1" => Name::BesselOfOrder(BesselI, 1),
        "k0" => Name::BesselOfOrder(BesselK, 0),
        "k1" => Name::BesselOfOrder(BesselK, 1),
        "y0" => Name::BesselOfOrder(BesselY, 0),
        "y1" => Name::BesselOfOrder(BesselY, 1),
        "gammainc" => Name::RegularLowerGamma,
        "gamma_inc" => Name::UpperGamma,
        "lambert_w" => Name::ProductLog,
        _ => return None,
    })
}

/// `word` is in lower case, and has no underscores.
fn by_letters(word: &str) -> Option<Name> {
    use Family::*;
    use Name::{Bessel, Plain, Slope};
    Some(match word {
        "rgamma" => Plain(ReciprocalGamma),
        "factorial" => Name::Factorial,
        "loggamma" | "lngamma" => Plain(LogGamma),
        "gammaln" | "lgamma" => Name::LogAbsGamma,
        "digamma" => Slope(LogGamma),
        "psi" | "polygamma" => Name::Polygamma,
        "trigamma" => Name::Trigamma,
        "uppergamma" | "igamma" => Name::UpperGamma,
        "lowergamma" => Name::LowerGamma,
        "gammaincc" | "gammaregularized" => Name::RegularUpperGamma,
        "zeta" => Plain(Zeta),
        "erf" => Plain(Erf),
        "erfc" => Name::Erfc,
        "erfi" => Plain(Erfi),
        "erfinv" | "inverseerf" => Plain(InverseErf),
        "erfcinv" | "inverseerfc" => Name::InverseErfc,
        "besselj" => Bessel(BesselJ),
        "bessely" => Bessel(BesselY),
        "besseli" => Bessel(BesselI),
        "besselk" => Bessel(BesselK),
        "airy" => Name::Airy,
        "airyai" => Plain(AiryAi),
        "airybi" => Plain(AiryBi),
        "airyaiprime" => Slope(AiryAi),
        "airybiprime" => Slope(AiryBi),
        "expi" | "expintegralei" => Plain(Ei),
        "exp1" | "expint" | "expn" | "expintegrale" => Name::ExponentialIntegral,
        "logint" | "logintegral" => Name::LogIntegral,
        "sinint" | "sinintegral" => Plain(Si),
        "cosint" | "cosintegral" => Plain(Ci),
        "sinhint" | "sinhintegral" => Plain(Shi),
        "coshint" | "coshintegral" => Plain(Chi),
        "fresnels" | "fresnelsin" => Plain(FresnelS),
        "fresnelc" | "fresnelcos" => Plain(FresnelC),
        "elliptick" | "elliptickc" | "ellipk" => Plain(EllipticK),
        "elliptice" | "ellipticec" | "ellipe" => Plain(EllipticE),
        "lambertw" => Name::LambertW,
        "productlog" => Name::ProductLog,
        "sinc" => Name::Sinc,
        "gcd" | "igcd" => Name::OfWholeNumbers(Binary::Gcd),
        "lcm" | "ilcm" => Name::OfWholeNumbers(Binary::Lcm),
        "fresnel" | "sici" | "shichi" | "ellipke" => Name::Refused(SEVERAL_VALUES),
        _ => return None,
    })
}

/// The special function that `word` names, whatever else it may mean.
pub fn spelled(word: &str) -> Option<Name> {
    let plain = || word.replace('_', "").to_lowercase();
    by_exact_spelling(word).or_else(|| by_letters(&plain()).filter(|_| !word.ends_with('_')))
}
