//! What becomes of one box of a general relation: cubes, traced rays, specks, or smaller boxes.

use std::cmp::Ordering;

use super::sides::Equation;
use super::trace::Tracer;
use super::value::Value;
use crate::control::Stoppable;
use crate::descent::{Depth, General, Node, OpenCell, State, Subject};
use crate::expression::{Aim, Step, Tape, Test, Verdict};
use crate::grid::{Cell, Mask, Pixel, Region};
use crate::kernel::picture::COLUMN_SIDE;
use crate::model::{Model, indices};
use crate::surface::picture::cover::face_signs;
use crate::surface::picture::cube::add_cube;
use crate::surface::picture::fit::Fit;
use crate::surface::picture::survey::{self, Next};
use crate::surface::picture::thin;

type Survey<'a, 'b> = survey::Survey<'a, General<'b, 3>>;
type Boxed = Node<3, State<3>>;

/// A box of this level that cannot be cubes is traced. No smaller one would get new models.
const TRACED_LEVEL: u8 = 3;

/// From this level down, a value with no model is most likely at the edge of a root's or a logarithm's domain.
const CLEARED_LEVEL: u8 = 5;

/// The work that one column may take, counted in rays through a traced box: 64 layers of such boxes. Some
/// relations can be told from zero nowhere, and would have every ray traced from end to end.
const ALLOWANCE: usize = 64 * (COLUMN_SIDE * COLUMN_SIDE) as usize;

/// In the same unit: a ray on which some value has no model, and a voxel that may be of a thin part.
const COST_WITHOUT_A_MODEL: usize = 8;
const COST_OF_A_SUSPECT: usize = 4;

/// For one column.
pub struct Surveyor<'a> {
    /// `None` for a solid.
    equation: Option<&'a Equation>,
    /// The value whose signs the cover has noted.
    noted: Option<Tape>,
    work: usize,
    pub is_complete: bool,
}

impl<'a> Surveyor<'a> {
    pub fn new(equation: Option<&'a Equation>) -> Self {
        Self { equation, noted: None, work: 0, is_complete: true }
    }

    pub fn look(&mut self, survey: &mut Survey<'_, '_>, node: &mut Boxed) -> Stoppable<Next> {
        if self.work > ALLOWANCE {
            self.is_complete = false;
            return Ok(Next::Done);
        }
        match examine(survey.descent.subject, node)? {
            Some(Pixel::Black) => hide_behind(survey, node.cell),
            Some(Pixel::White) => self.note_signs(survey, node, |model| [model.sign(); 2]),
            None if !node.state.has_noise() => {
                if self.add_sheets(survey, node) == Next::Split {
                    return Ok(Next::Split);
                }
                self.note_signs(survey, node, face_signs);
            }
            _ => self.is_complete = false,
        }
        Ok(Next::Done)
    }

    fn add_sheets(&mut self, survey: &mut Survey<'_, '_>, node: &Boxed) -> Next {
        let (cell, tape) = (node.cell, &node.state.program().tape);
        let is_union = !tape.steps().iter().any(|step| matches!(step, Step::And(..)));
        if !is_union && cell.top_level() > TRACED_LEVEL {
            return Next::Split;
        }
        let values = Value::all(&node.state, cell, survey.frame, survey.descent.control);
        if is_union && values.iter().all(|value| value.model.is_some()) {
            return self.add_cubes(survey, node, &values);
        } else if cell.top_level() > TRACED_LEVEL {
            return Next::Split;
        } else if needs_two_zeros(tape) {
            self.add_specks(survey, node, Mask::full(cell.level));
        } else {
            self.trace(survey, node, &values);
        }
        Next::Done
    }

    /// For a union of tests whose values all have models. The whole of each sheet is a boundary.
    fn add_cubes(
        &mut self,
        survey: &mut Survey<'_, '_>,
        node: &Boxed,
        values: &[Value<'_>],
    ) -> Next {
        let (cell, program, mut sheets) = (node.cell, node.state.program(), Vec::new());
        for (test, id) in program.tape.tests() {
            let value = &values[program.index_of(id)];
            let Some(model) = value.model.as_deref().filter(|model| !model.excludes_zero()) else {
                continue;
            };
            let fit = Fit::of(model, usize::MAX);
            if cell.top_level() == survey.small_level() && !fit.is_one_sheet {
                self.add_specks(survey, node, thin::unexplained(model, cell));
            }
            sheets.push((test, value, model, fit));
        }
        if sheets.iter().any(|(.., fit)| cell.top_level() > fit.largest_level()) {
            return Next::Split;
        }
        // Where sheets ripple this finely, no face has one sign, and only hits can hide what lies behind.
        if cell.top_level() == TRACED_LEVEL && sheets.iter().any(|(.., fit)| !fit.is_one_sheet) {
            self.trace(survey, node, values);
        }
        for (test, value, model, fit) in sheets {
            // A solid is seen from outside, which is to be its positive side.
            let sign = match (test.passes(), self.equation) {
                ([true, ..], _) => 1.0,
                ([.., true], _) => -1.0,
                (_, Some(equation)) => equation.sign_beside(value, || value.point_on_sheet()),
                (_, None) => 1.0,
            };
            add_cube(survey.column, cell, model, &fit, sign, survey.paint);
        }
        Next::Done
    }

    fn add_specks(&mut self, survey: &mut Survey<'_, '_>, node: &Boxed, suspects: Mask<3>) {
        let subject = survey.descent.subject;
        let last_look = |voxel: &OpenCell<3>| {
            let verdict = subject.search(&voxel.program, voxel.at, Depth::GLANCE);
            (verdict != Ok(Some(false))).then_some(voxel.at)
        };
        self.work += COST_OF_A_SUSPECT * suspects.count() as usize;
        survey.add_specks(thin::specks(survey.descent, node, suspects, last_look));
    }

    fn trace(&mut self, survey: &mut Survey<'_, '_>, node: &Boxed, values: &[Value<'_>]) {
        let (cell, program, frame) = (node.cell, node.state.program(), survey.frame);
        let tracer = Tracer { program, values, cell, frame, is_surface: self.equation.is_some() };
        let has_models = values.iter().all(|value| value.model.is_some());
        let Region { start, end } = survey.descent.clip(cell);
        for offset in indices([0, 1].map(|axis| (end[axis] - start[axis]) as usize)) {
            let [x, y] = [0, 1].map(|axis| start[axis] + offset[axis] as u32);
            let along_ray = Cell::single([x, y, start[2]]).region();
            if survey.cover.hides(along_ray) {
                continue;
            }
            self.work += if has_models { 1 } else { COST_WITHOUT_A_MODEL };
            let Some(hit) = tracer.first_hit([x, y]) else { continue };
            let value = &values[hit.value];
            let normal = value.normal(hit.point);
            let sign = match self.equation {
                Some(equation) if !hit.enters_a_solid => equation.sign_beside(value, || hit.point),
                _ => -normal[2].signum(),
            };
            let gradient = normal.map(|part| (sign * part) as f32);
            survey.column.add_hit([x, y], hit.point[2] as f32, gradient, survey.paint);
            survey.cover.hide(along_ray);
        }
    }

    /// Opposite signs hide what is behind them only if they are of one value, and its test is the whole condition
    /// on every box between them.
    fn note_signs(
        &mut self,
        survey: &mut Survey<'_, '_>,
        node: &Boxed,
        on_faces: impl Fn(&Model<3>) -> [Option<Ordering>; 2],
    ) {
        let Some((model, _)) = survey.descent.subject.single_test(&node.state) else {
            return survey.cover.forget_signs(survey.descent.clip(node.cell));
        };
        let value = node.state.program().value_tape(0);
        if self.noted.as_ref() != Some(value) {
            survey.cover.forget_signs(Region::of_size([COLUMN_SIDE; 3]));
            self.noted = Some(value.clone());
        }
        survey.note_faces(node.cell, on_faces(model));
    }
}

/// As [`Subject::examine`], and removes roots and logarithms where they keep a value from having a model.
fn examine(subject: &General<'_, 3>, node: &mut Boxed) -> Stoppable<Option<Pixel>> {
    let verdict = subject.examine(node.cell, &mut node.state)?;
    let program = node.state.program();
    let is_rough = |(index, &value): (usize, &usize)| {
        node.state.model_of(index).is_none() && program.tape.as_cut(value).is_none()
    };
    // Clearing a 0/0 would add a sheet, along the whole of which its guard would have to be traced.
    let may_help = verdict.is_none()
        && (TRACED_LEVEL..=CLEARED_LEVEL).contains(&node.cell.top_level())
        && program.values.iter().enumerate().any(is_rough)
        && !program.tape.has_bounds();
    if may_help && subject.rewrite(&mut node.state, Aim::Cleared) {
        return subject.examine(node.cell, &mut node.state);
    }
    Ok(verdict)
}

/// For a box that is all solid. It has both signs, as it were.
fn hide_behind(survey: &mut Survey<'_, '_>, cell: Cell<3>) {
    for sign in [Ordering::Less, Ordering::Greater] {
        survey.note_faces(cell, [Some(sign); 2]);
    }
}

/// Whether the solutions lie where two sheets meet, so that they are lines or points.
fn needs_two_zeros(tape: &Tape) -> bool {
    let fails_on_sheet_alone = |sheet| {
        let of_test = |test, value| match test {
            Test::Zero if value != sheet => Verdict::Nowhere,
            _ => Verdict::Unknown,
        };
        tape.verdict(of_test) == Verdict::Nowhere
    };
    let mut equations = tape.tests().filter(|(test, _)| *test == Test::Zero).peekable();
    equations.peek().is_some() && equations.all(|(_, value)| fails_on_sheet_alone(value))
}
