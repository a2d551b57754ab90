//! The paper's Figures 1 and 2, live: a lane for each agent, as one observer hears it.

use kurbo::{Point, Rect, Vec2};
use reachbox_agent::{LocalTime, ReachSet, Receipt, Span, Usefulness};
use reachbox_sim::words::Words;
use reachbox_sim::{Fate, GlobalTime, Member};

use crate::features::playback::Moment;
use crate::kit::axes::Axes;
use crate::kit::pen::Pen;

/// The least height of a lane and of a set's bar, and the room under the bars for events.
const LANE_PIXELS: f64 = 16.0;
const BAR_PIXELS: f64 = 6.0;
const EVENT_PIXELS: f64 = 9.0;

struct Lanes<'a> {
    pen: &'a Pen,
    moment: Moment<'a>,
    observer: &'a Member,
    axes: Axes,
    /// The time axis counts from here, in this unit.
    origin: GlobalTime,
    unit: Span,
    /// Nothing before this can be in sight.
    since: GlobalTime,
}

pub(super) fn draw(
    pen: &Pen,
    moment: Moment<'_>,
    observer: &Member,
    is_close_up: bool,
) -> Option<()> {
    let plan = moment.plan;
    let [_, longest_delay] = plan.network.delay_ms.map(Span::from_ms);
    let (origin, range, unit, unit_name) = if is_close_up {
        // The last exchange that is over.
        let length = longest_delay + Span::from_ms(15.0);
        let period = moment.history().of(observer.id)?.period_at(moment.at - length)?;
        (period.vehicle.leg.start, [-length.ms() / 15.0, length.ms()], Span::from_ms(1.0), "ms")
    } else {
        let reach_s = plan.longest_horizon().secs() * 1.2;
        (
            GlobalTime::ZERO,
            [moment.at.secs() - reach_s, moment.at.secs() + reach_s],
            Span::from_secs(1.0),
            "s",
        )
    };
    let since =
        origin + Span::from_secs(range[0] * unit.secs()) - longest_delay - observer.mission.period;
    let axes = Axes::of_time(pen, range, unit_name);
    let area = axes.area;
    let lanes = Lanes { pen, moment, observer, axes, origin, unit, since };

    // If not all fit, the observer and those nearest to it.
    let mut members: Vec<_> = plan.members.iter().collect();
    let room = ((area.height() / LANE_PIXELS) as usize).max(2);
    if members.len() > room {
        members = [observer].into_iter().chain(moment.peers_by_distance(observer)).collect();
        members.truncate(room);
    }
    let height = area.height() / members.len() as f64;
    let lane = |index: usize| {
        Rect::from_origin_size((area.x0, area.y0 + height * index as f64), (area.width(), height))
    };
    let own_lane = lane(members.iter().position(|member| member.id == observer.id)?);
    pen.rect(own_lane).fill(&pen.theme.muted, 0.08);
    for (index, member) in members.iter().enumerate() {
        let lane = lane(index);
        let colour = &pen.theme.agents[moment.colour(&member.name)];
        pen.text(&member.name, Point::new(area.x0 - 8.0, lane.center().y), "right", &pen.theme.ink);
        pen.within(area, || {
            pen.line([(lane.x0, rail(lane)), (lane.x1, rail(lane))].map(Point::from))
                .stroke(colour, 0.5, 1.0);
            if !is_close_up {
                lanes.windows(member, lane, colour);
            }
            lanes.faults(member, lane);
            lanes.messages(member, rail(lane), rail(own_lane), colour);
        });
    }
    pen.within(area, || lanes.axes.now(pen, (moment.at - origin).secs() / unit.secs()));
    Some(())
}

/// The height of the line on which a lane's events sit.
fn rail(lane: Rect) -> f64 {
    lane.y1 - EVENT_PIXELS / 2.0
}

impl Lanes<'_> {
    fn x(&self, at: GlobalTime) -> f64 {
        self.axes.across((at - self.origin).secs() / self.unit.secs())
    }

    /// A band for each fault that strikes a lane's agent, named where it comes into sight.
    fn faults(&self, member: &Member, lane: Rect) {
        for fault in &member.faults {
            let band = Rect::new(
                self.x(fault.during.start).max(lane.x0),
                lane.y0,
                self.x(fault.during.end).min(lane.x1),
                lane.y1,
            );
            if band.x0 < band.x1 {
                let red = &self.pen.theme.violated;
                self.pen.rect(band).fill(red, 0.12);
                self.pen.text(
                    &Words::plain(self.moment.plan).fault(fault),
                    Point::new(band.x0 + 4.0, band.y0 + 8.0),
                    "left",
                    red,
                );
            }
        }
    }

    /// The sets that the observer holds of `owner`. A set keeps its row for as long as it is shown.
    fn windows(&self, owner: &Member, lane: Rect, colour: &str) {
        let rows = (((lane.height() - EVENT_PIXELS - 2.0) / BAR_PIXELS) as u32).max(1);
        let height = (lane.height() - EVENT_PIXELS - 2.0) / f64::from(rows);
        let mut sets = self.moment.sets(self.observer.id, owner.id).map(|(_, set)| set).peekable();
        let newest = sets.peek().map_or(0, |set| set.id.tick);
        let mut taken = vec![false; rows as usize];
        for set in sets.take(rows as usize) {
            let row = set.id.tick % rows;
            if !taken[row as usize] {
                taken[row as usize] = true;
                let top = lane.y0 + 2.0 + height * f64::from(row);
                self.window(
                    set,
                    [top, top + height - 1.0],
                    colour,
                    if set.id.tick == newest { 1.0 } else { 0.4 },
                );
            }
        }
    }

    /// One set, placed where the observer's clock puts it.
    fn window(&self, set: &ReachSet, [top, bottom]: [f64; 2], colour: &str, opacity: f64) {
        let pen = self.pen;
        let clock = self.observer.clock_at(self.moment.at);
        let x = |reading: LocalTime| self.x(clock.when(reading));
        let start = x(set.start);
        let end = x(set.start + set.horizon());
        // The margin is drawn at least wide enough to see.
        let cut = x(set.useful_until(clock.bound)).min(end - 2.0).max(start);
        let bar = |from, to| Rect::new(from, top, to, bottom);
        match set.usefulness(clock.read(self.moment.at), clock.bound) {
            Usefulness::Useful => pen.rect(bar(start, cut)).fill(colour, opacity),
            Usefulness::Doubtful => {
                pen.rect(bar(start, end)).stroke(&pen.theme.uncertain, opacity, 1.5)
            }
            Usefulness::Expired => {
                pen.line([start, end].map(|x| Point::new(x, top.midpoint(bottom)))).dash(
                    &pen.theme.muted,
                    opacity,
                    1.0,
                );
                return;
            }
        };
        let stripes = (0..((end - cut) / 4.0).ceil() as u32).map(|n| cut + 4.0 * f64::from(n));
        pen.rects(stripes.map(|from| bar(from, from + 2.0))).fill(&pen.theme.ink, opacity * 0.8);
    }

    /// A sender's computations, and the way of each of its messages to the observer.
    fn messages(&self, sender: &Member, from_y: f64, to_y: f64, colour: &str) -> Option<()> {
        let pen = self.pen;
        let now = self.moment.at;
        let history = self.moment.history();
        let heard =
            history.of(self.observer.id)?.deliveries_by(now).take_while(|d| d.at >= self.since);
        let heard: Vec<_> = heard.filter(|delivery| delivery.set.agent == sender.id).collect();
        for period in
            history.of(sender.id)?.periods_by(now).take_while(|p| p.verified >= self.since)
        {
            let tick = self.x(period.vehicle.leg.start);
            let sent = self.x(period.verified.min(now));
            pen.rect(Rect::new(tick, from_y - 4.0, sent.max(tick + 3.0), from_y + 4.0))
                .fill(colour, 1.0);
            if period.vehicle.intervention.is_some() {
                let guarded = Rect::new(
                    tick,
                    from_y + 2.0,
                    self.x(period.vehicle.leg.end.min(now)),
                    from_y + 4.5,
                );
                pen.rect(guarded).fill(&pen.theme.accent, 1.0);
            }
            let Some(set) = period.set.as_ref().filter(|_| sender.id != self.observer.id) else {
                continue;
            };
            let from = Point::new(sent, from_y);
            match heard.iter().find(|delivery| delivery.set == set.id) {
                Some(delivery) if delivery.fate == Fate::Lost => {
                    let end = from
                        + Vec2::new(
                            6.0,
                            (to_y - from_y).signum() * (to_y - from_y).abs().min(36.0) / 2.0,
                        );
                    let cross =
                        [3.5, -3.5].map(|dy| [end - Vec2::new(3.5, dy), end + Vec2::new(3.5, dy)]);
                    pen.lines(cross.into_iter().chain([[from, end]])).stroke(
                        &pen.theme.violated,
                        1.0,
                        1.5,
                    );
                }
                Some(delivery) => {
                    let to = Point::new(self.x(delivery.at), to_y);
                    pen.line([from, to]).stroke(colour, 0.6, 1.0);
                    // An overtaken message is received, but not checked.
                    pen.circle(to, 3.0)
                        .stroke(colour, 1.0, 1.5)
                        .fill(colour, f64::from(delivery.fate == Fate::Read(Receipt::Taken)));
                }
                // Under tiered traffic, most sets are not sent to this observer.
                None if period.verified <= now
                    && self.moment.plan.traffic.everyone_hears_every_set() =>
                {
                    let [least, most] = self.moment.plan.network.delay_ms;
                    let share =
                        ((now - period.verified).ms() / (least.midpoint(most) + 3.0)).min(0.9);
                    let head = Point::new(self.x(now), from_y + (to_y - from_y) * share);
                    pen.line([from, head]).dash(colour, 1.0, 1.0);
                }
                None => {}
            }
        }
        Some(())
    }
}
