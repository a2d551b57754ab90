//! A room that loses its guests, its broker and its host.

use std::time::Duration;

use reachbox_browser::{Engine, Program, Relay};

use super::{Broker, Host, SQUARE, Seat};

/// How long the browser guest's messages take to the broker. The way back takes no time.
const DELAY_MS: f64 = 80.0;

#[test]
fn safe_stays_true_through_every_loss_on_the_embedded_broker() {
    lose_everything(Broker::embedded(), [Engine::Chromium, Engine::Firefox]);
}

#[test]
fn safe_stays_true_through_every_loss_on_mosquitto_from_a_static_host() {
    lose_everything(Broker::outside(), [Engine::Firefox, Engine::Chromium]);
}

fn lose_everything(mut broker: Broker, [of_host, of_guest]: [Engine; 2]) {
    let host = Host::open(of_host, &broker, SQUARE);
    let relay = Relay::to(broker.port(), Duration::from_secs_f64(DELAY_MS / 1e3));
    let by_relay = host.link.replace(&format!(":{}", broker.port()), &format!(":{}", relay.port()));
    let seat = Seat::open(of_guest, &by_relay);
    seat.sees("flying", "safe");
    assert_eq!(seat.text("#agent"), "d");
    let native = host.join_natively(&[]);
    host.sees_safe(4);

    // The guest's guess at the time is off by half of the lopsided delay, which its bound must cover.
    let bound_ms = |seat: &serde_json::Value| seat["clock_bound_ms"].as_f64().unwrap_or(f64::NAN);
    let measured = host.sees_seat("d", "measured", |seat| bound_ms(seat) > 0.0);
    assert!(bound_ms(&measured) >= DELAY_MS / 2.0, "{measured}");

    // The network goes.
    relay.set_cut(true);
    seat.sees("lost", "uncertain");
    let away = host.sees_seat("d", "away", |seat| seat["away"] == true);
    host.sees_seat("d", "less sure of the time", |seat| bound_ms(seat) > bound_ms(&away));
    host.sees_safe(0);
    host.wait_for("verdicts that are not judged", || host.figure("/referee/unjudged") > 0.0);
    relay.set_cut(false);
    seat.sees("flying", "safe");
    host.sees_safe(4);

    // A guest sleeps.
    native.signal("STOP");
    host.sees_seat("c", "away", |seat| seat["away"] == true);
    seat.sees("flying", "uncertain");
    native.signal("CONT");
    native.wait_for_line("Lost the host");
    seat.sees("flying", "safe");

    // One reloads.
    seat.reload();
    seat.sees("flying", "safe");
    host.sees_seat("d", "back", |seat| seat["away"] == false);
    assert_eq!((seat.text("#agent"), host.count("#guests tbody tr")), ("d".into(), 2));

    // The broker restarts.
    broker.stop();
    seat.sees("lost", "uncertain");
    host.sees("#room-notice", "lost its broker");
    broker.start_again();
    seat.sees("flying", "safe");
    host.sees_safe(4);

    // One is gone without a word, and the referee goes on without it.
    drop::<Program>(native);
    host.sees_seat("c", "away", |seat| seat["away"] == true);
    seat.sees("flying", "uncertain");
    host.run_for(4.0);
    assert_eq!(host.figure("/referee/false_claims"), 0.0);

    // The host goes.
    host.goto("about:blank");
    seat.sees("lost", "uncertain");
}
