//! True trajectories of random oscillators with two modes stay inside their tubes.
//!
//! The truth comes from Runge-Kutta steps and bisection, and shares no code with the crate.

use fastrand::Rng;
use reachbox_solver::{Method, Options};

use crate::support::{assert_holds, solved_with, test};

const HORIZON_S: f64 = 5.0;
const STEP_S: f64 = 0.002;

type State = [f64; 2];

/// The first mode holds while x + tilt·v is at least `-overlap`, and may be left from zero. The second mirrors it.
struct Case {
    stiffness: [f64; 2],
    cubic: f64,
    tilt: f64,
    overlap: f64,
    /// What a jump multiplies the velocity by.
    kept: f64,
    push: f64,
    width: f64,
}

impl Case {
    fn random(random: &mut Rng) -> Self {
        let mut number = |lo: i32, hi: i32| f64::from(random.i32(lo..=hi)) / 100.0;
        let mut case = Self {
            stiffness: [number(50, 400), number(50, 900)],
            cubic: number(-100, 100).max(0.0),
            tilt: number(-20, 20).max(0.0),
            overlap: number(-20, 20).max(0.0),
            kept: number(70, 130).min(1.0),
            push: number(-20, 10).max(0.0),
            width: number(0, 30),
        };
        // A reset that moved the state across the edge would make trajectories vanish.
        case.kept = if case.tilt > 0.0 { 1.0 } else { case.kept };
        case
    }

    fn text(&self, unsafe_set: &str) -> String {
        let Self { stiffness: [first, second], cubic, tilt, overlap, kept, push, width } = self;
        let side = format!("x + {tilt}*v");
        format!(
            "horizon_s = {HORIZON_S}\nunsafe = ['{unsafe_set}']\ninitial_mode = 'a'\ninputs.u = [-{push}, {push}]
            states.x = {{ initial = [1, '1 + {width}'], rate = 'v' }}
            states.v.initial = [0, {width}]
            modes.a = {{ while = ['{side} >= -{overlap}'], rates.v = 'u - {first}*x - {cubic}*x^3' }}
            modes.b = {{ while = ['{side} <= {overlap}'], rates.v = 'u - {second}*x - v/5' }}
            jumps = [
                {{ from = 'a', to = 'b', when = ['{side} <= 0', 'v <= 0'], reset.v = '{kept}*v' }},
                {{ from = 'b', to = 'a', when = ['{side} >= 0', 'v >= 0'] }},
            ]"
        )
    }

    fn step(&self, mode: usize, state: State, push: f64, length_s: f64) -> State {
        let slope = |[x, v]: State| {
            [v, push - self.stiffness[mode] * x - [self.cubic * x * x * x, v / 5.0][mode]]
        };
        let ahead =
            |slope: State, by_s: f64| [0, 1].map(|index| state[index] + by_s * slope[index]);
        let a = slope(state);
        let b = slope(ahead(a, length_s / 2.0));
        let c = slope(ahead(b, length_s / 2.0));
        let d = slope(ahead(c, length_s));
        ahead(
            [0, 1].map(|index| a[index] + 2.0 * b[index] + 2.0 * c[index] + d[index]),
            length_s / 6.0,
        )
    }

    fn trajectory(&self, random: &mut Rng) -> Vec<(f64, State)> {
        let share = |random: &mut Rng| (3.0 * random.f64() - 1.0).clamp(0.0, 1.0);
        let mut state = [1.0 + self.width * share(random), self.width * share(random)];
        let mut mode = 0;
        let mut depth = self.overlap * share(random);
        let pumps = [-1.0, 1.0][random.usize(..2)];
        let mut now_s = 0.0;
        let mut samples = Vec::new();
        while now_s < HORIZON_S {
            samples.push((now_s, state));
            let push = pumps * self.push * state[1].signum();
            let is_past = |[x, v]: State| [-1.0, 1.0][mode] * (x + self.tilt * v) > depth;
            let mut length_s = STEP_S;
            let jumps = is_past(self.step(mode, state, push, STEP_S));
            for halving in (1..50).filter(|_| jumps) {
                let shorter_s = length_s - STEP_S * 0.5_f64.powi(halving);
                length_s = if is_past(self.step(mode, state, push, shorter_s)) {
                    shorter_s
                } else {
                    length_s
                };
            }
            state = self.step(mode, state, push, length_s);
            now_s += length_s;
            if jumps {
                state[1] *= [self.kept, 1.0][mode];
                mode = 1 - mode;
                depth = self.overlap * share(random);
            }
        }
        samples
    }
}

#[test]
fn trajectories_stay_inside_and_a_set_that_one_enters_is_never_safe() {
    const CASES: usize = 30;
    let mut random = Rng::with_seed(13);
    let mut complete = 0;
    for _ in 0..CASES {
        let case = Case::random(&mut random);
        let samples = Vec::from_iter((0..8).flat_map(|_| case.trajectory(&mut random)));
        let late = samples.iter().filter(|(at_s, _)| *at_s > 2.0);
        let furthest = late.map(|(_, [x, v])| x - v).fold(f64::MIN, f64::max);
        let text = case.text(&format!("x - v >= {} and t >= 2", furthest - 1e-6));
        let solution = solved_with(&text, Options { method: Method::Best, prove: false }, 60.0);
        assert!(solution.doubt.is_some(), "{text}");
        complete += usize::from(solution.reached_s == HORIZON_S);
        for (at_s, state) in &samples {
            assert_holds(&solution, *at_s, state, 1e-8);
        }
    }
    assert!(complete > CASES / 2, "only {complete} tubes reached the horizon");
}
