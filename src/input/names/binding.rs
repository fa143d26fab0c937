//! Giving the names of a plotting call, or of a function's arguments, their roles.

use super::Names;
use crate::expression::Node;
use crate::expression::variables::{ANGLE, RADIUS, TIME};
use crate::input::{Fault, Parsed};

impl Names {
    /// Makes `axes` the variables, in that order, as a plotting call or the graph of a function does.
    pub fn bind_axes(&mut self, axes: &[String], at: usize) -> Parsed<()> {
        let in_place = |(axis, name): (usize, &String)| self.axis_of(name) == Some(axis);
        if axes.iter().enumerate().all(in_place) {
            return Ok(());
        } else if !self.variables.is_empty() || self.has_used_a_variable() {
            return Err(Fault::new(
                at,
                "these variables are not the axes that were named or used before",
            ));
        } else if (0..axes.len())
            .any(|k| axes[..k].contains(&axes[k]) || self.is_parameter(&axes[k]))
        {
            return Err(Fault::new(at, "the variables must be distinct, and have no values"));
        }
        self.variables = axes.to_vec();
        Ok(())
    }

    /// Binds the variables of a call to the axes, or its only one to `parameter`. From here on r, θ and t mean
    /// nothing by themselves.
    pub fn bind_call(
        &mut self,
        variables: &[String],
        parameter: Option<usize>,
        at: usize,
    ) -> Parsed<()> {
        if self.values().any(is_ranging) {
            let cause =
                "a value that uses r, theta or t cannot go into this call; write it in the call";
            return Err(Fault::new(at, cause));
        }
        self.is_in_call = true;
        self.parameter_of_call = parameter.map(|parameter| (variables[0].clone(), parameter));
        if parameter.is_some() { Ok(()) } else { self.bind_axes(variables, at) }
    }

    pub fn is_parameter_of_call(&self, word: &str) -> bool {
        self.parameter_of_call.as_ref().is_some_and(|(name, _)| name == word)
    }

    /// Whether a value that was set or defined depends on an axis, r, θ or t. It would keep that meaning.
    pub fn has_used_a_variable(&self) -> bool {
        self.values().any(|root| root.degrees != [0; 3] || is_ranging(root))
    }

    fn values(&self) -> impl Iterator<Item = &Node> {
        self.parameters.iter().filter_map(|(_, value)| value.last())
    }
}

fn is_ranging(value: &Node) -> bool {
    value.parameters & (1 << RADIUS | 1 << ANGLE | 1 << TIME) != 0
}
