//! The precision ladder: a model together with the means to rebuild it.

use std::sync::Arc;

use super::source::Source;
use super::{Function, Model, bigfloat};
use crate::control::{Control, Stoppable};
use crate::grid::Span;

impl<const N: usize> Function<N> {
    pub fn on(&self, spans: &[Span; N]) -> Local<N> {
        Local { model: self.about_origin().model(spans), source: self.about_origin().clone() }
    }
}

/// A function on one box.
#[derive(Clone)]
pub struct Local<const N: usize> {
    pub model: Model<N>,
    source: Arc<Source<N>>,
}

impl<const N: usize> Local<N> {
    /// As [`Model::split`].
    pub fn split(
        &self,
        cut: [bool; N],
        wanted: &impl Fn(&[usize]) -> bool,
        emit: &mut impl FnMut([usize; N], Self),
    ) {
        self.model.split(cut, wanted, &mut |sides, model| {
            emit(sides, Self { model, source: self.source.clone() });
        });
    }

    /// Whether the model excludes zero, or its relative radius is within `tolerance`.
    pub fn suffices(&self, tolerance: f64) -> bool {
        self.model.relative_radius() <= tolerance || self.model.excludes_zero()
    }

    /// The f64 rung. `spans` is this box.
    pub fn rebuild(&mut self, spans: &[Span; N]) {
        let model = self.source.model(spans);
        if model.relative_radius() < self.model.relative_radius() {
            self.model = model;
        }
    }

    /// Climbs the ladder until the model [suffices](Self::suffices) with room to spare, so that the
    /// parts of this box need not all climb again. `tolerance` is 2⁻⁴² or more.
    pub fn sharpen(
        &mut self,
        function: &Function<N>,
        spans: &[Span; N],
        tolerance: f64,
        control: &Control,
    ) -> Stoppable<()> {
        self.rebuild(spans);
        if !self.suffices(tolerance / 2.0) {
            let (source, model) =
                bigfloat::expand(function, spans, self.source.precision, control)?;
            *self = Self { model, source: Arc::new(source) };
        }
        Ok(())
    }
}
