//! The manual's own script follows a room, with another MQTT client and other cryptography.

use std::fs;
use std::process::Command;

use reachbox_browser::{Engine, Program};
use serde_json::Value;

use super::{Broker, Host};
use crate::page::HOVER;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

#[test]
fn the_script_in_the_manual_follows_a_room_on_either_broker() {
    let manual = fs::read_to_string(format!("{ROOT}/docs/room-protocol.md")).unwrap();
    let script = manual.split("```js\n").nth(1).unwrap().split("```").next().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("follow.cjs");
    fs::write(&file, script).unwrap();

    for broker in [Broker::embedded(), Broker::outside()] {
        let host = Host::open(Engine::Chromium, &broker, HOVER);
        let _guest = host.join_natively(&[]);
        let mut node = Command::new("node");
        node.env("NODE_PATH", format!("{ROOT}/crates/dev/js/node_modules"));
        let follower = Program::start(node.arg(&file).arg(&host.link));
        let state = host.wait_for_some("a state in which b is safe", || {
            let output = follower.output();
            let mut states = output.lines().flat_map(serde_json::from_str::<Value>);
            states.find(|state| state["agents"][1]["safe_until"].is_f64())
        });
        let b = &state["agents"][1];
        assert_eq!((&b["name"], &state["false_claims"]), (&"b".into(), &0.into()));
        assert!((b["position"][0].as_f64().unwrap() - 300.0).abs() < 30.0, "{b}");
        assert!(b["safe_until"].as_f64() > state["t"].as_f64());
    }
}
