//! The host's part of a picture: down the tree of models, nearest boxes first, and only where they may be seen.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::camera::Frame;
use super::cover::Cover;
use super::fit::SMALL_LEVEL;
use crate::control::Stoppable;
use crate::descent::{Descent, Node, Subject};
use crate::grid::Cell;
use crate::kernel::picture::{Column, Paint, Scene, Speck};

/// The work on one column.
pub struct Survey<'a, S> {
    pub descent: &'a Descent<'a, 3, S>,
    pub frame: &'a Frame,
    pub paint: Paint,
    pub column: &'a mut Column,
    pub cover: Cover,
    specks: Vec<Speck>,
}

/// What follows a look at a box.
#[derive(PartialEq)]
pub enum Next {
    Done,
    Split,
}

/// Does `work` on each column of the scene, in parallel. `stacks` has what it needs to know of each.
pub fn survey_columns<S: Subject<3>, Stack: Send>(
    scene: &mut Scene,
    descent: &Descent<'_, 3, S>,
    frame: &Frame,
    paint: Paint,
    stacks: Vec<Stack>,
    work: impl Fn(&mut Survey<'_, S>, Stack) -> Stoppable<()> + Sync,
) -> Stoppable<()> {
    let phase = descent.control.phase("models", stacks.len());
    let survey_column = |(column, stack): (&mut Column, Stack)| {
        let mut survey =
            Survey { descent, frame, paint, column, cover: Cover::new(), specks: Vec::new() };
        work(&mut survey, stack)?;
        phase.advance(1);
        Ok(survey.specks)
    };
    let columns = scene.columns.par_iter_mut().zip(stacks).with_max_len(1);
    let specks: Vec<_> = columns.map(survey_column).collect::<Stoppable<_>>()?;
    scene.specks.extend(specks.into_iter().flatten());
    descent.control.check()
}

impl<S: Subject<3>> Survey<'_, S> {
    /// Gives `look` each of the `nodes` that may be seen, and then the parts of those that it wants split.
    pub fn visit(
        &mut self,
        mut nodes: Vec<Node<3, S::State>>,
        look: &mut impl FnMut(&mut Self, &mut Node<3, S::State>) -> Stoppable<Next>,
    ) -> Stoppable<()> {
        nodes.sort_by_key(|node| node.cell.corner[2]);
        for mut node in nodes {
            self.descent.control.check()?;
            if self.is_wanted(node.cell) && look(self, &mut node)? == Next::Split {
                self.visit(self.wanted_parts(&node), look)?;
            }
        }
        Ok(())
    }

    pub fn is_wanted(&self, cell: Cell<3>) -> bool {
        let region = self.descent.clip(cell);
        region.area() > 0 && self.frame.may_show(cell) && !self.cover.hides(region)
    }

    fn wanted_parts(&self, node: &Node<3, S::State>) -> Vec<Node<3, S::State>> {
        let (cell, mut parts) = (node.cell, Vec::with_capacity(8));
        self.descent.subject.split(
            &node.state,
            cell.longest_axes(),
            &|sides| self.is_wanted(cell.child(sides)),
            &mut |sides, state| parts.push(Node { cell: cell.child(&sides), state }),
        );
        parts
    }

    /// The level at which thin parts are looked for. A tiny picture may have no box as large as a small one.
    pub fn small_level(&self) -> u8 {
        SMALL_LEVEL.min(self.descent.region.root().top_level())
    }

    pub fn add_specks(&mut self, voxels: Vec<[u32; 3]>) {
        let shown = voxels.into_iter().filter(|&at| self.frame.shows(at));
        self.specks.extend(shown.map(|at| Speck::new(at, self.paint)));
    }

    /// A change of sign hides nothing if it is cut away, so only faces that are wholly shown count.
    pub fn note_faces(&mut self, cell: Cell<3>, signs: [Option<Ordering>; 2]) {
        let (region, whole) = (self.descent.clip(cell), cell.region());
        for (sign, depth) in signs.into_iter().zip([whole.start[2], whole.end[2]]) {
            if let Some(sign) = sign.filter(|_| self.frame.shows_section(region, depth)) {
                self.cover.note(region, sign);
            }
        }
    }
}
