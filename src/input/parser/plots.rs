//! The relation and the window of a plotting call.

use std::ops::Range;

use rug::Rational;

use super::Parser;
use crate::expression::variables::{ANGLE, RADIUS, TIME};
use crate::expression::{Comparison, Expression, Kind, Node, Op, rounded_outward};
use crate::input::pasted::{Ends, Plot, Sort};
use crate::input::{Fault, Parsed};

impl Parser<'_> {
    /// Returns the relation, and the sides of the window if the call has one.
    pub fn plot(mut self, plot: &Plot) -> Parsed<(Vec<Node>, Option<Vec<Rational>>)> {
        let (at, window) = (plot.at, self.window(plot)?);
        self.bind_variables(plot)?;
        let group = if plot.sort == Sort::Parametric { 2 } else { 1 };
        for (index, bodies) in plot.bodies.chunks(group).enumerate() {
            for (axis, body) in bodies.iter().enumerate() {
                self.body(plot, body.clone(), axis)?;
            }
            if group == 2 {
                self.push(Op::And, at)?;
            }
            if index > 0 {
                self.push(Op::Or, at)?;
            }
        }
        if let Some(parameter) = parameter_of(plot.sort) {
            self.is_parametric |= parameter == TIME;
            let comparisons = [Comparison::GreaterOrEqual, Comparison::LessOrEqual];
            let mut ends = self.ends(&plot.ranges[0])?;
            if self.sides(ends.to_vec()).is_ok_and(|sides| sides[0] > sides[1]) {
                ends.reverse();
            }
            for (end, comparison) in ends.into_iter().zip(comparisons) {
                self.push(Op::Variable(parameter), at)?;
                self.nodes.extend(end);
                self.compare(comparison, at)?;
                self.push(Op::And, at)?;
            }
        }
        Ok((self.finished()?, window))
    }

    fn bind_variables(&mut self, plot: &Plot) -> Parsed<()> {
        let Some(parameter) = parameter_of(plot.sort) else {
            return self.lexer.names.bind_axes(&plot.variables, plot.at);
        };
        self.push(Op::Variable(parameter), plot.at)?;
        self.lexer.names.arguments = vec![(plot.variables[0].clone(), self.pop())];
        Ok(())
    }

    /// Appends the condition that one formula of the call stands for. `axis` is its place in a pair.
    fn body(&mut self, plot: &Plot, place: Range<usize>, axis: usize) -> Parsed<()> {
        let at = place.start;
        let nodes = self.part(place)?;
        let root = Expression::new(&nodes).root();
        let (is_value, [along_x, along_y, _]) = (root.kind != Kind::Condition, root.degrees);
        let variable = match plot.sort {
            Sort::Contours if is_value => {
                let cause = "ambiguous: this call draws many contours of an expression; write `… == 0` for one";
                return Err(Fault::new(at, cause));
            }
            Sort::ImplicitOrGraph if is_value && along_y == 0 => Some(1),
            Sort::ImplicitOrGraph if is_value && along_x == 0 => {
                return Err(Fault::new(
                    at,
                    "ambiguous: this may be a graph along y; write an equation",
                ));
            }
            Sort::Contours | Sort::Implicit | Sort::ImplicitOrGraph => None,
            _ if along_y > 0 || plot.sort != Sort::Graph && along_x > 0 => {
                return Err(Fault::new(at, "this uses a variable that the call gives no range"));
            }
            Sort::Graph => Some(1),
            Sort::Polar => Some(RADIUS),
            Sort::Parametric => Some(axis),
        };
        variable.into_iter().try_for_each(|variable| self.push(Op::Variable(variable), at))?;
        self.nodes.extend(nodes);
        match variable {
            Some(_) => self.compare(Comparison::Equal, at),
            None if is_value => self.push(Op::Compare(Comparison::Equal), at),
            None => Ok(()),
        }
    }

    fn ends(&mut self, ends: &Ends) -> Parsed<[Vec<Node>; 2]> {
        let mut constant = |place: &Range<usize>| {
            let nodes = self.part(place.clone())?;
            super::check_is_constant(&nodes).map(|()| nodes)
        };
        Ok([constant(&ends[0])?, constant(&ends[1])?])
    }

    fn sides(&mut self, constants: Vec<Vec<Node>>) -> Parsed<Vec<Rational>> {
        rounded_outward(constants, self.budget)
    }

    fn window(&mut self, plot: &Plot) -> Parsed<Option<Vec<Rational>>> {
        let ranges = &plot.ranges[usize::from(parameter_of(plot.sort).is_some())..];
        let mut sides = Vec::new();
        for (axis, range) in ranges.iter().enumerate() {
            let ends = self.ends(plot.shown.get(axis).and_then(Option::as_ref).unwrap_or(range))?;
            sides.extend(self.sides(ends.into())?);
        }
        for range in plot.shown.iter().skip(ranges.len()).map_while(Option::as_ref) {
            let ends = self.ends(range)?;
            sides.extend(self.sides(ends.into())?);
        }
        if sides.chunks(2).any(|ends| ends[0] >= ends[1]) {
            return Err(Fault::new(plot.at, "each range must go from a lower to a higher number"));
        }
        if let ([low, high], Sort::Graph) = (&sides[..], plot.sort) {
            // A graph's window is square, unless the call says otherwise.
            let half: Rational = Rational::from(high - low) / 2;
            sides.extend([-half.clone(), half]);
        }
        Ok((sides.len() >= 4).then_some(sides))
    }
}

/// The parameter that the call's first range is for.
fn parameter_of(sort: Sort) -> Option<usize> {
    match sort {
        Sort::Polar => Some(ANGLE),
        Sort::Parametric => Some(TIME),
        _ => None,
    }
}
