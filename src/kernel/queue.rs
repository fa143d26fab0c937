//! One queue, from which the CPU's threads and a GPU take their work.
//!
//! The CPU takes items one by one from the front. The GPU gets batches from the back, through whichever thread finds
//! that it has room. Unless the GPU was asked for, no thread ever waits for it: when the queue is empty they redo
//! the items that it still has, and whoever finishes first counts. So a slow or silent GPU costs only the preparing
//! of its batches.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::{Gpu, Processor, Setback, Shader};
use crate::control::{Control, Phase};
use crate::grid::Report;

/// An item that does not fit in this many times the usual room is left to the CPU.
const MOST_ROOM: usize = 64;

/// Numbered items, each of which either processor can do.
pub trait Work: Sync {
    type Output: Send;

    /// A batch that the GPU has been given.
    type Flight: Send;

    fn shader(&self) -> Shader;

    /// How much of a batch with the usual room the item is expected to fill.
    fn share_of_a_batch(&self, item: usize) -> f64;

    fn on_cpu(&self, item: usize) -> Self::Output;

    /// `items` are in order, and get `room` times the usual room.
    fn launch(&self, gpu: &Gpu, items: &[usize], room: usize) -> Result<Self::Flight, Setback>;

    /// Whether [`Self::land`] would not have to wait.
    fn has_arrived(&self, gpu: &Gpu, flight: &Self::Flight) -> bool;

    /// An output for each item. They are kept or dropped together.
    fn land(&self, gpu: &Gpu, flight: Self::Flight) -> Result<Vec<Self::Output>, Setback>;
}

struct Queue<'a, W: Work> {
    work: &'a W,
    processor: Processor<'a>,
    control: &'a Control,
    phase: Phase<'a>,
    state: Mutex<State<W>>,
}

struct State<W: Work> {
    waiting: VecDeque<usize>,
    /// Those that the GPU has no room for.
    for_cpu: Vec<usize>,
    /// The oldest is first.
    flights: VecDeque<(Load, W::Flight)>,
    /// Batches that threads are preparing.
    launching: usize,
    room: usize,
    has_used_gpu: bool,
    outputs: Vec<Option<W::Output>>,
}

/// The items of a batch.
struct Load {
    items: Vec<usize>,
    room: usize,
    /// The CPU has taken this many of them as well.
    redone: usize,
}

enum Task<'a, W: Work> {
    OnCpu(usize),
    Launch(&'a Gpu, Load),
    Land(&'a Gpu, Load, W::Flight),
}

impl Processor<'_> {
    /// The outputs of `count` items, in order. Progress is shown as `phase`, and the GPU's part noted in `report`.
    pub fn share<W: Work>(
        self,
        work: &W,
        (phase, count): (&'static str, usize),
        control: &Control,
        report: &mut Report,
    ) -> Vec<W::Output> {
        let state = Mutex::new(State {
            waiting: (0..count).collect(),
            for_cpu: Vec::new(),
            flights: VecDeque::new(),
            launching: 0,
            room: 1,
            has_used_gpu: self.prefers_gpu(),
            outputs: (0..count).map(|_| None).collect(),
        });
        let queue =
            Queue { work, processor: self, control, phase: control.phase(phase, count), state };
        let threads = rayon::current_num_threads().min(count);
        (0..threads).into_par_iter().with_max_len(1).for_each(|_| queue.serve());
        let state = queue.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(gpu) = self.gpu(work.shader())
            && (state.has_used_gpu || gpu.fault().is_some())
        {
            report.note_gpu(gpu.name(), gpu.fault());
        }
        state.outputs.into_iter().map(|output| output.expect("every item is done")).collect()
    }
}

impl<'a, W: Work> Queue<'a, W> {
    fn state(&self) -> MutexGuard<'_, State<W>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A thread leaves when it finds no task. Any task that arises later is found by the thread that made it.
    fn serve(&self) {
        while let Some(task) = self.next_task() {
            match task {
                Task::OnCpu(item) => {
                    let output = self.work.on_cpu(item);
                    let is_new = {
                        let slot = &mut self.state().outputs[item];
                        let is_new = slot.is_none();
                        slot.get_or_insert(output);
                        is_new
                    };
                    self.phase.advance(is_new.into());
                }
                Task::Launch(gpu, load) => {
                    let launched = self.work.launch(gpu, &load.items, load.room);
                    let mut state = self.state();
                    state.launching -= 1;
                    match launched {
                        Ok(flight) => state.flights.push_back((load, flight)),
                        Err(setback) => state.take_back(load, setback),
                    }
                }
                Task::Land(gpu, load, flight) => match self.work.land(gpu, flight) {
                    Ok(outputs) => {
                        let new = self.state().keep(&load.items, outputs);
                        self.phase.advance(new);
                    }
                    Err(setback) => self.state().take_back(load, setback),
                },
            }
        }
    }

    fn next_task(&self) -> Option<Task<'a, W>> {
        let gpu = self.processor.gpu(self.work.shader());
        let gpu = gpu.filter(|gpu| gpu.fault().is_none() && self.control.check().is_ok());
        match gpu {
            Some(gpu) if self.processor.prefers_gpu() => self.task_for(gpu, &mut self.state()),
            Some(gpu) => self.task_beside(gpu),
            None => self.state().item_for_cpu().map(Task::OnCpu),
        }
    }

    /// Each thread prepares a batch while an earlier one runs.
    fn task_for(&self, gpu: &'a Gpu, state: &mut State<W>) -> Option<Task<'a, W>> {
        let under_way = state.flights.len() + state.launching;
        if !state.waiting.is_empty() && (state.flights.is_empty() || under_way < 2) {
            Some(Task::Launch(gpu, state.load(self.work, usize::MAX)))
        } else if let Some(item) = state.for_cpu.pop() {
            Some(Task::OnCpu(item))
        } else {
            state.flights.pop_front().map(|(load, flight)| Task::Land(gpu, load, flight))
        }
    }

    /// The driver may be slow to answer, so the state is not held while it is asked.
    fn task_beside(&self, gpu: &'a Gpu) -> Option<Task<'a, W>> {
        let room = gpu.room();
        let mut state = self.state();
        // The other threads keep half of what is left.
        let most = state.waiting.len() / 2;
        if most > 0 && room > state.launching {
            return Some(Task::Launch(gpu, state.load(self.work, most)));
        } else if let Some((load, flight)) = state.flights.pop_front() {
            drop(state);
            if self.work.has_arrived(gpu, &flight) {
                return Some(Task::Land(gpu, load, flight));
            }
            state = self.state();
            state.flights.push_front((load, flight));
        }
        state.item_for_cpu().map(Task::OnCpu)
    }
}

impl<W: Work> State<W> {
    fn item_for_cpu(&mut self) -> Option<usize> {
        self.for_cpu.pop().or_else(|| self.waiting.pop_front()).or_else(|| {
            let mut loads = self.flights.iter_mut().rev().map(|flight| &mut flight.0);
            let load = loads.find(|load| load.redone < load.items.len())?;
            load.redone += 1;
            Some(load.items[load.redone - 1])
        })
    }

    /// At least one item, and at most `most`.
    fn load(&mut self, work: &W, most: usize) -> Load {
        let mut filled = 0.0;
        let has_room = |item: &&usize| {
            filled += work.share_of_a_batch(**item) * self.room as f64;
            filled <= 1.0
        };
        let length = self.waiting.iter().rev().take(most).take_while(has_room).count().max(1);
        let mut items = Vec::from(self.waiting.split_off(self.waiting.len() - length));
        items.sort_unstable();
        self.launching += 1;
        Load { items, room: self.room, redone: 0 }
    }

    /// Returns how many of the items had no output yet.
    fn keep(&mut self, items: &[usize], outputs: Vec<W::Output>) -> usize {
        assert_eq!(items.len(), outputs.len());
        self.has_used_gpu = true;
        let replaced =
            items.iter().zip(outputs).map(|(&item, new)| self.outputs[item].replace(new));
        replaced.filter(Option::is_none).count()
    }

    fn take_back(&mut self, load: Load, setback: Setback) {
        let rest = &load.items[load.redone..];
        if setback == Setback::Full && (load.room < MOST_ROOM || load.items.len() > 1) {
            self.room = self.room.max(2 * load.room);
            self.waiting.extend(rest);
        } else {
            self.for_cpu.extend(rest);
        }
    }
}

#[cfg(all(test, feature = "gpu"))]
mod tests;
