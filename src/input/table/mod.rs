//! Coefficient tables, as NumPy, MATLAB and spreadsheets save them.

mod cells;
mod rows;

use rug::Rational;

use self::cells::{MOST_CELLS, cells, is_blank, is_numeric, separator};
use self::rows::{lines, place, without_comment};
use super::literal::Cursor;
use super::{Fault, Parsed};
use crate::expression::limits::Budget;
use crate::expression::{Binary, Node, Op, Unary, push};

/// Enough for a table of the highest degree with one cell a line.
const MOST_LINES: usize = 1 << 21;

pub fn looks_like_one(text: &str) -> bool {
    let rows = lines(text).take(MOST_LINES).map(without_comment).flat_map(|line| line.split(']'));
    let first: Vec<&str> = rows.filter(|row| !is_blank(row)).take(8).collect();
    let numeric: Vec<&str> = first.iter().copied().filter(|row| is_numeric(row)).collect();
    let is_matrix = |row: &&str| row.trim_start().starts_with('[') && row.contains(';');
    // `1,5` and `1 -5` alone are left to the parser.
    let cell_counts = || numeric.iter().map(|row| cells(row, separator(row)).len());
    numeric.iter().any(is_matrix)
        || cell_counts().any(|count| count > 2)
        || numeric.len() > 1
            && (numeric.len() == first.len() || cell_counts().all(|count| count > 1))
}

pub fn read(source: &str, budget: &mut Budget) -> Parsed<Vec<Node>> {
    if let Some(line) = lines(source).nth(MOST_LINES) {
        let cause = format!("the table has more than {MOST_LINES} lines, the limit");
        return Err(Fault::new(place(source, line), cause));
    }
    let text = &rows::blank_comments(source);
    let (mut nodes, mut width, mut i) = (Vec::new(), None, 0);
    let (mut has_decimal_comma, mut thousands) = (false, Ok(()));
    push(&mut nodes, Op::Integer(0), 0, budget)?;
    rows::for_each(text, source, &mut |row| {
        let (count, width) = (row.cells.len(), *width.get_or_insert(row.cells.len()));
        if count != width || count == 0 || count > MOST_CELLS {
            let cause = match width {
                _ if count > MOST_CELLS => {
                    format!("this row has more than {MOST_CELLS} cells, the limit")
                }
                0 => "this row has no cells; write 0 for a missing term".into(),
                _ => format!(
                    "this row has {count} cells, and the first has {width}; write 0 for a missing term"
                ),
            };
            return Err(Fault::new(place(text, row.text), cause));
        }
        for (j, cell) in row.cells.into_iter().enumerate() {
            let at = place(text, cell);
            let coefficient = number(cell, budget).map_err(|fault| match fault {
                Fault::At(_, cause) => Fault::new(at, cause),
                other => other,
            })?;
            has_decimal_comma |= cell.contains(',');
            if thousands.is_ok() {
                thousands = check_thousands(cell, '.', at);
            }
            add_term(&mut nodes, coefficient, [i, j], at, budget)?;
        }
        i += 1;
        Ok(())
    })?;
    if i == 0 {
        return Err(Fault::new(0, "the table has no row of numbers"));
    }
    // Where commas mark decimals, points group thousands.
    if has_decimal_comma { thousands.map(|()| nodes) } else { Ok(nodes) }
}

/// Refuses a cell in which `mark` could group thousands as well as start decimals.
fn check_thousands(cell: &str, mark: char, at: usize) -> Parsed<()> {
    match cell.trim_start_matches(['+', '-', '−']).split_once(mark) {
        Some((whole, fraction))
            if fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') =>
        {
            let cause = format!(
                "ambiguous: `{cell}` may be {whole}.{fraction} or {whole}{fraction}; write {whole}.{fraction}0 or {whole}{fraction}"
            );
            Err(Fault::new(at, cause))
        }
        _ => Ok(()),
    }
}

fn number(cell: &str, budget: &mut Budget) -> Parsed<Op> {
    let unsigned = cell.strip_prefix(['+', '-', '−']).unwrap_or(cell);
    check_thousands(cell, ',', 0)?;
    if cell.is_empty() {
        let cause = "ambiguous: this empty cell may stand for 0, or only be a margin; write the 0, or remove it";
        return Err(Fault::new(0, cause));
    } else if !is_numeric(cell) {
        return Err(Fault::new(0, format!("the cell `{cell}` is not a number")));
    }
    let with_point = unsigned.replace(',', ".");
    let (mut cursor, mut nodes) = (Cursor::new(&with_point), Vec::new());
    push(&mut nodes, cursor.number(budget)?, 0, budget)?;
    if cursor.skip("/") {
        push(&mut nodes, cursor.number(budget)?, 0, budget)?;
        push(&mut nodes, Op::Binary(Binary::Divide), 0, budget)?;
    }
    if cell.starts_with(['-', '−']) {
        push(&mut nodes, Op::Unary(Unary::Negate), 0, budget)?;
    }
    if cursor.rest().is_empty() {
        Ok(nodes.remove(0).op)
    } else {
        Err(Fault::new(0, format!("`{cell}` is not a number")))
    }
}

/// Adds `coefficient`·xⁱ·yʲ to the expression that `nodes` ends with.
pub fn add_term(
    nodes: &mut Vec<Node>,
    coefficient: Op,
    powers: [usize; 2],
    at: usize,
    budget: &mut Budget,
) -> Parsed<()> {
    budget.tick(64)?;
    if coefficient == Op::Integer(0) {
        return Ok(());
    }
    let factor = |axis: usize| {
        [
            Op::Variable(axis),
            Op::Integer(powers[axis] as i64),
            Op::Binary(Binary::Power),
            Op::Binary(Binary::Multiply),
        ]
    };
    let mut ops = [coefficient]
        .into_iter()
        .chain(factor(0))
        .chain(factor(1))
        .chain([Op::Binary(Binary::Add)]);
    ops.try_for_each(|op| push(nodes, op, at, budget))
}

/// The powers and the coefficient of each term that [`add_term`] has added to a zero, from the last to the first.
pub fn terms(nodes: &[Node]) -> impl Iterator<Item = ([usize; 3], Rational)> {
    nodes[1..].rchunks(10).filter_map(|term| {
        Some(([term[2].op.natural()?, term[6].op.natural()?, 0], term[0].op.value()?))
    })
}
