//! `--backend` and `--adapter`.

use clap::{Args, ValueEnum};

use crate::command::failure::{Failure, Outcome};
use crate::command::{devices, headless};
use crate::{Adapter, Backend, Error, Renderer, RendererBuilder};

/// A larger number, such as 4090, is a part of a name.
const GREATEST_INDEX: usize = 99;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum BackendName {
    /// The CPU starts at once, and a hardware GPU joins a job that lasts long enough
    Auto,
    /// The CPU
    Cpu,
    /// Any adapter, even a software one
    Gpu,
}

/// What does the drawing.
#[derive(Args)]
pub struct Processor {
    /// Where the work is done
    #[arg(long, value_enum, default_value = "auto")]
    backend: BackendName,
    /// Use this GPU adapter: an index or a part of the name, as `zeroset devices` lists them
    #[arg(long, value_name = "INDEX|NAME")]
    adapter: Option<String>,
}

impl Processor {
    /// May start the command again, so call it before any input is read.
    pub fn prepare(&self) -> Outcome {
        match (self.backend, &self.adapter) {
            (BackendName::Cpu, Some(_)) => {
                return Err(Failure::bad_input(
                    "--adapter asks for a GPU, which contradicts --backend cpu; leave one out",
                ));
            }
            (BackendName::Cpu, None) => {}
            (BackendName::Auto, None) => headless::prepare_for_hardware(),
            _ => headless::prepare_for_any_adapter(),
        }
        Ok(())
    }

    /// Each option that asks for a GPU, and whether it was given.
    pub fn gpu_options(&self) -> [(&str, bool); 2] {
        [("--backend gpu", self.backend == BackendName::Gpu), ("--adapter", self.adapter.is_some())]
    }

    pub fn renderer(&self, builder: RendererBuilder) -> Outcome<Renderer> {
        let builder = builder.backend(match self.backend {
            BackendName::Auto => Backend::Auto,
            BackendName::Cpu => Backend::Cpu,
            BackendName::Gpu => Backend::Gpu,
        });
        let Some(wanted) = self.adapter.as_deref().map(str::trim) else {
            return Ok(builder.build()?);
        };
        // Listing the adapters opens and tests them all, which a good index spares.
        let index = match wanted.parse() {
            Ok(index @ ..=GREATEST_INDEX) => index,
            _ => {
                let adapters = crate::adapters();
                index_by_name(wanted, &adapters).ok_or_else(|| refusal(wanted, &adapters))?
            }
        };
        builder.adapter(index).build().map_err(|error| match error {
            Error::NoGpu(_) => refusal(wanted, &crate::adapters()),
            other => other.into(),
        })
    }
}

/// One GPU is often listed under two interfaces, so several may match. The best that works is taken.
fn index_by_name(part: &str, adapters: &[Adapter]) -> Option<usize> {
    let part = Some(part.to_lowercase()).filter(|part| !part.is_empty())?;
    (0..adapters.len())
        .filter(|&index| devices::title(&adapters[index]).to_lowercase().contains(&part))
        .min_by_key(|&index| adapters[index].fault.is_some())
}

fn refusal(wanted: &str, adapters: &[Adapter]) -> Failure {
    let choices = if adapters.is_empty() {
        format!("there is {}", devices::NO_ADAPTER)
    } else {
        let line = |(index, adapter)| format!("\n  {index}: {}", devices::title(adapter));
        format!("the choices are:{}", String::from_iter(adapters.iter().enumerate().map(line)))
    };
    Failure::bad_input(format!("--adapter: no adapter matches `{wanted}`; {choices}"))
}
