//! The processors that are compared.

use std::time::Instant;

use crate::command::failure::Outcome;
use crate::command::{arguments, console};
use crate::{Adapter, Backend, Renderer, RendererBuilder};

/// What did a job.
#[derive(Clone, Copy, PartialEq)]
pub enum Runner {
    Cpu { threads: usize },
    Adapter { index: usize, is_software: bool },
    Method(&'static str),
}

impl Runner {
    /// What the others are compared with.
    pub fn whole_cpu() -> Self {
        Self::Cpu { threads: arguments::cores() }
    }

    pub fn is_software(self) -> bool {
        matches!(self, Self::Adapter { is_software: true, .. })
    }

    pub fn label(self) -> String {
        match self {
            Self::Cpu { threads } => format!("CPU, {}", console::counted(threads, "thread")),
            Self::Adapter { index, .. } => format!("adapter {index}"),
            Self::Method(name) => format!("method {name}"),
        }
    }
}

pub struct Contender {
    pub runner: Runner,
    pub name: String,
    pub start_up: f64,
    pub renderer: Renderer,
}

impl Contender {
    fn start(runner: Runner, name: String, builder: RendererBuilder) -> Outcome<Self> {
        let (clock, renderer) = (Instant::now(), builder.build()?);
        Ok(Self { runner, name, start_up: clock.elapsed().as_secs_f64(), renderer })
    }

    fn cpu(threads: usize) -> Outcome<Self> {
        let runner = Runner::Cpu { threads };
        Self::start(runner, runner.label(), arguments::builder(Some(threads)).backend(Backend::Cpu))
    }

    fn adapter((index, adapter): (usize, &Adapter)) -> Outcome<Self> {
        let kind = if adapter.software { ", software" } else { "" };
        Self::start(
            Runner::Adapter { index, is_software: adapter.software },
            format!("{} ({}{kind})", adapter.name, adapter.api),
            arguments::builder(None).adapter(index),
        )
    }
}

pub struct Machine {
    pub cpu_name: String,
    pub adapters: Vec<Adapter>,
    /// The CPU comes first.
    pub contenders: Vec<Contender>,
}

impl Machine {
    /// The CPU with one thread and with all, and each adapter that works.
    pub fn with_every_contender() -> Outcome<Self> {
        let mut threads = vec![1, arguments::cores()];
        threads.dedup();
        Self::start(&threads, crate::adapters(), |_| true)
    }

    /// Beside a real GPU, a software adapter would only keep the jobs too small to show its speed.
    pub fn with_likely_winners() -> Outcome<Self> {
        let adapters = crate::adapters();
        let has_gpu = adapters.iter().any(|adapter| !adapter.software && adapter.fault.is_none());
        Self::start(&[arguments::cores()], adapters, |adapter| !(has_gpu && adapter.software))
    }

    fn start(
        threads: &[usize],
        adapters: Vec<Adapter>,
        is_wanted: impl Fn(&Adapter) -> bool,
    ) -> Outcome<Self> {
        let on_cpu = threads.iter().copied().map(Contender::cpu);
        let on_adapters = (adapters.iter().enumerate())
            .filter(|(_, adapter)| adapter.fault.is_none() && is_wanted(adapter))
            .map(Contender::adapter);
        let contenders = on_cpu.chain(on_adapters).collect::<Outcome<_>>()?;
        let cpu_name = cpu_name().unwrap_or_else(|| std::env::consts::ARCH.into());
        Ok(Self { cpu_name: cpu_name.trim().into(), adapters, contenders })
    }
}

fn cpu_name() -> Option<String> {
    if cfg!(windows) {
        std::env::var("PROCESSOR_IDENTIFIER").ok()
    } else if cfg!(target_os = "macos") {
        let mut command = std::process::Command::new("/usr/sbin/sysctl");
        String::from_utf8(command.args(["-n", "machdep.cpu.brand_string"]).output().ok()?.stdout)
            .ok()
    } else {
        let facts = std::fs::read_to_string("/proc/cpuinfo").ok()?;
        let line = facts.lines().find(|line| line.starts_with("model name"))?;
        Some(line.split_once(':')?.1.into())
    }
}
