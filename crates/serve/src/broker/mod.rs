//! An MQTT 3.1.1 broker for rooms, over WebSocket.
//!
//! rumqttd reads, routes and writes the messages. It has no rules per topic, so clients reach it
//! only through this gate:
//!
//! ```text
//! upgrade (here, origin) → connection → session (rooms, subscriptions) → router
//! ```

mod connection;
mod limits;
mod message;
mod origin;
mod packets;
mod rooms;
mod router;
mod session;
mod subscriptions;

use std::sync::Arc;

use axum::extract::{State, WebSocketUpgrade};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get};
use reachbox_topics::HOST_LIMITS;
use tokio::sync::Semaphore;

pub use self::limits::BrokerLimits;
pub use self::origin::Origin;
use self::rooms::Rooms;
use self::session::Session;

/// Where the broker is, under the site's mount.
pub(crate) const PATH: &str = "mqtt";

/// The largest WebSocket message, which may hold several of the largest packets.
const MAX_FRAME_BYTES: usize = 4 * HOST_LIMITS.message_bytes;
/// The buffer is zeroed at each read, so the default of 128 kB costs more than a message does.
const READ_BUFFER_BYTES: usize = 8 << 10;

struct Gate {
    limits: BrokerLimits,
    origins: Vec<Origin>,
    rooms: Arc<Rooms>,
    /// A permit for each connection.
    connections: Arc<Semaphore>,
    /// A permit for each connection that is in no room yet.
    lobby: Arc<Semaphore>,
}

/// Starts a broker on the current runtime, and gives the route to it.
pub(crate) fn start(limits: BrokerLimits, origins: Vec<Origin>) -> MethodRouter {
    let rooms = Arc::new(Rooms::new(limits));
    tokio::spawn(Arc::clone(&rooms).keep_closing_abandoned());
    let gate = Gate {
        limits,
        origins,
        rooms,
        connections: Arc::new(Semaphore::new(limits.connections)),
        lobby: Arc::new(Semaphore::new(limits.connections_in_no_room)),
    };
    get(upgrade).with_state(Arc::new(gate))
}

async fn upgrade(
    State(gate): State<Arc<Gate>>,
    headers: HeaderMap,
    request: WebSocketUpgrade,
) -> Response {
    if !origin::is_allowed(&headers, &gate.origins) {
        return (StatusCode::FORBIDDEN, "this origin needs --allow-origin").into_response();
    }
    let request = request.protocols(["mqtt"]);
    if request.selected_protocol().is_none() {
        return (StatusCode::BAD_REQUEST, "the subprotocol must be mqtt").into_response();
    }
    let connection_permit = Arc::clone(&gate.connections).try_acquire_owned();
    let lobby_permit = Arc::clone(&gate.lobby).try_acquire_owned();
    let (Ok(connection_permit), Ok(lobby_permit)) = (connection_permit, lobby_permit) else {
        return (StatusCode::SERVICE_UNAVAILABLE, "too many connections").into_response();
    };
    request
        .read_buffer_size(READ_BUFFER_BYTES)
        .max_frame_size(MAX_FRAME_BYTES)
        .max_message_size(MAX_FRAME_BYTES)
        .on_upgrade(async move |socket| {
            let session = Session::new(Arc::clone(&gate.rooms), gate.limits, lobby_permit);
            connection::run(socket, session, gate.limits.write_within).await;
            drop(connection_permit);
        })
}
