//! What the whole run comes to, flown ahead: the closest approach and each crossing, a click away.

use std::cell::RefCell;
use std::rc::Rc;

use reachbox_live::{Job, Preview, Tone};
use reachbox_sim::GlobalTime;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::opening::Opener;
use crate::features::playback::Playback;
use crate::kit::handler::Handler;
use crate::kit::parts::{badge, count, icon_button, icons};
use crate::kit::watched::Watched;
use crate::platform::worker::{self, Worker, Workers};

pub(crate) struct Briefing {
    workers: Workers,
    editor: Rc<Editor>,
    playback: Rc<Playback>,
    /// `None` while the card is closed.
    state: Watched<Option<State>>,
    /// The laboratory that was last asked. Dropping it cancels its job.
    worker: RefCell<Option<Worker>>,
}

#[derive(Clone)]
enum State {
    Flying,
    Ready(Rc<Preview>),
    /// Why there is no answer for the scenario as it stands.
    Void(String),
}

impl Briefing {
    pub(crate) fn new(
        workers: &Workers,
        editor: &Rc<Editor>,
        playback: &Rc<Playback>,
        opener: &Opener,
    ) -> Rc<Self> {
        let briefing = Rc::new(Self {
            workers: workers.clone(),
            editor: editor.clone(),
            playback: playback.clone(),
            state: Watched::default(),
            worker: RefCell::default(),
        });
        editor.when_opened(&briefing, |briefing| briefing.end(None));
        editor.when_edited(&briefing, |briefing| {
            let outdated = State::Void("The scenario has changed.".to_owned());
            briefing.end(briefing.state.get().and(Some(outdated)));
        });
        opener.imported.listen(&briefing, Self::fly_ahead);
        briefing
    }

    fn end(&self, state: Option<State>) {
        self.worker.take();
        self.state.set(state);
    }

    fn fly_ahead(self: &Rc<Self>) {
        self.state.set(Some(State::Flying));
        let briefing = self.clone();
        let started = Worker::new(self.workers.laboratory(), move |heard| {
            match worker::read::<Preview>(heard) {
                Ok(preview) => briefing.state.set(Some(State::Ready(preview.into()))),
                Err(cause) => briefing.fail(&cause),
            }
        });
        let job = Job::Preview(self.editor.scenario());
        match started.and_then(|worker| worker.tell(&job).map(|()| worker)) {
            Ok(worker) => *self.worker.borrow_mut() = Some(worker),
            Err(cause) => self.fail(&cause),
        }
    }

    fn go_to(self: &Rc<Self>, moment: GlobalTime) {
        let briefing = self.clone();
        spawn_local(async move {
            if briefing.playback.skip_to(moment).await.is_none() {
                briefing.fail("its worker failed");
            }
        });
    }

    fn fail(&self, cause: &str) {
        self.state.set(Some(State::Void(format!("It could not be flown ahead: {cause}."))));
    }

    /// The way to the card, while it is closed.
    pub(crate) fn offer(self: &Rc<Self>) -> Option<Html> {
        self.state.get().is_none().then(|| self.button("Find the closest approach"))
    }

    fn button(self: &Rc<Self>, label: &str) -> Html {
        html! { <button id="fly-ahead" class="link" onclick={self.on(|briefing, _| briefing.fly_ahead())}>{ label }</button> }
    }

    pub(crate) fn card(self: &Rc<Self>) -> Option<Html> {
        let body = match self.state.get()? {
            State::Flying => html! { <p>{ "Flying it all ahead…" }</p> },
            State::Void(reason) => {
                html! { <p>{ reason }{ " " }{ self.button("Fly it ahead again") }</p> }
            }
            State::Ready(preview) => self.findings(&preview),
        };
        Some(html! {
            <section id="briefing" aria-label="The whole run" aria-live="polite">
                <div class="heading">
                    <h2>{ "The whole run, flown ahead" }</h2>
                    { icon_button("Close this summary", icons::CLOSE, self.on(|briefing, _| briefing.end(None))) }
                </div>
                { body }
            </section>
        })
    }

    fn findings(self: &Rc<Self>, preview: &Preview) -> Html {
        let tone = match preview.violations {
            0 if preview.warnings.is_empty() => Tone::Safe,
            0 => Tone::Uncertain,
            _ => Tone::Violated,
        };
        html! {
            <>
                <p class="score">{ badge(tone) }{ count(preview.violations, "violation") }</p>
                <ul>
                    for &(at, ref sentence) in &preview.moments {
                        <li>
                            <button class="link" onclick={self.on(move |briefing, _| briefing.go_to(at))}>
                                { format!("At {:.1} s, {sentence}", at.secs()) }
                            </button>
                        </li>
                    }
                    for warning in &preview.warnings {
                        <li class="warning">{ warning }</li>
                    }
                </ul>
            </>
        }
    }
}
