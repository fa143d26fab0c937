//! Errors as messages and exit codes.

use crate::{Error, Remedy, Stopped};

pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure {
    pub code: u8,
    pub message: String,
}

impl Failure {
    pub const INTERRUPTED: u8 = 130;

    pub fn bad_input(message: impl Into<String>) -> Self {
        Self { code: 2, message: message.into() }
    }

    pub fn other(message: impl Into<String>) -> Self {
        Self { code: 1, message: message.into() }
    }

    /// Names the file or the option at fault.
    pub fn within(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Stopped(Stopped::Cancelled) => Self::INTERRUPTED,
            _ if error.is_bad_input() => 2,
            _ => 1,
        };
        let hint = error.remedy().map(|remedy| format!("\nhint: {}", options_for(remedy)));
        Self { code, message: format!("{error}{}", hint.unwrap_or_default()) }
    }
}

/// The library names a setting, and this names the command's option for it.
fn options_for(remedy: Remedy) -> String {
    match remedy {
        Remedy::Variables => {
            "name the axes with --vars, and give other names values with --set".into()
        }
        Remedy::Parameter(name) => {
            format!(
                "name other axes with --vars, or give a constant its value with --set {name}=VALUE"
            )
        }
        Remedy::Slice => {
            "use `zeroset surface`, fix z with --set z=0, or make it x + iy with --complex z".into()
        }
        Remedy::Format => "say which system wrote this with --format".into(),
    }
}
