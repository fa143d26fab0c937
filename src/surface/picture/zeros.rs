//! The survey of a polynomial's zeros: down only as far as the ray caster needs.

use super::camera::Frame;
use super::cover::face_signs;
use super::cube::add_cube;
use super::fit::Fit;
use super::survey::{Next, Survey, survey_columns};
use super::thin;
use crate::control::{Control, Stoppable};
use crate::descent::{Node, Polynomial, Subject};
use crate::grid::Region;
use crate::kernel::picture::{COLUMN_LEVEL, COLUMN_SIDE, Paint, Scene};
use crate::model::{Function, Local};
use crate::surface::probe::zeros_of;

/// A box with its model.
type Modelled = Node<3, Local<3>>;

/// Adds the cubes and specks of the zeros of `function`, which is in the frame's coordinates.
pub fn add_zeros(
    scene: &mut Scene,
    function: &Function<3>,
    frame: &Frame,
    paint: Paint,
    control: &Control,
) -> Stoppable<()> {
    let subject = zeros_of(function, &frame.lattice, control);
    let descent = &subject.over(Region::of_size(frame.size));
    let mut stacks: Vec<Vec<Modelled>> = vec![Vec::new(); scene.columns.len()];
    for block in descent.blocks(COLUMN_LEVEL).leaves {
        let [across, down, _] = block.cell.corner.map(|place| (place / COLUMN_SIDE) as usize);
        stacks[down * scene.columns_across() + across].push(block);
    }
    let degree = function.polynomial().total_degree().unwrap_or(0);
    survey_columns(scene, descent, frame, paint, stacks, |survey, blocks| {
        survey.visit(blocks, &mut |survey, node| look(survey, node, degree))
    })
}

/// For a function of this total `degree`.
fn look(
    survey: &mut Survey<'_, Polynomial<'_, 3>>,
    node: &mut Modelled,
    degree: usize,
) -> Stoppable<Next> {
    let (cell, small_level) = (node.cell, survey.small_level());
    // A small box's model is accurate enough for its parts, and examining them might rebuild it in bigfloats.
    let is_empty = if cell.top_level() < small_level {
        node.state.model.excludes_zero()
    } else {
        survey.descent.subject.examine(cell, &mut node.state)?.is_some()
    };
    let model = &node.state.model;
    if is_empty {
        survey.note_faces(cell, [model.sign(); 2]);
        return Ok(Next::Done);
    }
    let fit = Fit::of(model, degree);
    if cell.top_level() == small_level && !fit.is_one_sheet {
        let suspects = thin::unexplained(model, cell);
        survey.add_specks(thin::specks(survey.descent, node, suspects, |voxel| Some(voxel.at)));
    }
    if cell.top_level() > fit.largest_level() {
        return Ok(Next::Split);
    }
    add_cube(survey.column, cell, model, &fit, 1.0, survey.paint);
    survey.note_faces(cell, face_signs(model));
    Ok(Next::Done)
}
