//! Rust's operators, for values and conditions that are owned or borrowed.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::term::{Operation, Operator, Term};
use super::{Condition, Expr};

macro_rules! binary {
    ($type:ident, $trait:ident, $method:ident, $operator:ident $(, $number:ty)*) => {
        impl<T: Into<$type>> $trait<T> for $type {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                let operands = vec![self.0, other.into().0];
                Self(Term::new(Operation::Operator(Operator::$operator), operands))
            }
        }

        impl<T: Into<$type>> $trait<T> for &$type {
            type Output = $type;
            fn $method(self, other: T) -> $type {
                self.clone().$method(other)
            }
        }

        $(
            impl $trait<$type> for $number {
                type Output = $type;
                fn $method(self, other: $type) -> $type {
                    $type::from(self).$method(other)
                }
            }

            impl $trait<&$type> for $number {
                type Output = $type;
                fn $method(self, other: &$type) -> $type {
                    $type::from(self).$method(other)
                }
            }
        )*
    };
}

macro_rules! unary {
    ($type:ident, $trait:ident, $method:ident, $operator:ident) => {
        impl $trait for $type {
            type Output = Self;
            fn $method(self) -> Self {
                Self(Term::new(Operation::Operator(Operator::$operator), vec![self.0]))
            }
        }

        impl $trait for &$type {
            type Output = $type;
            fn $method(self) -> $type {
                self.clone().$method()
            }
        }
    };
}

// With a second integer type on the left, Rust could not infer `(2 * x).sin()`.
binary!(Expr, Add, add, ADD, i32, f64);
binary!(Expr, Sub, sub, SUBTRACT, i32, f64);
binary!(Expr, Mul, mul, MULTIPLY, i32, f64);
binary!(Expr, Div, div, DIVIDE, i32, f64);
unary!(Expr, Neg, neg, NEGATE);

binary!(Condition, BitAnd, bitand, AND);
binary!(Condition, BitOr, bitor, OR);
unary!(Condition, Not, not, NOT);
