//! Real dedicated workers on a real BroadcastChannel, under a session as on the page.

use std::collections::BTreeMap;

use futures_channel::mpsc::{UnboundedReceiver, UnboundedSender, unbounded};
use futures_util::StreamExt;
use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use js_sys::{Array, Uint8Array};
use reachbox_agent::AgentId;
use reachbox_live::{Action, BEAT_MS, Report, Session, Status};
use reachbox_scenario::{AgentSpec, BuiltIn, Scenario, TrafficSpec};
use reachbox_sim::{Plan, Run};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::*;

use crate::own_ms;

wasm_bindgen_test_configure!(run_in_browser);

enum News {
    Beat,
    Message(AgentId, JsValue),
    Error(AgentId),
}

struct Rig {
    session: Session,
    workers: BTreeMap<AgentId, Worker>,
    news: (UnboundedSender<News>, UnboundedReceiver<News>),
    _beat: Interval,
}

/// A script that runs this very test binary as a worker.
fn script_url() -> String {
    let origin = window().unwrap().location().origin().unwrap();
    let script = format!(
        "import {{ initSync, serve }} from '{origin}/wasm-bindgen-test';
         onmessage = ({{ data }}) => {{
           if (data instanceof WebAssembly.Module) {{ onmessage = null; initSync({{ module: data }}); serve(self); }}
         }};
         postMessage('ready');"
    );
    let options = BlobPropertyBag::new();
    options.set_type("text/javascript");
    let blob = Blob::new_with_str_sequence_and_options(&Array::of1(&script.into()), &options);
    Url::create_object_url_with_blob(&blob.unwrap()).unwrap()
}

/// Head-on, from close enough to meet within a few seconds.
fn scenario() -> Scenario {
    let mut scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text()).unwrap();
    scenario.agents[0].start = [-110.0, 0.0].into();
    scenario.agents[1].start = [110.0, 0.0].into();
    scenario.duration_s = 8.0;
    scenario
}

impl Rig {
    fn new(scenario: &Scenario, channel: &str) -> Self {
        let mut session = Session::new(Plan::new(scenario).unwrap(), channel.to_owned(), own_ms);
        session.set_speed(own_ms(), 2.0);
        let news = unbounded();
        let beats = news.0.clone();
        let _beat = Interval::new(BEAT_MS, move || beats.unbounded_send(News::Beat).unwrap());
        Self { session, workers: BTreeMap::new(), news, _beat }
    }

    fn spawn(&mut self, agent: AgentId) {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(&script_url(), &options).unwrap();
        let messages = self.news.0.clone();
        let errors = self.news.0.clone();
        EventListener::new(&worker, "message", move |event| {
            let data = event.unchecked_ref::<MessageEvent>().data();
            messages.unbounded_send(News::Message(agent, data)).ok();
        })
        .forget();
        EventListener::new(&worker, "error", move |_| {
            drop(errors.unbounded_send(News::Error(agent)))
        })
        .forget();
        self.workers.insert(agent, worker);
    }

    async fn until(&mut self, done: impl Fn(&Session) -> bool) {
        while !done(&self.session) {
            for action in self.session.poll_actions() {
                match action {
                    Action::Spawn(agent) => self.spawn(agent),
                    Action::Dismiss(agent) => self.workers[&agent].terminate(),
                    Action::Host(_) => unreachable!("the run has no room"),
                    Action::Tell(agent, command) => {
                        let order = self.session.order(own_ms(), agent, command);
                        let order = crate::channel::to_bytes(&order);
                        self.workers[&agent].post_message(&order.unwrap()).unwrap();
                    }
                }
            }
            match self.news.1.next().await.unwrap() {
                News::Beat => self.session.handle_beat(own_ms()),
                News::Error(agent) => self.session.handle_failure(own_ms(), agent, "it threw"),
                News::Message(agent, data) if data.is_string() => {
                    self.workers[&agent].post_message(&wasm_bindgen::module()).unwrap();
                }
                News::Message(agent, data) => {
                    let report: Report =
                        postcard::from_bytes(&Uint8Array::new(&data).to_vec()).unwrap();
                    self.session.handle_report(own_ms(), agent, report);
                }
            }
        }
    }

    async fn finish(&mut self) {
        self.until(|session| session.summary().duration_s >= 8.0).await;
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        self.workers.values().for_each(Worker::terminate);
    }
}

#[wasm_bindgen_test]
async fn workers_verify_each_other_and_fly_as_in_virtual_time() {
    let mut rig = Rig::new(&scenario(), "plain");
    // Noise on the channel must not disturb them.
    let noise = BroadcastChannel::new("plain").unwrap();
    let _noise = Interval::new(40, move || {
        noise.post_message(&"noise".into()).unwrap();
        noise.post_message(&Uint8Array::from(&[1, 200, 200, 3][..])).unwrap();
    });
    rig.finish().await;

    let live = rig.session.summary();
    assert!(
        live.verdicts.collision.safe > 20 && live.verdicts.collision.uncertain > 10,
        "{live:?}"
    );
    assert_eq!(
        (live.periods.total, live.referee.false_claims, live.referee.violations),
        (80, 0, 1)
    );
    let last = Run::new(rig.session.plan()).last().unwrap();
    for (agent, state) in last.states {
        assert_eq!(rig.session.history().state(agent, last.at), Some(state));
    }
}

#[wasm_bindgen_test]
async fn links_lose_what_the_scenario_says() {
    let mut scenario = scenario();
    scenario.network.loss = 1.0;
    let mut rig = Rig::new(&scenario, "lossy");
    rig.finish().await;
    let summary = rig.session.summary();
    assert_eq!((summary.verdicts.collision.safe, summary.pair_coverage), (0, Some(0.0)));
    assert!(!rig.session.history().of(AgentId(0)).unwrap().deliveries.is_empty());
}

#[wasm_bindgen_test]
async fn a_worker_that_throws_is_reported_and_its_peer_turns_uncertain() {
    let mut rig = Rig::new(&scenario(), "crash");
    rig.until(|session| session.summary().verdicts.collision.safe > 4).await;
    rig.workers[&AgentId(1)].post_message(&"not an order".into()).unwrap();
    rig.finish().await;
    assert_eq!(rig.session.slot(AgentId(1)).unwrap().status, Status::Failed("it threw".into()));
    assert!(
        rig.session
            .log()
            .entries()
            .any(|entry| entry.text().contains("set from b may have run out"))
    );
    assert_eq!(rig.session.summary().referee.false_claims, 0);
}

#[wasm_bindgen_test]
async fn on_tiered_traffic_a_near_peer_is_heard_often_and_a_distant_one_seldom() {
    let mut scenario = scenario();
    scenario.network.traffic = TrafficSpec::Tiered;
    scenario.agents.push(AgentSpec::new("c", [0.0, 5_000.0]));
    let mut rig = Rig::new(&scenario, "tiered");
    rig.finish().await;
    let deliveries = &rig.session.history().of(AgentId(0)).unwrap().deliveries;
    let heard = |peer| deliveries.iter().filter(|heard| heard.set.agent == AgentId(peer)).count();
    assert!(heard(1) > 15 && (1..=2).contains(&heard(2)), "{:?}", [1, 2].map(heard));
    let summary = rig.session.summary();
    assert_eq!((summary.referee.false_claims, summary.referee.violations), (0, 1));
    assert!(summary.pair_coverage > Some(0.66), "every pair with c is proved: {summary:?}");
}
