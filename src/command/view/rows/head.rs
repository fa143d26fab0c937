//! What can be told from a row's letters alone.

/// `NAME = …` or `NAME(u, v) = …`, as the only statement of a row.
pub struct Head<'a> {
    pub name: String,
    pub arguments: Vec<String>,
    /// It has `:=`, so it cannot be an equation.
    pub is_assignment: bool,
    pub body: &'a str,
}

/// Whole words that the parser never takes for products. A word that is missing here only costs a needless redraw.
const COMMON_WORDS: [&str; 26] = [
    "sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "exp", "log",
    "sqrt", "abs", "min", "max", "mod", "floor", "ceil", "sign", "and", "not", "theta", "frac",
    "left", "right", "cdot",
];

/// Any of these may make the parser read all of a text as another system would.
const SIGNS_OF_A_SYSTEM: [&str; 19] = [
    "[", "@", ".^", ".*", "./", "*^", "->", ">>", "~", "sage:", "import ", "syms ", "ring ",
    "poly ", "symbols", "var(", "plot", "implicit", ".<",
];

fn is_name_part(letter: char) -> bool {
    letter.is_alphabetic() || letter.is_ascii_digit() || letter == '_'
}

/// LaTeX may write `\alpha` or `a_{1}`.
fn name(text: &str) -> Option<String> {
    let name = text.trim().trim_start_matches('\\').replace("_{", "_");
    let name = name.strip_suffix('}').unwrap_or(&name);
    let is_name = name.starts_with(char::is_alphabetic) && name.chars().all(is_name_part);
    (is_name && name.len() < 64).then(|| name.into())
}

impl<'a> Head<'a> {
    pub fn of(row: &'a str) -> Option<Self> {
        let (left, body) = row.split_once('=')?;
        if body.starts_with('=') || row.trim().contains([';', '\n', '\r']) {
            return None;
        }
        let is_assignment = left.ends_with(':');
        let left = left.trim_end_matches(':').replace("\\left", "").replace("\\right", "");
        let (word, arguments) = match left.trim().strip_suffix(')') {
            Some(call) => {
                let (word, list) = call.split_once('(')?;
                (word, list.split(',').map(name).collect::<Option<_>>()?)
            }
            None => (&*left, Vec::new()),
        };
        Some(Self { name: name(word)?, arguments, is_assignment, body: body.trim() })
    }

    /// Whether it gives its name a plain decimal, which a slider can change.
    pub fn is_number(&self) -> bool {
        // Rust would also read `inf` and `nan`.
        self.arguments.is_empty()
            && self.body.ends_with(|last: char| last.is_ascii_digit() || last == '.')
            && self.body.parse::<f64>().is_ok()
    }

    /// As in `d = 1` or `f(x) = y`, which are equations if another row says what `d` or `f` is.
    pub fn has_simple_body(&self) -> bool {
        self.body.parse::<f64>().is_ok() || name(self.body).is_some()
    }

    pub fn is_point_of_plane(&self) -> bool {
        matches!(&*self.body.replace([' ', '*'], "").to_lowercase(), "x+iy" | "x+yi")
    }
}

/// Whether `text` may use `name`. Names can run together, as in `2ax`, so this errs towards yes.
pub fn mentions(text: &str, name: &str) -> bool {
    let text = text.replace("_{", "_");
    let mut words = text.split(|letter| !is_name_part(letter));
    words.any(|word| word == name || word.contains(name) && !COMMON_WORDS.contains(&word))
}

/// `cos` for a text with `acos`, unless it writes its products with `*`.
pub fn inverse_function_in(text: &str) -> Option<&str> {
    const FUNCTIONS: [&str; 6] = ["sin", "cos", "tan", "cot", "sec", "csc"];
    let mut rests = text
        .split(|letter: char| !letter.is_alphabetic())
        .filter_map(|word| word.strip_prefix('a'));
    let function = rests.find(|rest| FUNCTIONS.contains(&rest.trim_end_matches('h')));
    function.filter(|_| !text.replace("**", "").contains('*') && !text.contains("atan2"))
}

pub fn may_be_of_a_system(text: &str) -> bool {
    SIGNS_OF_A_SYSTEM.iter().any(|sign| text.contains(sign))
}
