//! The contents: every built-in lesson, challenge and scenario, with a picture and the user's progress.

use std::rc::Rc;

use reachbox_live::Tone;
use reachbox_scenario::{AgentSpec, BUILT_IN, BuiltIn, Compiled, Scenario, Shelf};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::features::editing::{Editor, Version};
use crate::features::map::thumbnail;
use crate::features::opening::Opener;
use crate::kit::handler::Handler;
use crate::kit::modal::Modal;
use crate::kit::parts::{badge, button, meter, paragraph};
use crate::kit::watched::Watched;
use crate::platform::later::later;
use crate::platform::progress;

pub(crate) struct Gallery {
    editor: Rc<Editor>,
    opener: Rc<Opener>,
    /// `None` while it is closed.
    wing: Watched<Option<Wing>>,
    /// In the order of [`BUILT_IN`], once each file has been fetched.
    previews: Watched<Vec<Option<Preview>>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wing {
    /// Lessons and challenges.
    Course,
    Scenarios,
}

#[derive(Clone)]
struct Preview {
    picture: Html,
    /// The first sentence of its description.
    summary: String,
}

impl Gallery {
    pub(crate) fn new(editor: &Rc<Editor>, opener: &Rc<Opener>) -> Rc<Self> {
        let gallery = Rc::new(Self {
            editor: editor.clone(),
            opener: opener.clone(),
            wing: Watched::default(),
            previews: Watched::new(vec![None; BUILT_IN.len()]),
        });
        editor.when_opened(&gallery, |gallery| gallery.wing.set(None));
        gallery
    }

    pub(crate) fn show(self: &Rc<Self>, wing: Wing) {
        self.wing.set(Some(wing));
        for (index, &built_in) in BUILT_IN.iter().enumerate() {
            let is_here = (built_in.shelf == Shelf::Scenarios) == (wing == Wing::Scenarios);
            if is_here && self.previews.borrow()[index].is_none() {
                spawn_local(self.clone().fetch(index, built_in));
            }
        }
    }

    /// One that cannot be fetched has only its title, and says why if it is chosen.
    async fn fetch(self: Rc<Self>, index: usize, built_in: BuiltIn) {
        let Ok(version) = Version::fetch(built_in, &self.opener.site).await else { return };
        let first_sentence = version.scenario.description.split_inclusive(". ").next();
        let summary = first_sentence.unwrap_or_default().replace(['{', '}'], "");
        let preview = Preview { picture: later(|| thumbnail::view(&version)), summary };
        self.previews.change(|previews| previews[index] = Some(preview));
    }

    /// A scenario needs one drone.
    fn open_blank(&self) {
        let mut scenario = Scenario::default();
        scenario.safe_distance = 30.0;
        scenario.agents.push(AgentSpec::new("a", [0.0, 0.0]));
        if let Ok(version) = Version::new(scenario, &Compiled::default()) {
            self.editor.open(version);
        }
    }

    pub(crate) fn view(self: &Rc<Self>) -> Option<Html> {
        let (title, contents) = match self.wing.get()? {
            Wing::Course => {
                let challenges = html! { <h3>{ "Challenges" }</h3> };
                (
                    "Lessons",
                    [self.shelf(Shelf::Lessons), challenges, self.shelf(Shelf::Challenges)].into(),
                )
            }
            Wing::Scenarios => {
                let blank = button(
                    "blank",
                    "",
                    "Start a blank scenario",
                    self.on(|gallery, _| gallery.open_blank()),
                );
                ("Gallery", vec![blank, self.shelf(Shelf::Scenarios)])
            }
        };
        let onclose = self.on(|gallery, _| gallery.wing.set(None));
        Some(html! { <Modal {title} {onclose}>{ Html::from_iter(contents) }</Modal> })
    }

    fn shelf(self: &Rc<Self>, shelf: Shelf) -> Html {
        let previews = self.previews.borrow();
        let item = |(place, (&built_in, preview)): (usize, (&BuiltIn, &Option<Preview>))| {
            let onclick = self.on(move |gallery, _| {
                gallery.wing.set(None);
                gallery.opener.open_built_in(built_in);
            });
            let number =
                if shelf == Shelf::Lessons { format!("{}. ", place + 1) } else { String::new() };
            let percent = progress::of(built_in);
            let state = match percent {
                0 => Html::default(),
                100.. => html! { <>{ badge(Tone::Safe) }{ "done" }</> },
                _ => html! { <>{ meter(percent as f64 / 100.0) }{ format!("{percent}%") }</> },
            };
            html! {
                <button id={format!("open-{}", built_in.id)} {onclick}>
                    <span class="picture">{ preview.as_ref().map(|preview| preview.picture.clone()) }<span class="state">{ state }</span></span>
                    <b>{ number + built_in.title }</b>
                    { preview.as_ref().map(|preview| paragraph("note", preview.summary.clone())) }
                </button>
            }
        };
        let items = BUILT_IN.iter().zip(&*previews).filter(|(built_in, _)| built_in.shelf == shelf);
        html! { <div class="shelf">{ for items.enumerate().map(item) }</div> }
    }
}
