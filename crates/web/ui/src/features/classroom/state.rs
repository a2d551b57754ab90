//! Opening and closing the room, and what its host may do to it.

use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use reachbox_live::hosting::{
    Door, FromBridge, FromHost, GuestEntry, MAX_ROOM_AGENTS, Tidings, ToHost,
};
use wasm_bindgen_futures::spawn_local;

use super::seating;
use crate::features::editing::Editor;
use crate::features::notices::Notices;
use crate::features::playback::{Playback, tell_host};
use crate::kit::watched::Watched;
use crate::platform::later::later;
use crate::platform::worker::{self, Worker, Workers};

/// How long the worker of a closed room has to tell its guests.
const FAREWELL_MS: u32 = 1_000;

pub(crate) struct Classroom {
    workers: Workers,
    editor: Rc<Editor>,
    playback: Rc<Playback>,
    notices: Rc<Notices>,
    room: Watched<Option<Rc<Room>>>,
    /// The address typed for the broker, and why the last room did not open.
    pub(super) broker: Watched<String>,
    pub(super) failure: Watched<Option<String>>,
    pub(super) is_opening: Watched<bool>,
    pub(super) may_switch_guard: Watched<bool>,
    pub(super) adds_seats: Watched<bool>,
    pub(super) shows_large_code: Watched<bool>,
}

struct Room {
    worker: Rc<Worker>,
    /// As it was asked for.
    broker: Option<String>,
    /// What the worker last said of it, or why the worker failed.
    door: Rc<Watched<Option<Result<Door, String>>>>,
}

impl Classroom {
    pub(crate) fn new(
        workers: &Workers,
        editor: &Rc<Editor>,
        playback: &Rc<Playback>,
        notices: &Rc<Notices>,
    ) -> Rc<Self> {
        let classroom = Rc::new(Self {
            workers: workers.clone(),
            editor: editor.clone(),
            playback: playback.clone(),
            notices: notices.clone(),
            room: Watched::default(),
            broker: Watched::default(),
            failure: Watched::default(),
            is_opening: Watched::default(),
            may_switch_guard: Watched::new(true),
            adds_seats: Watched::default(),
            shows_large_code: Watched::default(),
        });
        editor.when_edited(&classroom, |classroom| classroom.close_if_too_large());
        editor.when_opened(&classroom, |classroom| classroom.close_if_too_large());
        classroom
    }

    /// The way into the room, if one is open.
    pub(super) fn door(&self) -> Option<Door> {
        self.room.get()?.door.get()?.ok()
    }

    pub(crate) fn has_guests(&self) -> bool {
        !self.playback.session().guests().is_empty()
    }

    /// How many guests that are present have no seat.
    pub(super) fn waiting(&self) -> usize {
        self.playback.session().guests().iter().filter(|guest| is_waiting(guest)).count()
    }

    /// Gives the link. The run and any open room go on as they are until the broker has answered.
    pub(crate) async fn open(self: &Rc<Self>, broker: Option<String>) -> Result<String, String> {
        while self.is_opening.get() {
            TimeoutFuture::new(10).await;
        }
        let is_the_same = self.room.get().is_some_and(|room| room.broker == broker);
        if let Some(door) = self.door().filter(|_| is_the_same) {
            return Ok(door.link);
        }
        self.is_opening.set(true);
        let opened = self.connect(broker).await;
        self.is_opening.set(false);
        self.failure.set(opened.as_ref().err().cloned());
        let (room, link) = opened?;
        self.say_farewell();
        tell_host(&room.worker, ToHost::AllowGuardSwitch(self.may_switch_guard.get()));
        self.room.set(Some(room.clone()));
        self.playback.move_to(Some(room.worker.clone()));
        Ok(link)
    }

    pub(super) fn close(&self) {
        self.say_farewell();
        self.playback.move_to(None);
    }

    pub(super) fn remove(&self, guest: u32) {
        self.tell(ToHost::Remove(guest));
        self.notices.tell("The guest is out, and the room has a new link. The others stay in.");
    }

    pub(super) fn change_link(&self) {
        self.tell(ToHost::ChangeLink);
        self.notices.tell("The old link no longer opens the room. Those who are in it stay.");
    }

    pub(super) fn take_back(&self, guest: u32) {
        self.tell(ToHost::Forget(guest));
        self.notices.tell("This tab flies that drone on, from where it was last known.");
    }

    pub(super) fn allow_guard_switch(&self, is_allowed: bool) {
        self.may_switch_guard.set(is_allowed);
        self.tell(ToHost::AllowGuardSwitch(is_allowed));
        if !is_allowed {
            self.playback.restore_guards();
        }
    }

    /// How many more agents the room could have.
    pub(super) fn spare_seats(&self) -> usize {
        MAX_ROOM_AGENTS.saturating_sub(self.editor.scenario().agents.len())
    }

    /// Adds drones to the scenario, each where it has room.
    pub(super) fn add_seats(&self, count: usize) {
        let count = count.min(self.spare_seats());
        let places = self.playback.with_moment(|moment| seating::free_places(moment, count));
        let is_added = places.len() == count
            && self.editor.edit_or_tell(|scenario| seating::add(scenario, &places)).is_some();
        if places.len() < count {
            self.notices.tell("No free place was found for a new seat. Add a drone on the map.");
        }
        if !is_added {
            self.adds_seats.set(false);
        }
    }

    async fn connect(
        self: &Rc<Self>,
        broker: Option<String>,
    ) -> Result<(Rc<Room>, String), String> {
        self.check_size()?;
        let door = Rc::<Watched<_>>::default();
        let me = self.clone();
        let heard = door.clone();
        let hear = move |said: Result<&[u8], String>| later(|| me.hear(&heard, worker::read(said)));
        let worker = Worker::new(self.workers.host(broker.as_deref()), hear)?.into();
        let link = loop {
            match door.get().transpose()? {
                Some(Door { link, is_connected: true, .. }) => break link,
                Some(Door { trouble: Some(trouble), broker: address, .. }) => {
                    return Err(match broker {
                        Some(_) => format!("{trouble} at {address}"),
                        None => NO_BROKER.to_owned(),
                    });
                }
                _ => TimeoutFuture::new(10).await,
            }
        };
        self.check_size()?;
        Ok((Rc::new(Room { worker, broker, door }), link))
    }

    fn hear(
        &self,
        door: &Rc<Watched<Option<Result<Door, String>>>>,
        said: Result<FromBridge, String>,
    ) {
        let is_of_the_room = self.room.get().is_some_and(|room| Rc::ptr_eq(&room.door, door));
        match said {
            Ok(FromBridge::Door(new)) => door.set(Some(Ok(new))),
            Ok(FromBridge::Host(news)) if is_of_the_room => self.hear_host(news),
            Ok(FromBridge::Host(_)) => {}
            Err(reason) if is_of_the_room => {
                self.close();
                self.notices.tell(format!("The room has closed, as its worker failed: {reason}."));
            }
            Err(reason) => door.set(Some(Err(reason.replace("Uncaught Error: ", "")))),
        }
    }

    fn hear_host(&self, news: FromHost) {
        let wanted = match &news.1 {
            Tidings::Roll { guests, .. } if self.adds_seats.get() => {
                seating::lacking(&self.playback.plan(), guests)
            }
            _ => 0,
        };
        self.playback.hear_host(news);
        if wanted.min(self.spare_seats()) > 0 {
            self.add_seats(wanted);
        }
    }

    fn check_size(&self) -> Result<(), String> {
        match self.editor.scenario().agents.len() {
            ..=MAX_ROOM_AGENTS => Ok(()),
            agents => Err(format!(
                "a room has at most {MAX_ROOM_AGENTS} agents, and this scenario has {agents}"
            )),
        }
    }

    fn close_if_too_large(&self) {
        if let Err(cause) = self.check_size()
            && self.room.borrow().is_some()
        {
            self.close();
            self.notices.tell(format!("The room has closed: {cause}."));
        }
    }

    fn tell(&self, order: ToHost) {
        if let Some(room) = self.room.get() {
            tell_host(&room.worker, order);
        }
    }

    fn say_farewell(&self) {
        self.tell(ToHost::Close);
        let room = self.room.change(Option::take);
        spawn_local(async move {
            TimeoutFuture::new(FAREWELL_MS).await;
            drop(room);
        });
    }
}

const NO_BROKER: &str = "this page’s server has no broker. Start it with `reachbox serve --rooms`, or \
    give the address of an MQTT broker";

pub(super) fn is_waiting(guest: &GuestEntry) -> bool {
    guest.seat.is_none() && guest.away_s.is_none()
}
