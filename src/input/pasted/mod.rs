//! A whole plotting call of another system, such as `ContourPlot[x^2 + y^2 == 1, {x, -2, 2}, {y, -2, 2}]`.

mod matlab;
mod outline;

use std::ops::Range;

use outline::Span;

use super::format::Format;
use super::literal::Cursor;
use super::names::{Names, is_name_part};
use super::{Fault, Parsed};

/// What a call makes of its formula.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    /// A relation, or an expression that is to equal zero.
    Implicit,
    /// A relation. An expression would give many curves.
    Contours,
    /// As `Implicit`, but an expression in x alone gives its graph.
    ImplicitOrGraph,
    Graph,
    Polar,
    Parametric,
}

/// Each call, with its system and the number of its variables.
const CALLS: [(&str, Sort, Format, usize); 15] = [
    ("ContourPlot", Sort::Contours, Format::Mathematica, 2),
    ("ContourPlot3D", Sort::Contours, Format::Mathematica, 3),
    ("RegionPlot", Sort::Contours, Format::Mathematica, 2),
    ("Plot", Sort::Graph, Format::Mathematica, 1),
    ("PolarPlot", Sort::Polar, Format::Mathematica, 1),
    ("ParametricPlot", Sort::Parametric, Format::Mathematica, 1),
    ("plot_implicit", Sort::Implicit, Format::Sympy, 2),
    ("implicit_plot", Sort::Implicit, Format::Sage, 2),
    ("implicit_plot3d", Sort::Implicit, Format::Sage, 3),
    ("region_plot", Sort::Contours, Format::Sage, 2),
    ("implicitplot", Sort::Implicit, Format::Maple, 2),
    ("implicitplot3d", Sort::Implicit, Format::Maple, 3),
    ("fimplicit", Sort::Implicit, Format::Matlab, 2),
    ("fimplicit3", Sort::Implicit, Format::Matlab, 3),
    ("ezplot", Sort::ImplicitOrGraph, Format::Matlab, 2),
];

/// An option whose name holds one of these changes only the look of a picture, or how finely it is sampled.
const COSMETIC: &str = "style color colour label legend title axes axis frame tick grid image aspect \
    points recursion goal precision mesh theme background opacity alpha light box view line thick marker \
    adaptive depth show size font name incol outcol bordercol borderwidth padding shading resolution";

/// The places of the two ends of a range.
pub type Ends = [Range<usize>; 2];

pub struct Plot {
    pub at: usize,
    pub sort: Sort,
    /// The places of its formulas. A parametric curve has two.
    pub bodies: Vec<Range<usize>>,
    /// How many variables it takes.
    pub dimension: usize,
    /// Empty if the call names none.
    pub variables: Vec<String>,
    /// One for each variable, or none at all.
    pub ranges: Vec<Ends>,
    /// One interval was given for all axes.
    pub has_one_interval: bool,
    /// All its formulas must hold, and not just one.
    pub is_conjunction: bool,
    /// The part of each axis that an option asks to show.
    pub shown: Vec<Option<Ends>>,
}

/// Moves past the name of a call, to its bracket.
fn called(cursor: &mut Cursor<'_>) -> Option<(Sort, Format, usize)> {
    ["sympy.", "sp.", "plotting.", "plots:-"].iter().for_each(|module| _ = cursor.skip(module));
    let name = cursor.take_while(is_name_part);
    let &(_, sort, format, count) = CALLS.iter().find(|call| call.0 == name)?;
    cursor.take_while(|c| c == ' ');
    let opener = if format == Format::Mathematica { '[' } else { '(' };
    (cursor.peek() == Some(opener)).then_some((sort, format, count))
}

/// The length of the `(x, y) =` of `(x, y) = (f, g)`, which says no more than the pair.
pub fn point_before_pair(cursor: Cursor<'_>, names: &Names) -> Option<usize> {
    let rest = cursor.rest();
    let start = &rest[..rest.floor_char_boundary(200)];
    let [point, _] = Span::new(start, 0).split("=")?;
    let axes = point.list('(')?.into_iter().map(|name| names.axis_of(name.text));
    axes.eq([Some(0), Some(1)]).then_some(())?;
    let [_, pair] = Span::new(rest, 0).split("=")?;
    (pair.text.starts_with('(') && pair.items().ok()?.0.len() == 2).then_some(pair.at)
}

/// Where the first call outside comments starts.
fn first_call(mut cursor: Cursor<'_>) -> Option<Cursor<'_>> {
    // Most texts have none, and some are very long.
    if !["Plot", "plot", "fimplicit"].iter().any(|part| cursor.rest().contains(part)) {
        return None;
    }
    loop {
        cursor.skip_blank().ok()?;
        let start = cursor;
        if called(&mut { start }).is_some() {
            return Some(start);
        } else if cursor.take_while(is_name_part).is_empty() {
            cursor.position += cursor.peek()?.len_utf8();
        }
    }
}

/// The system of a call in `code`.
pub fn format_of_call(code: &str) -> Option<Format> {
    called(&mut first_call(Cursor::new(code))?).map(|call| call.1)
}

/// The call that ends the text. A fault in it is reported when the statements before it have been read.
pub fn find(cursor: Cursor<'_>) -> Option<Plot> {
    read(first_call(cursor)?).ok()?
}

/// The call that the rest of the text is, if it is one.
pub fn read(mut cursor: Cursor<'_>) -> Parsed<Option<Plot>> {
    let at = cursor.position;
    let Some((sort, format, count)) = called(&mut cursor) else { return Ok(None) };
    let (items, after) = Span::new(cursor.rest(), cursor.position).items()?;
    cursor.position = after.at.min(cursor.text.len());
    while cursor
        .skip_blank()
        .map(|_| cursor.skip(";") || cursor.skip(":") || cursor.skip(".show()"))?
    {}
    if cursor.peek().is_some() {
        return Err(Fault::new(cursor.position, "expected nothing after the call; give one call"));
    }
    let (bodies, variables, ranges, shown) = Default::default();
    let is_conjunction = format == Format::Sage && sort == Sort::Contours;
    let mut plot = Plot {
        at,
        sort,
        bodies,
        dimension: count,
        variables,
        ranges,
        has_one_interval: false,
        is_conjunction,
        shown,
    };
    if format == Format::Matlab {
        plot.matlab(&items, count)?;
        plot.take_symbols(cursor.text, count);
    } else {
        plot.formulas(items[0], format)?;
        items[1..].iter().try_for_each(|&item| plot.argument(item))?;
    }
    let needs_ranges = format == Format::Mathematica || !plot.ranges.is_empty();
    if needs_ranges && plot.ranges.len() != count
        || (format == Format::Mathematica || !plot.variables.is_empty())
            && plot.variables.len() != count
    {
        return Err(Fault::new(
            at,
            format!("this call needs a range for each of {count} variables, and no more"),
        ));
    }
    Ok(Some(plot))
}

impl Plot {
    /// One formula, or a list of them that are all drawn.
    fn formulas(&mut self, item: Span<'_>, format: Format) -> Parsed<()> {
        let evaluated = item.split("Evaluate").filter(|[before, _]| before.text.is_empty());
        let item = evaluated.and_then(|[_, rest]| rest.list('[')?.pop()).unwrap_or(item);
        let list = match format {
            Format::Mathematica => item.list('{'),
            Format::Maple => item.list('{').or_else(|| item.list('[')),
            _ if self.is_conjunction => item.list('['),
            _ => None,
        };
        let mut list = list.unwrap_or_else(|| vec![item]);
        if self.sort == Sort::Parametric {
            let pairs: Option<Vec<_>> = list.iter().map(|pair| pair.list('{')).collect();
            let pairs = pairs.unwrap_or_else(|| vec![list]);
            if pairs.iter().any(|pair| pair.len() != 2) {
                return Err(Fault::new(item.at, "expected a pair, such as {Cos[t], Sin[t]}"));
            }
            list = pairs.concat();
        }
        self.bodies = list.into_iter().map(Span::place).collect();
        Ok(())
    }

    /// `{x, a, b}`, `(x, a, b)`, `(a, b)`, `x = a..b`, `x`, or an option.
    fn argument(&mut self, item: Span<'_>) -> Parsed<()> {
        let setting = ["->", "→", ":>", "="].iter().filter_map(|mark| item.split(mark));
        let setting = setting.filter_map(|[name, value]| Some((name.name()?, value))).next();
        let range = match setting {
            Some(("x_var" | "y_var", value))
                if self.variables.len().max(self.ranges.len())
                    == usize::from(item.text.starts_with('y')) =>
            {
                value
            }
            Some((name, value)) => {
                return match value
                    .split("..")
                    .filter(|_| name != "view" && !value.text.starts_with(['[', '"']))
                {
                    Some(_) if value.text.contains("...") => {
                        let cause = "ambiguous: one of these three dots may be a decimal point; write 0 .. 0.5";
                        Err(Fault::new(value.at, cause))
                    }
                    Some(ends) => {
                        self.variables.push(name.into());
                        self.ranges.push(ends.map(Span::place));
                        Ok(())
                    }
                    None => self.option(name, value, item.at),
                };
            }
            None => item,
        };
        match range.list('{').or_else(|| range.list('(')).as_deref() {
            Some(&[name, low, high]) if name.name().is_some() => {
                self.variables.push(name.text.into());
                self.ranges.push([low.place(), high.place()]);
            }
            Some(&[low, high]) => self.ranges.push([low.place(), high.place()]),
            None if range.name().is_some() => self.variables.push(range.text.into()),
            _ => {
                return Err(Fault::new(
                    item.at,
                    "expected a variable with its range, or an option",
                ));
            }
        }
        Ok(())
    }

    fn option(&mut self, name: &str, value: Span<'_>, at: usize) -> Parsed<()> {
        let ends = |span: Span<'_>| match span.list('{').as_deref() {
            Some(&[low, high])
                if !span.text.contains("All") && !span.text.contains("Automatic") =>
            {
                Some([low.place(), high.place()])
            }
            _ => None,
        };
        let lower = name.to_lowercase();
        match (name, value.text.replace(' ', "").as_str()) {
            ("Contours", "{0}") if self.sort == Sort::Contours => self.sort = Sort::Implicit,
            ("PlotRange", _) => {
                let axes = value.list('{').unwrap_or_default();
                self.shown = match axes.iter().any(|axis| axis.text.starts_with('{')) {
                    true => axes.into_iter().take(self.ranges.len().max(2)).map(ends).collect(),
                    false if self.sort == Sort::Graph => vec![None, ends(value)],
                    false => Vec::new(),
                };
            }
            ("scaling", _) | ("Exclusions", "None") => {}
            _ if COSMETIC.split(' ').any(|part| lower.contains(part))
                && !lower.contains("scal") => {}
            _ => {
                let cause = format!(
                    "the option `{name:.40}` may change what is drawn, and is not supported; leave it out"
                );
                return Err(Fault::new(at, cause));
            }
        }
        Ok(())
    }
}
