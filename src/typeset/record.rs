//! What the parser understood, before it subtracted the sides, folded constants and wrote functions out.

use rug::Rational;

use super::Bracket;
use crate::expression::Comparison;

/// A place in a [`Record`].
pub type TermId = u32;

/// The terms that are kept of a relation, and again of its definitions. Far fewer are ever shown.
const ROOM: usize = 2000;

/// Those for the right side of a comparison whose left side took all the room.
const SPARE_ROOM: usize = 100;

/// Operations on terms that were kept go on being recorded without room, up to this many terms in all.
const MOST_TERMS: usize = 8 * ROOM;

/// What a term does with its operands.
#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    /// Stands for anything that found no room.
    Omitted,
    /// Not negative.
    Number(Rational),
    Constant(&'static str),
    Variable(usize),
    /// One of the user's. With operands, it is a function.
    Name(String),
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Root(u32),
    Factorial,
    Bracketed(Bracket),
    Function(&'static str),
    /// The first operand is its subscript.
    SubscriptedFunction(&'static str),
    /// Conditions and values in turn, and perhaps last the value elsewhere.
    Cases,
    Compare(Comparison),
    /// Of a chain or a comparison, and a comparison whose left side is the right side of that.
    Chain,
    And,
    Or,
    Not,
}

impl Head {
    /// Whether a + b + c is one list of three, where this is the second sign and `before` the first.
    pub(super) fn continues(&self, before: &Self) -> bool {
        match self {
            Self::Add | Self::Subtract => matches!(before, Self::Add | Self::Subtract),
            Self::Multiply | Self::Chain | Self::And | Self::Or => self == before,
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub head: Head,
    pub operands: Vec<TermId>,
}

/// The first few thousand terms of a text, so a huge one costs next to nothing.
#[derive(Clone, Debug)]
pub struct Record {
    terms: Vec<Term>,
    room: usize,
    spare_room: usize,
    pub relation: TermId,
    /// Each one's place in the text, and its equation.
    pub(super) definitions: Vec<(usize, TermId)>,
    /// The name of each variable, by its number.
    pub variables: Vec<String>,
    /// The names that got a value from outside the text, each with that value as it was written.
    pub settings: Vec<(String, String)>,
}

impl Record {
    pub const OMITTED: TermId = 0;

    pub fn new() -> Self {
        Self {
            terms: vec![Term { head: Head::Omitted, operands: Vec::new() }],
            room: ROOM,
            spare_room: 0,
            relation: Self::OMITTED,
            definitions: Vec::new(),
            variables: ["x", "y", "z"].map(String::from).into(),
            settings: Vec::new(),
        }
    }

    /// The equation that sets the sum of `terms` to zero. Each has its powers of x, y and z.
    pub fn of_polynomial(terms: impl Iterator<Item = ([usize; 3], Rational)>) -> Self {
        let (mut record, mut sum) = (Self::new(), None);
        for (powers, coefficient) in terms.take(ROOM) {
            let is_negative = coefficient.is_negative();
            let term = record.monomial(coefficient.abs(), powers);
            sum = Some(match (sum, is_negative) {
                (None, false) => term,
                (None, true) => record.add(Head::Negate, &[term]),
                (Some(sum), false) => record.add(Head::Add, &[sum, term]),
                (Some(sum), true) => record.add(Head::Subtract, &[sum, term]),
            });
        }
        let sum = sum.unwrap_or_else(|| record.whole_number(0));
        record.relation = record.compare_with_zero(Comparison::Equal, sum);
        record
    }

    fn monomial(&mut self, coefficient: Rational, powers: [usize; 3]) -> TermId {
        let mut product = (coefficient != 1).then(|| self.add(Head::Number(coefficient), &[]));
        for (axis, power) in powers.into_iter().enumerate().filter(|(_, power)| *power > 0) {
            let mut factor = self.add(Head::Variable(axis), &[]);
            if power > 1 {
                let exponent = self.whole_number(power as i64);
                factor = self.add(Head::Power, &[factor, exponent]);
            }
            product =
                Some(product.map_or(factor, |left| self.add(Head::Multiply, &[left, factor])));
        }
        product.unwrap_or_else(|| self.whole_number(1))
    }

    /// Whether a term with these operands would be omitted, whatever its head.
    #[inline]
    pub fn omits(&self, operands: &[TermId]) -> bool {
        self.room == 0 && operands.iter().all(|&operand| operand == Self::OMITTED)
            || self.terms.len() == MOST_TERMS
    }

    pub fn add(&mut self, head: Head, operands: &[TermId]) -> TermId {
        if self.omits(operands) {
            return Self::OMITTED;
        } else if let [list, Self::OMITTED] = *operands
            && head.continues(&self.term(list).head)
            && self.term(list).operands[1] == Self::OMITTED
        {
            // The ellipsis that ends the list stands for this item too.
            return list;
        }
        self.room = self.room.saturating_sub(1);
        self.terms.push(Term { head, operands: operands.to_vec() });
        self.terms.len() as TermId - 1
    }

    pub fn number(&mut self, value: Rational) -> TermId {
        let is_negative = value.is_negative();
        let size = self.add(Head::Number(value.abs()), &[]);
        if is_negative { self.add(Head::Negate, &[size]) } else { size }
    }

    pub fn whole_number(&mut self, value: i64) -> TermId {
        self.number(value.into())
    }

    pub fn compare_with_zero(&mut self, comparison: Comparison, value: TermId) -> TermId {
        self.room += 1;
        let zero = self.whole_number(0);
        self.add(Head::Compare(comparison), &[value, zero])
    }

    /// Notes the definition at the place `at`. A value has no `arguments`.
    pub fn define(&mut self, at: usize, name: &str, arguments: &[String], body: TermId) {
        let arguments =
            Vec::from_iter(arguments.iter().map(|name| self.add(Head::Name(name.clone()), &[])));
        let defined = self.add(Head::Name(name.into()), &arguments);
        let equation = self.add(Head::Compare(Comparison::Equal), &[defined, body]);
        let index = self.definitions.partition_point(|known| known.0 < at);
        self.definitions.insert(index, (at, equation));
    }

    pub fn has_definition_at(&self, at: usize) -> bool {
        self.definitions.binary_search_by_key(&at, |known| known.0).is_ok()
    }

    /// After the definitions, however much room they took.
    pub fn start_relation(&mut self) {
        (self.room, self.spare_room) = (ROOM, SPARE_ROOM);
    }

    /// After the `left` side of a comparison.
    pub fn start_right_side(&mut self, left: TermId) {
        if self.room == 0 && left != Self::OMITTED {
            self.room = std::mem::take(&mut self.spare_room);
        }
    }

    /// Omits all that is read from here on. Returns the room, for [`Self::resume`].
    pub fn pause(&mut self) -> usize {
        std::mem::take(&mut self.room)
    }

    pub fn resume(&mut self, room: usize) {
        self.room = room;
    }

    /// Those that the text names, and those that their values may name.
    pub(super) fn used_settings(&self) -> Vec<&(String, String)> {
        let mut used: Vec<&(String, String)> = Vec::new();
        // A value can name only earlier settings.
        for setting in self.settings.iter().rev() {
            let name = Head::Name(setting.0.clone());
            let is_in_text = self.terms.iter().any(|term| term.head == name);
            if is_in_text || used.iter().any(|(_, value)| value.contains(&setting.0)) {
                used.insert(0, setting);
            }
        }
        used
    }

    pub(super) fn term(&self, id: TermId) -> &Term {
        &self.terms[id as usize]
    }
}
