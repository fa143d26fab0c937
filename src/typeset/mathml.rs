//! Notation as MathML Core.

use super::{Notation, Operator};

impl Notation {
    pub fn to_mathml(&self) -> String {
        let math = r#"math xmlns="http://www.w3.org/1998/Math/MathML" displaystyle="true""#;
        format!("<{math}>{}</math>", element(self))
    }
}

/// Always just one element, since fractions and scripts count their children.
fn element(notation: &Notation) -> String {
    match notation {
        Notation::Letter(letter) => tagged("mi", &escaped(&letter.to_string())),
        Notation::Word(word) if word.chars().count() == 1 => {
            format!(r#"<mi mathvariant="normal">{}</mi>"#, escaped(word))
        }
        Notation::Word(word) => tagged("mi", &escaped(word)),
        Notation::Number(digits) => tagged("mn", &escaped(digits)),
        Notation::Operator(Operator { text, spaces: [before, after] }) => {
            let text = if text.is_empty() { "&#x2062;".into() } else { escaped(text) };
            format!(r#"<mo lspace="{before}em" rspace="{after}em">{text}</mo>"#)
        }
        Notation::Row(parts) => parent("mrow", parts),
        Notation::Fraction(parts) => parent("mfrac", &**parts),
        Notation::Scripts { base, below, above } => {
            let tag = match (below, above) {
                (Some(_), Some(_)) => "msubsup",
                (Some(_), None) => "msub",
                (None, _) => "msup",
            };
            parent(tag, [Some(&**base), below.as_deref(), above.as_deref()].into_iter().flatten())
        }
        Notation::Root { index: 2, radicand } => tagged("msqrt", &element(radicand)),
        Notation::Root { index, radicand } => {
            parent("mroot", [&**radicand, &Notation::Number(index.to_string())])
        }
        Notation::Bracketed(bracket, inner) => {
            let [open, close] = bracket.symbols().map(|symbol| fence(symbol, inner.is_tall()));
            tagged("mrow", &[open, element(inner), close].concat())
        }
        Notation::Cases(rows) => {
            let row = |cells: &[Notation; 2]| {
                tagged("mtr", &cells.each_ref().map(|cell| tagged("mtd", &element(cell))).concat())
            };
            let table = tagged("mtable", &String::from_iter(rows.iter().map(row)));
            tagged("mrow", &(fence("{", true) + &table))
        }
    }
}

fn fence(symbol: &str, is_tall: bool) -> String {
    format!(r#"<mo stretchy="{is_tall}" symmetric="true" lspace="0" rspace="0">{symbol}</mo>"#)
}

fn parent<'a>(tag: &str, children: impl IntoIterator<Item = &'a Notation>) -> String {
    tagged(tag, &String::from_iter(children.into_iter().map(element)))
}

fn tagged(tag: &str, content: &str) -> String {
    format!("<{tag}>{content}</{tag}>")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
