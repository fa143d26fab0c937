//! The arguments of MATLAB's calls.

use super::outline::Span;
use super::{Plot, Sort};
use crate::input::names::{is_name_part, name_list};
use crate::input::{Fault, Parsed};

/// The options that change only the look of a picture, or how finely it is sampled.
const OPTIONS: &str = "color linestyle linewidth marker markersize markeredgecolor markerfacecolor \
    meshdensity displayname edgecolor facecolor facealpha handlevisibility tag";

impl Plot {
    /// A function, its text or a formula; perhaps `[a b]` or `[a b c d]`; then a style and options in quotes.
    pub(super) fn matlab(&mut self, items: &[Span<'_>], count: usize) -> Parsed<()> {
        let is_ezplot = self.sort == Sort::ImplicitOrGraph;
        self.function(items[0])?;
        let mut rest = &items[1..];
        if let Some(interval) = rest.first().and_then(|item| item.list('[')) {
            self.interval(interval, count, rest[0].at)?;
            rest = &rest[1..];
        }
        match rest.first() {
            Some(item) if is_ezplot => {
                let cause = "expected only an interval; write a parametric curve as a pair, such as (cos t, sin t)";
                Err(Fault::new(item.at, cause))
            }
            _ => check_is_cosmetic(rest),
        }
    }

    /// After `syms u v`, those are the variables, if nothing leaves their order in doubt: they are declared in the
    /// order of the alphabet, and all are used.
    pub(super) fn take_symbols(&mut self, text: &str, count: usize) {
        let statements = text[..self.at].split([';', '\n']);
        let declared = statements
            .filter_map(|statement| statement.trim_start_matches(['>', ' ']).strip_prefix("syms "));
        let symbols =
            Vec::from_iter(declared.flat_map(str::split_whitespace).filter(|&word| word != "real"));
        let is_plain = |symbol: &&str| {
            let mut uses = text.split(|c| !is_name_part(c)).filter(|word| word == symbol);
            symbol.starts_with(|c| ('a'..'x').contains(&c)) && uses.nth(1).is_some()
        };
        if self.variables.is_empty()
            && symbols.len() == count
            && symbols.is_sorted()
            && symbols.iter().all(is_plain)
        {
            self.variables = symbols.into_iter().map(String::from).collect();
        }
    }

    fn function(&mut self, item: Span<'_>) -> Parsed<()> {
        let mut body = item.quoted().unwrap_or(item);
        if body.text.starts_with("@(") {
            let head;
            (head, body) = Span::new(&body.text[1..], body.at + 1).items()?;
            let list = Vec::from_iter(head.iter().map(|name| name.text)).join(",");
            self.variables = name_list(&list).unwrap_or_default();
            if self.variables.len() > 1 {
                self.sort = Sort::Implicit;
            } else if self.sort != Sort::ImplicitOrGraph || list != "x" {
                return Err(Fault::new(item.at, "expected a function of x and y"));
            }
        }
        // Blanks part the formulas of `[x-y x+y]`.
        if body.text.starts_with(['[', '{']) {
            return Err(Fault::new(body.at, "expected one formula; join several with `|`"));
        }
        self.bodies.push(body.place());
        Ok(())
    }

    fn interval(&mut self, items: Vec<Span<'_>>, count: usize, at: usize) -> Parsed<()> {
        let numbers = if let [alone] = items[..] { alone.words().collect() } else { items };
        if numbers.len() != 2 && numbers.len() != 2 * count {
            return Err(Fault::new(at, "expected an interval, such as [-2 2] or [-2 2 -1 1]"));
        }
        let ends = numbers.chunks(2).map(|ends| [ends[0].place(), ends[1].place()]);
        self.ranges = ends.cycle().take(count).collect();
        self.has_one_interval = numbers.len() == 2;
        Ok(())
    }
}

/// A line's style stands alone and first. Each option is `'Name', value` or `Name=value`.
fn check_is_cosmetic(items: &[Span<'_>]) -> Parsed<()> {
    let is_option =
        |name: Span<'_>| OPTIONS.split(' ').any(|known| name.text.eq_ignore_ascii_case(known));
    let has_style =
        items.first().and_then(|item| item.quoted()).is_some_and(|style| is_line_style(style.text));
    let mut items = items.iter().skip(has_style.into());
    while let Some(item) = items.next() {
        let is_cosmetic = match item.quoted() {
            Some(name) => is_option(name) && items.next().is_some(),
            None => item.split("=").is_some_and(|[name, _]| is_option(name)),
        };
        if !is_cosmetic {
            return Err(Fault::new(
                item.at,
                "expected an interval, a line's style or a cosmetic option",
            ));
        }
    }
    Ok(())
}

/// At most one each of a dash pattern, a colour and a marker, in any order.
fn is_line_style(text: &str) -> bool {
    const PARTS: [&str; 3] = [
        "-- -. - :",
        "red green blue cyan magenta yellow black white r g b c m y k w",
        "o + * . x _ | s d ^ v > < p h",
    ];
    let without =
        |text: String, choices: &str| match choices.split(' ').find(|part| text.contains(part)) {
            Some(part) => text.replacen(part, "", 1),
            None => text,
        };
    PARTS.into_iter().fold(text.to_owned(), without).is_empty()
}
