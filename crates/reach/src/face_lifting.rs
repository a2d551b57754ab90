//! Face lifting (Dang and Maler 1998; Bak, Johnson, Caccamo and Sha 2014).
//!
//! During a step, each of a box's 2n faces moves along its axis at a constant speed. A trajectory
//! can leave the box only through a face, so it stays inside if every face outruns the flow.
//!
//! A face's speed is therefore a bound on the rate over its *neighbourhood*: along its own axis,
//! the room in which it may move; along the others, the box widened by the rooms of all faces.
//! Speeds depend on rooms and rooms on speeds, so a step widens the rooms until they agree.

use crate::budget::Meter;
use crate::stepper::Stepper;
use crate::system::Evaluator;
use crate::{Interval, Problem, Shortfall, Tube};

/// A room is this much larger than its face's last move, so that the first guess mostly holds.
const HEADROOM: f64 = 1.125;
/// Makes each face strictly faster than the flow. Where solutions are not unique, as for
/// x' = √x from zero, one could otherwise peel away from a face that only matches the flow.
const LEAD: Interval = Interval::new(-1e-100, 1e-100);
/// Motion spreads by one state a round, so a step may take one for each state, and these more.
const SPARE_ROUNDS: usize = 4;
/// The work of one round for one state, besides its rate.
const WORK_PER_STATE: u32 = 6;

/// The motion of one face during a step, along its axis and relative to where it starts.
#[derive(Clone, Copy)]
struct Face {
    /// One number, unless it has overflowed.
    speed: Interval,
    /// Holds its displacement at the end of the step.
    shift: Interval,
    /// Where `speed` is known to outrun the flow. Always holds zero.
    room: Interval,
}

impl Face {
    const AT_REST: Self =
        Self { speed: Interval::ZERO, shift: Interval::ZERO, room: Interval::ZERO };

    fn moving_at(self, speed: Interval, duration_s: Interval) -> Self {
        Self { speed, shift: speed.times_non_negative(duration_s), ..self }
    }

    /// A guess, so it needs no rounding: [`Self::stays_in_room`] checks it.
    fn room_for(self, duration_s: Interval) -> Interval {
        Interval::from_zero_to(HEADROOM * self.speed.hi() * duration_s.hi())
    }

    /// The room holds both ends of a straight path, and so all of it.
    fn stays_in_room(self) -> bool {
        self.room.encloses(self.shift)
    }
}

/// A box that is being carried forward in time.
pub(crate) struct Lifter<'a> {
    rates: Evaluator<'a>,
    /// Holds every state at the end of the last step.
    bounds: Vec<Interval>,
    /// Holds every state during the last step.
    swept: Vec<Interval>,
    /// The lower and the upper face on each axis.
    faces: Vec<[Face; 2]>,
    /// The neighbourhoods of those faces, along their own axis.
    slabs: Vec<[Interval; 2]>,
    work_per_round: u32,
}

impl<'a> Lifter<'a> {
    pub(crate) fn new(problem: &Problem<'a>) -> Self {
        let states = problem.initial.len();
        let own_work = WORK_PER_STATE * (states as u32 + 1);
        Self {
            rates: Evaluator::new(problem.system),
            bounds: problem.initial.to_vec(),
            swept: problem.initial.to_vec(),
            faces: vec![[Face::AT_REST; 2]; states],
            slabs: vec![[Interval::ZERO; 2]; states],
            work_per_round: problem.system.work_per_box().saturating_add(own_work),
        }
    }

    /// Advances the box. On failure it stays where it was, and a shorter step may succeed.
    fn lift(&mut self, duration_s: Interval, meter: &mut Meter) -> Result<(), Shortfall> {
        for face in self.faces.as_flattened_mut() {
            face.room = face.room_for(duration_s);
        }
        for _ in 0..self.bounds.len() + SPARE_ROUNDS {
            meter.spend(self.work_per_round)?;
            self.place_neighbourhoods()?;
            self.bound_speeds(duration_s)?;
            if self.faces.as_flattened().iter().all(|face| face.stays_in_room()) {
                self.move_faces();
                return Ok(());
            }
            for face in self.faces.as_flattened_mut() {
                face.room = face.room.hull(face.room_for(duration_s));
            }
        }
        Err(Shortfall::Unbounded)
    }

    /// Puts each room where its face is, and has rates evaluated over the box that holds them all.
    fn place_neighbourhoods(&mut self) -> Result<(), Shortfall> {
        for (state, (range, [lower, upper])) in self.bounds.iter().zip(&self.faces).enumerate() {
            let [lo, hi] = range.ends();
            let below = lo + lower.room;
            let above = hi + upper.room;
            let widened = below.hull(above);
            if !widened.is_finite() {
                return Err(Shortfall::Unbounded);
            }
            self.slabs[state] = [below, above];
            self.rates.set_state(state, widened);
        }
        Ok(())
    }

    /// A lower face takes the least rate in its neighbourhood, and an upper face the greatest.
    fn bound_speeds(&mut self, duration_s: Interval) -> Result<(), Shortfall> {
        for (state, ([lower, upper], slabs)) in self.faces.iter_mut().zip(&self.slabs).enumerate() {
            let [below, above] = self.rates.rate_over_slabs(state, *slabs)?;
            *lower = lower.moving_at((below + LEAD).ends()[0], duration_s);
            *upper = upper.moving_at((above + LEAD).ends()[1], duration_s);
        }
        Ok(())
    }

    /// The new box is finite, because each face ends inside its finite neighbourhood.
    fn move_faces(&mut self) {
        let ranges = self.bounds.iter_mut().zip(&mut self.swept);
        for ((range, swept), [lower, upper]) in ranges.zip(&self.faces) {
            let [lo, hi] = range.ends();
            let moved = (lo + lower.shift).hull(hi + upper.shift);
            // Faces move in straight lines, so they stay between where they start and end.
            *swept = range.hull(moved);
            *range = moved;
        }
    }
}

impl Stepper for Lifter<'_> {
    fn set_inputs(&mut self, inputs: &[Interval]) -> Result<(), Shortfall> {
        self.rates.set_inputs(inputs)
    }

    fn step(&mut self, end_s: f64, meter: &mut Meter, tube: &mut Tube) -> Result<(), Shortfall> {
        let outcome = self.lift(tube.time_until(end_s), meter);
        match outcome {
            Ok(()) => tube.record(end_s, &self.swept, &self.bounds),
            // Speeds from a step that failed are no guide to a shorter one.
            Err(_) => self.faces.fill([Face::AT_REST; 2]),
        }
        outcome
    }
}
