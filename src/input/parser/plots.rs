//! The relation and the window of a plotting call.

use std::ops::Range;

use rug::Rational;

use super::Parser;
use crate::expression::variables::{ANGLE, RADIUS, TIME};
use crate::expression::{Comparison, Expression, Kind, Node, Op, rounded_outward};
use crate::input::names::Function;
use crate::input::pasted::{Ends, Plot, Sort};
use crate::input::{Fault, Parsed};

impl Parser<'_> {
    /// Reads the relation, and returns the sides of the window if the call has one.
    pub fn plot(&mut self, mut plot: Plot) -> Parsed<Option<Vec<Rational>>> {
        let at = plot.at;
        self.bind_variables(&plot)?;
        let group = if plot.sort == Sort::Parametric { 2 } else { 1 };
        for (index, bodies) in plot.bodies.clone().chunks(group).enumerate() {
            for (axis, body) in bodies.iter().enumerate() {
                self.body(&mut plot, body.clone(), axis)?;
            }
            if group == 2 {
                self.push(Op::And, at)?;
            }
            if index > 0 {
                self.push(if plot.is_conjunction { Op::And } else { Op::Or }, at)?;
            }
        }
        if let Some(parameter) = parameter_of(plot.sort) {
            self.is_parametric |= parameter == TIME;
            self.confine(parameter, &plot.ranges[0], at)?;
        } else {
            self.confine_axes(&plot)?;
        }
        self.window(&plot)
    }

    /// Does nothing the second time.
    pub fn bind_variables(&mut self, plot: &Plot) -> Parsed<()> {
        if self.lexer.names.is_in_call {
            return Ok(());
        }
        self.lexer.names.bind_call(&plot.variables, parameter_of(plot.sort), plot.at)
    }

    /// Adds to the last condition that `variable` is within `range`.
    fn confine(&mut self, variable: usize, range: &Ends, at: usize) -> Parsed<()> {
        let mut ends = self.ends(range)?;
        if self.sides(ends.to_vec()).is_ok_and(|sides| sides[0] > sides[1]) {
            ends.reverse();
        }
        for (end, comparison) in
            ends.into_iter().zip([Comparison::GreaterOrEqual, Comparison::LessOrEqual])
        {
            self.push(Op::Variable(variable), at)?;
            self.nodes.extend(end);
            self.compare(comparison, at)?;
            self.push(Op::And, at)?;
        }
        Ok(())
    }

    /// A call draws nothing beyond its ranges, even if an option shows more.
    fn confine_axes(&mut self, plot: &Plot) -> Parsed<()> {
        for (axis, (range, shown)) in plot.ranges.iter().zip(&plot.shown).enumerate() {
            let Some(shown) = shown else { continue };
            let (drawn, shown) = (self.sides_of(range)?, self.sides_of(shown)?);
            if shown[0] < drawn[0] || shown[1] > drawn[1] {
                self.confine(axis, range, plot.at)?;
            }
        }
        Ok(())
    }

    /// Appends the condition that one formula of the call stands for. `axis` is its place in a pair.
    fn body(&mut self, plot: &mut Plot, place: Range<usize>, axis: usize) -> Parsed<()> {
        let at = place.start;
        let nodes = self.formula(plot, place)?;
        let root = Expression::new(&nodes).root();
        let (is_value, [along_x, along_y, _]) = (root.kind != Kind::Condition, root.degrees);
        let variable = match plot.sort {
            Sort::Contours if is_value => {
                let cause = "ambiguous: this call draws many contours of an expression; write `… == 0` for one";
                return Err(Fault::new(at, cause));
            }
            Sort::ImplicitOrGraph if is_value && along_y == 0 => {
                plot.sort = Sort::Graph;
                // A graph's one interval is for x alone.
                plot.ranges.truncate(if plot.has_one_interval { 1 } else { 2 });
                Some(1)
            }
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

    /// A formula of the call. A function's bare name, as in `fimplicit(f)`, stands for its body.
    fn formula(&mut self, plot: &mut Plot, place: Range<usize>) -> Parsed<Vec<Node>> {
        let (names, word) = (&mut self.lexer.names, &self.text[place.clone()]);
        let function = names.functions.iter().find(|function| function.name == word);
        let Some(Function { arguments, body, scope, .. }) = function.cloned() else {
            return self.part(place);
        };
        let is_graph = plot.sort == Sort::ImplicitOrGraph && arguments.len() == 1;
        if plot.bodies.len() > 1
            || plot.dimension == 1
            || arguments.len() != plot.dimension && !is_graph
            || !plot.variables.is_empty() && plot.variables != arguments
        {
            let cause = format!(
                "write `{word}` with its arguments, as in {word}({})",
                arguments.join(", ")
            );
            return Err(Fault::new(place.start, cause));
        } else if plot.sort == Sort::ImplicitOrGraph && !is_graph {
            plot.sort = Sort::Implicit;
        }
        names.bind_axes(&arguments, place.start)?;
        names.scope = Some(scope);
        self.unused.retain(|unused| unused.0 != word);
        let nodes = self.part(body);
        self.lexer.names.scope = None;
        nodes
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

    fn sides_of(&mut self, range: &Ends) -> Parsed<Vec<Rational>> {
        let ends = self.ends(range)?;
        self.sides(ends.into())
    }

    fn window(&mut self, plot: &Plot) -> Parsed<Option<Vec<Rational>>> {
        let ranges = &plot.ranges[usize::from(parameter_of(plot.sort).is_some())..];
        let mut sides = Vec::new();
        for (axis, range) in ranges.iter().enumerate() {
            sides.extend(
                self.sides_of(plot.shown.get(axis).and_then(Option::as_ref).unwrap_or(range))?,
            );
        }
        for range in plot.shown.iter().skip(ranges.len()).map_while(Option::as_ref) {
            sides.extend(self.sides_of(range)?);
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
