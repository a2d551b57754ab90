//! Draws what befalls a room from a seed. It keeps every premise of the clocks, often narrowly.

use reachbox_classroom::{Clocks, Line, Way};
use reachbox_room::DRIFT;
use reachbox_scenario::Scenario;
use reachbox_sim::KeyedRng;

use super::Draw;
use crate::room::{Mishap, Script, Victim};

/// The coarsest clock that is drawn.
const COARSEST_MS: f64 = 16.7;

pub(crate) fn script(seed: u32, scenario: &Scenario) -> Script {
    let rng = KeyedRng::new(seed.into(), &[1]);
    let mut draw = Draw { rng, field: 50.0, duration_s: scenario.duration_s, ceiling: None };
    let host = (draw.clocks(), draw.line());
    let mut mishaps = Vec::new();
    for _ in 0..draw.pick(&[1, 2, 3, 3, 4]) {
        mishaps.push((draw.up_to(2.0), Mishap::Join(draw.clocks(), draw.line())));
    }
    for _ in 0..draw.pick(&[2, 5, 10, 16]) {
        let at_s = draw.between(0.5, draw.duration_s - 0.5);
        let mishap = draw.mishap();
        if matches!(mishap, Mishap::Pause | Mishap::Step | Mishap::Sleep(Victim::Host, ..)) {
            mishaps
                .push(((at_s + draw.between(0.01, 3.0)).min(draw.duration_s - 0.1), Mishap::Play));
        }
        mishaps.push((at_s, mishap));
    }
    mishaps.sort_by(|(one, _), (other, _)| one.total_cmp(other));
    Script { host, mishaps }
}

impl Draw {
    /// Any two keep within the bound on drift.
    fn clocks(&mut self) -> Clocks {
        Clocks {
            offset_ms: self.between(1e4, 1e8),
            drift: self.clock_share() * DRIFT / 2.0,
            resolution_ms: self.pick(&[0.001, 0.001, 0.1, 1.0, COARSEST_MS]),
        }
    }

    /// Mostly lopsided: one way often takes no time at all.
    fn line(&mut self) -> Line {
        let most_ms = self.pick(&[3.0, 40.0, 40.0, 300.0]);
        let [up_ms, down_ms] = [(); 2].map(|()| {
            let least_ms = self.up_to(most_ms);
            [least_ms, least_ms + self.up_to(most_ms)]
        });
        let most_loss = self.pick(&[0.0, 0.05, 0.3]);
        Line { up_ms, down_ms, loss: self.up_to(most_loss) }
    }

    fn mishap(&mut self) -> Mishap {
        let guest = self.pick(&[0, 1, 2, 3, 4, 5]);
        let victim = if self.chance(0.25) { Victim::Host } else { Victim::Guest(guest) };
        let way = self.pick(&[Way::Up, Way::Down, Way::Both]);
        let longest_s = self.pick(&[0.4, 2.0, 6.0]);
        let secs = self.between(0.0, longest_s);
        // A steady clock that stands for less than this goes unnoticed.
        let noticed_s = if victim == Victim::Host { 0.26 } else { 0.025 } + 8e-3 * COARSEST_MS;
        let options = [
            Mishap::Cut(victim, way, secs),
            Mishap::Cut(victim, Way::Both, secs),
            Mishap::Hold(victim, way, secs),
            Mishap::BrokerDown(secs),
            Mishap::Sleep(victim, noticed_s + secs, true),
            Mishap::Sleep(victim, secs, false),
            Mishap::SetDate(victim, self.between(-100.0, 100.0)),
            Mishap::Reconnect(victim, self.line()),
            Mishap::Join(self.clocks(), self.line()),
            Mishap::Reload(guest),
            Mishap::Duplicate(guest),
            Mishap::Close(guest),
            Mishap::Leave(guest),
            Mishap::Steer(guest, self.place()),
            Mishap::Steer(guest, [0.0; 2]),
            Mishap::Guard(guest, self.chance(0.5)),
            Mishap::Remove(guest),
            Mishap::TakeBack(guest),
            Mishap::Pause,
            Mishap::Pause,
            Mishap::Step,
            Mishap::Restart,
            Mishap::AddSeat(self.place()),
            Mishap::Move(guest, self.place()),
            Mishap::SafeDistance(self.between(3.0, 40.0)),
            Mishap::Replay,
        ];
        self.pick(&options)
    }
}
