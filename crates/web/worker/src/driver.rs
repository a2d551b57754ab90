//! The worker's event loop. Anything that fails here is thrown, and reaches the page as an `error`.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use reachbox_live::{
    BEAT_MS, Command, HEARTBEAT_MS, MAX_AGENTS, Order, Packet, PageClock, Report, Throttle,
};
use reachbox_sim::{Envelope, Node};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, MessagePort};

use crate::channel::{Channels, from_bytes, to_bytes};
use crate::live_node::{LiveNode, Request};
use crate::own_ms;

/// Verdicts are reported in batches this far apart, or the page would get a message for each.
const BATCH_MS: f64 = 30.0;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_namespace = navigator, js_name = hardwareConcurrency)]
    static CORES: u32;
}

pub(crate) struct Driver {
    me: Weak<RefCell<Self>>,
    page: MessagePort,
    clock: PageClock,
    throttle: Throttle,
    channels: Option<Channels>,
    joined: bool,
    /// Sets from peers that were told to fly a moment sooner.
    early: Vec<Envelope>,
    node: Option<LiveNode>,
    reported_ms: f64,
    alarm: Option<Timeout>,
}

type Done = Result<(), JsValue>;

impl Driver {
    pub(crate) fn start(page: MessagePort) {
        let driver = Rc::new_cyclic(|me| {
            RefCell::new(Self {
                me: me.clone(),
                page: page.clone(),
                clock: PageClock::new(own_ms),
                throttle: Throttle::new(CORES.with(u32::clone)),
                channels: None,
                joined: false,
                early: Vec::new(),
                node: None,
                reported_ms: 0.0,
                alarm: None,
            })
        });
        let me = Rc::downgrade(&driver);
        EventListener::new(&page, "message", move |event| {
            let data = event.unchecked_ref::<MessageEvent>().data();
            Self::enter(&Rc::downgrade(&driver), |driver| {
                driver.handle_order(from_bytes(data).ok_or("an order made no sense")?)
            });
        })
        .forget();
        Self::enter(&me, |driver| driver.report(&Report::Loaded));
    }

    fn enter(me: &Weak<RefCell<Self>>, act: impl FnOnce(&mut Self) -> Done) {
        let Some(driver) = me.upgrade() else { return };
        let done = act(&mut driver.borrow_mut());
        if let Err(error) = done {
            wasm_bindgen::throw_val(error);
        }
    }

    fn handle_order(&mut self, Order { page_ms, portion, command }: Order) -> Done {
        self.clock.set_by(page_ms);
        self.throttle.set_portion(portion);
        match (command, &mut self.node) {
            (Command::Join(name), _) => {
                let me = self.me.clone();
                let receive = move |packet| Self::enter(&me, |driver| driver.handle_packet(packet));
                self.channels = Some(Channels::open(name, receive)?);
            }
            (Command::Fly { brief, vehicle, backlog, timebase }, node) => {
                let node = node.insert(LiveNode::new(Node::new(*brief, *vehicle), timebase));
                for envelope in backlog.into_iter().chain(self.early.drain(..)) {
                    node.handle_envelope(&self.clock, &envelope);
                }
            }
            (Command::Replan(edit), Some(node)) => node.handle_revision(&self.clock, *edit),
            // Its last report was sign of life enough.
            (Command::Ping, Some(_)) if page_ms < self.reported_ms + f64::from(BEAT_MS) / 2.0 => {
                return Ok(());
            }
            (Command::Retime(timebase), Some(node)) => node.timebase = timebase,
            (Command::Land, Some(node)) => {
                let last = node.take_report(self.throttle.load());
                self.node = None;
                self.report(&last)?;
                return self.report(&Report::Landed);
            }
            (Command::Replan(_) | Command::Retime(_) | Command::Land | Command::Ping, _) => {}
        }
        if let Some(channels) = self.channels.as_ref().filter(|_| !self.joined) {
            channels.probe()?;
        }
        self.wake(true)
    }

    fn handle_packet(&mut self, packet: Packet) -> Done {
        if !self.joined {
            self.joined = true;
            self.report(&Report::Joined)?;
        }
        match (packet, &mut self.node) {
            (Packet::Set(envelope, posted_ms), Some(node)) => {
                node.note_transfer(self.clock.page_ms() - posted_ms);
                node.handle_envelope(&self.clock, &envelope);
                if node.naps() && self.alarm.is_some() {
                    return Ok(());
                }
            }
            (Packet::Set(envelope, _), None) if self.early.len() < MAX_AGENTS => {
                self.early.push(envelope)
            }
            _ => {}
        }
        self.wake(false)
    }

    /// Does what is due, sends what that gave, and sets the alarm for what is due next.
    fn wake(&mut self, must_report: bool) -> Done {
        let (Some(node), Some(channels)) = (&mut self.node, &mut self.channels) else {
            return Ok(());
        };
        let requests = node.wake(&self.clock, &mut self.throttle);
        let now_ms = self.clock.page_ms();
        let wake_ms = node.next_wake_ms();
        let batch_ms = self.reported_ms + BATCH_MS;
        // The page hears of a tick before any peer does, so it can carry the vehicle on from there.
        if must_report || !requests.is_empty() || wake_ms.is_none() || batch_ms <= now_ms {
            self.page.post_message(&to_bytes(&node.take_report(self.throttle.load()))?)?;
            self.reported_ms = now_ms;
        }
        for request in requests {
            match request {
                Request::Send(envelope, audience) => {
                    channels.send(envelope, audience, self.clock.page_ms())?
                }
                Request::Listen(peer, tier) => channels.listen(peer, tier)?,
            }
        }

        let due_ms =
            wake_ms.map(|due_ms| if node.has_news() { due_ms.min(batch_ms) } else { due_ms });
        let me = self.me.clone();
        self.alarm = due_ms.map(|due_ms| {
            let delay_ms = (due_ms - self.clock.page_ms()).max(self.throttle.rest_ms(own_ms()));
            let delay_ms = delay_ms.min(HEARTBEAT_MS).ceil() as u32;
            Timeout::new(delay_ms, move || Self::enter(&me, |driver| driver.wake(false)))
        });
        Ok(())
    }

    fn report(&self, report: &Report) -> Done {
        self.page.post_message(&to_bytes(report)?)
    }
}
