//! From a SOURCE argument to a relation.

use std::fs::File;
use std::path::Path;

use clap::{Args, ValueEnum};

use crate::command::failure::{Failure, Outcome};
use crate::{Control, Format, Reader, Relation};

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Auto,
    #[value(alias = "unicode")]
    Plain,
    Latex,
    Sympy,
    Sage,
    Maple,
    Mathematica,
    #[value(alias = "octave")]
    Matlab,
    Singular,
    Msolve,
    Cgal,
    Table,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The names of the axes, if they are not x and y; three for a surface
    #[arg(long, value_name = "U,V", value_delimiter = ',')]
    vars: Vec<String>,
    /// A name that stands for x + iy
    #[arg(long, value_name = "Z")]
    complex: Option<String>,
    /// Give a name a value, which may be any expression; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Names that range over all whole numbers
    #[arg(long, value_name = "M,N", value_delimiter = ',')]
    integers: Vec<String>,
    /// How the text is written
    #[arg(long, value_enum, default_value = "auto")]
    format: FormatName,
}

impl Reading {
    pub fn reader(&self) -> Outcome<Reader> {
        let mut reader = Reader::new().format(match self.format {
            FormatName::Auto => Format::Auto,
            FormatName::Plain => Format::Plain,
            FormatName::Latex => Format::Latex,
            FormatName::Sympy => Format::Sympy,
            FormatName::Sage => Format::Sage,
            FormatName::Maple => Format::Maple,
            FormatName::Mathematica => Format::Mathematica,
            FormatName::Matlab => Format::Matlab,
            FormatName::Singular => Format::Singular,
            FormatName::Msolve => Format::Msolve,
            FormatName::Cgal => Format::Cgal,
            FormatName::Table => Format::Table,
        });
        if !self.vars.is_empty() {
            reader = reader
                .variables(&self.vars)
                .map_err(|error| Failure::from(error).within("--vars"))?;
        }
        reader = reader
            .integers(&self.integers)
            .map_err(|error| Failure::from(error).within("--integers"))?;
        if let Some(name) = &self.complex {
            reader =
                reader.complex(name).map_err(|error| Failure::from(error).within("--complex"))?;
        }
        self.set.iter().try_fold(reader, |reader, setting| {
            let (name, value) = setting.split_once('=').ok_or_else(|| {
                Failure::bad_input(format!("--set takes NAME=VALUE; got `{setting}`"))
            })?;
            reader.parameter(name, value).map_err(|error| Failure::from(error).within("--set"))
        })
    }

    /// The options that give this reading.
    #[cfg(feature = "view")]
    pub fn arguments(&self) -> Vec<String> {
        let vars = (!self.vars.is_empty()).then(|| format!("--vars={}", self.vars.join(",")));
        let format = self.format.to_possible_value().filter(|name| name.get_name() != "auto");
        let settings = self.set.iter().map(|setting| format!("--set={setting}"));
        vars.into_iter()
            .chain(self.integers.iter().map(|name| format!("--integers={name}")))
            .chain(self.complex.iter().map(|name| format!("--complex={name}")))
            .chain(settings)
            .chain(format.map(|name| format!("--format={}", name.get_name())))
            .collect()
    }

    /// Reads the text itself, `@file`, or `-` for standard input.
    pub fn relation(&self, source: &str, control: &Control) -> Outcome<Relation> {
        let reader = self.reader()?.control(control);
        Self::fetch(source, |stream| reader.read(stream), |text| reader.parse(text))
    }

    /// The same, for a source with several equations.
    pub fn system(&self, source: &str, control: &Control) -> Outcome<Vec<Relation>> {
        let reader = self.reader()?.control(control);
        Self::fetch(source, |stream| reader.read_system(stream), |text| reader.parse_system(text))
    }

    /// The text of a source, for the viewer. A name may still lack its value, since the page offers a slider.
    #[cfg(feature = "view")]
    pub fn row(&self, source: &str) -> Outcome<String> {
        let reader = self.reader()?;
        let checked = |text: &str| match reader.parse(text) {
            Ok(relation) => Ok(relation.source().to_owned()),
            Err(error) => {
                let lacks_a_value = matches!(error.remedy(), Some(crate::Remedy::Parameter(_)));
                let is_row = lacks_a_value && !Path::new(text).is_file();
                is_row.then(|| text.trim().to_owned()).ok_or(error)
            }
        };
        Self::fetch(source, |stream| checked(&crate::input::read_text(stream)?), checked)
    }

    fn fetch<T>(
        source: &str,
        read: impl FnOnce(&mut dyn std::io::Read) -> crate::Result<T>,
        parse: impl FnOnce(&str) -> crate::Result<T>,
    ) -> Outcome<T> {
        if source == "-" {
            return read(&mut std::io::stdin().lock())
                .map_err(|error| Failure::from(error).within("standard input"));
        }
        // MATLAB's functions start with `@(`.
        if let Some(path) = source
            .strip_prefix('@')
            .filter(|path| !path.starts_with('(') || Path::new(path).exists())
        {
            let mut file = File::open(path)
                .map_err(|cause| Failure::bad_input(format!("cannot read {path}: {cause}")))?;
            return read(&mut file).map_err(|error| Failure::from(error).within(path));
        }
        parse(source.strip_prefix(' ').unwrap_or(source)).map_err(|error| {
            match Path::new(source).is_file() {
                true => Failure::bad_input(format!(
                    "{source} is a file, not an equation; to read it, write @{source}"
                )),
                false => error.into(),
            }
        })
    }

    pub fn relations(&self, sources: &[String], control: &Control) -> Outcome<Vec<Relation>> {
        each(sources, |source| self.relation(source, control))
    }
}

/// Reads each source. If there are several, an error says which.
pub fn each<T>(sources: &[String], read: impl Fn(&str) -> Outcome<T>) -> Outcome<Vec<T>> {
    let numbered = |(index, source): (usize, &String)| match read(source) {
        Err(failure) if sources.len() > 1 => Err(failure.within(&format!("curve {index}"))),
        outcome => outcome,
    };
    sources.iter().enumerate().map(numbered).collect()
}
