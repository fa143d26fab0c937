//! `zeroset completions`

use clap::{Args, Command};
use clap_complete::Shell;

use crate::command::console;
use crate::command::failure::Outcome;

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "Examples:
  zeroset completions bash > zeroset.bash
  zeroset completions zsh > _zeroset")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "zeroset", &mut script);
        console::answer(String::from_utf8_lossy(&script).trim_end())
    }
}
