//! Relations, from text or from coefficients.

use std::ffi::c_int;
use std::mem::MaybeUninit;

use zeroset::{Basis, Expr, Reader, Relation};

use crate::boundary::{create, free};
use crate::pointers::{ZerosetText, array};
use crate::renderer::{ZerosetControl, control_of};
use crate::status::{Failure, ZerosetStatus};

/// A basis: the index i stands for the power x^i.
pub const ZEROSET_BASIS_MONOMIAL: c_int = 0;
/// A basis: the index i stands for the Chebyshev polynomial T_i(x).
pub const ZEROSET_BASIS_CHEBYSHEV: c_int = 1;

/// Equations and inequalities in x and y, or in x, y and z.
pub struct ZerosetRelation(pub(crate) Relation);

/// A name that a relation's text may use.
#[repr(C)]
pub struct ZerosetParameter {
    /// Such as "a".
    name: ZerosetText,
    /// Such as "1/3" or "sqrt(2)". It may use earlier parameters.
    value: ZerosetText,
}

/// Reads a relation such as "y^2 = x^3 - x + a", or an expression that is to equal zero. Its numbers are exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zeroset_relation_parse(
    text: ZerosetText,
    parameters: *const ZerosetParameter,
    parameter_count: usize,
    control: Option<&ZerosetControl>,
    relation: Option<&mut MaybeUninit<*mut ZerosetRelation>>,
) -> ZerosetStatus {
    create(relation, "relation", || {
        // SAFETY: by the header, the array has this many items.
        let parameters = unsafe { array(parameters, parameter_count, "parameters") }?;
        let mut reader = Reader::new().control(&control_of(control));
        for ZerosetParameter { name, value } in parameters {
            reader = reader.parameter(name.read("name")?, value.read("value")?)?;
        }
        Ok(ZerosetRelation(reader.parse(text.read("text")?)?))
    })
}

/// Makes the equation p = 0 from the coefficients of p in a ZEROSET_BASIS, each at its exact binary value.
///
/// They lie as in `double c[x_count][y_count][z_count]`, where c[i][j][k] multiplies x^i y^j z^k. For a curve,
/// `z_count` is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zeroset_relation_from_coefficients(
    basis: c_int,
    coefficients: *const f64,
    x_count: usize,
    y_count: usize,
    z_count: usize,
    relation: Option<&mut MaybeUninit<*mut ZerosetRelation>>,
) -> ZerosetStatus {
    create(relation, "relation", || {
        let basis = match basis {
            ZEROSET_BASIS_MONOMIAL => Basis::Monomial,
            ZEROSET_BASIS_CHEBYSHEV => Basis::Chebyshev,
            other => return Err(Failure::invalid(format!("there is no basis {other}"))),
        };
        let count = x_count.saturating_mul(y_count).saturating_mul(z_count);
        // SAFETY: by the header, the array has this many items.
        let coefficients = unsafe { array(coefficients, count, "coefficients") }?;
        let shape: &[usize] =
            if z_count == 1 { &[x_count, y_count] } else { &[x_count, y_count, z_count] };
        let polynomial = Expr::polynomial(basis, shape, coefficients.iter().copied())?;
        Ok(ZerosetRelation(Relation::try_from(polynomial)?))
    })
}

/// Frees a relation.
#[unsafe(no_mangle)]
pub extern "C" fn zeroset_relation_free(relation: Option<Box<ZerosetRelation>>) {
    free(relation);
}
