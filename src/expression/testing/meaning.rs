//! What a text and a tape come to at a point, by arithmetic that shares nothing with the engine's.

use super::written::{Point, Value, joined};
use crate::expression::{Binary, Comparison, Node, Op, Step, Tape, Test, Unary};
use crate::input::nodes;

/// As the language spells it.
pub fn name_of(function: Binary) -> &'static str {
    match function {
        Binary::Add => "+",
        Binary::Subtract => "-",
        Binary::Multiply => "*",
        Binary::Divide => "/",
        Binary::Power | Binary::PositivePower => "^",
        Binary::Min => "min",
        Binary::Max => "max",
        Binary::Atan2 => "atan2",
        Binary::Gcd => "gcd",
        Binary::Lcm => "lcm",
    }
}

pub fn symbol_of(test: Test) -> &'static str {
    match test {
        Test::Zero => "=",
        Test::NonZero => "!=",
        Test::Positive => ">",
        Test::NonNegative => ">=",
        Test::Negative => "<",
        Test::NonPositive => "<=",
        Test::Defined => panic!("guards stand for this test"),
    }
}

fn of_one(function: Unary, a: &Value) -> Value {
    match function {
        Unary::Power(exponent) => a.to_the_fraction(&exponent.into()),
        Unary::Root(index) => a.to_the_fraction(&(1, index).into()),
        _ => a.call(&format!("{function:?}").to_lowercase()),
    }
}

fn of_two(function: Binary, a: &Value, b: &Value) -> Value {
    match function {
        Binary::PositivePower if a.compares(">") == Some(false) => Value::Undefined,
        _ => a.with(name_of(function), b),
    }
}

/// What is left on the stacks of values and of truths.
fn run(nodes: &[Node], point: &Point) -> (Option<Value>, Option<Option<bool>>) {
    let (mut values, mut truths) = (Vec::<Value>::new(), Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        if matches!(node.op, Op::And | Op::Or) {
            let parts = truths.split_off(truths.len() - 2);
            truths.push(joined(node.op == Op::And, parts[0], parts[1]));
            continue;
        }
        let operands = values.split_off(values.len() - node.op.arity());
        let written_exponent =
            (node.op == Op::Binary(Binary::Power)).then(|| nodes[index - 1].op.value()).flatten();
        match (&node.op, &operands[..], written_exponent) {
            (_, [base, _], Some(exponent)) => values.push(base.to_the_fraction(&exponent)),
            (&Op::Compare(comparison), [a], _) => truths.push(a.compares(match comparison {
                Comparison::Equal => "=",
                Comparison::NotEqual => "!=",
                Comparison::Less => "<",
                Comparison::LessOrEqual => "<=",
                Comparison::Greater => ">",
                Comparison::GreaterOrEqual => ">=",
            })),
            (&Op::Unary(function), [a], _) => values.push(of_one(function, a)),
            (&Op::Binary(function), [a, b], _) => values.push(of_two(function, a, b)),
            (&Op::Variable(axis), ..) => values.push(Value::Exact(point[axis].clone())),
            (Op::Shared(shared), ..) => values.extend(run(shared.expression().nodes(), point).0),
            (Op::Pi, ..) => values.push(Value::pi()),
            (number, ..) => values.push(Value::exact(number.value().unwrap())),
        }
    }
    (values.pop(), truths.pop())
}

pub fn value_as_written(text: &str, points: &[Point]) -> Vec<Value> {
    let nodes = nodes(text).unwrap();
    points.iter().map(|point| run(&nodes, point).0.unwrap()).collect()
}

pub fn holds_as_written(text: &str, points: &[Point]) -> Vec<Option<bool>> {
    let nodes = nodes(text).unwrap();
    points.iter().map(|point| run(&nodes, point).1.unwrap()).collect()
}

/// Of every step. A condition's is unclear.
pub fn values_of(tape: &Tape, point: &Point) -> Vec<Value> {
    let mut values = Vec::<Value>::new();
    for step in tape.steps() {
        values.push(match *step {
            Step::Number(ref number) => Value::exact(number.exact().clone()),
            Step::Pi => Value::pi(),
            Step::Variable(axis) => Value::Exact(point[axis].clone()),
            Step::Unary(function, a) => of_one(function, &values[a]),
            Step::Binary(function, a, b) => of_two(function, &values[a], &values[b]),
            Step::Bounded { value, .. } => values[value].clone(),
            _ => Value::Unclear,
        });
    }
    values
}

pub fn holds(tape: &Tape, values: &[Value], where_undefined: bool) -> Option<bool> {
    let mut truths = Vec::new();
    for step in tape.steps() {
        truths.push(match *step {
            Step::Truth(holds) => Some(holds),
            Step::Test(_, a) if matches!(values[a], Value::Undefined) => Some(where_undefined),
            Step::Test(test, a) => values[a].compares(symbol_of(test)),
            Step::And(a, b) => joined(true, truths[a], truths[b]),
            Step::Or(a, b) => joined(false, truths[a], truths[b]),
            _ => None,
        });
    }
    truths[tape.root()]
}

/// The condition has the `expected` truth at each point, whatever a test of an undefined value is taken to
/// say. Returns at how many points both were clear.
pub fn assert_means(tape: &Tape, points: &[Point], expected: &[Option<bool>], text: &str) -> usize {
    let mut compared = 0;
    for (point, expected) in points.iter().zip(expected).filter(|pair| pair.1.is_some()) {
        let values = values_of(tape, point);
        let truths = [false, true].map(|where_undefined| holds(tape, &values, where_undefined));
        assert!(
            truths.iter().all(|truth| truth.is_none() || truth == expected),
            "`{text}` is {expected:?} at {point:?}, unlike `{}`",
            super::shown(tape)
        );
        compared += usize::from(!truths.contains(&None));
    }
    compared
}
