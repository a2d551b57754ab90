//! Moves bytes between a WebSocket and its session.

use std::convert::Infallible;
use std::future;
use std::pin::pin;
use std::time::Duration;

use axum::extract::ws::{Message, WebSocket};
use bytes::Bytes;
use futures_util::stream::{SplitSink, SplitStream};
use futures_util::{SinkExt, StreamExt};
use tokio::sync::mpsc::{self, Receiver, Sender};
use tokio::time::{self, Instant};

use super::session::{End, Session};

/// How long an ended session's last packets, such as a refusal, may take to leave.
const FAREWELL: Duration = Duration::from_secs(1);

/// Runs a session to its end. A write that waits holds up neither reading nor the router.
pub(super) async fn run(socket: WebSocket, mut session: Session, write_within: Duration) {
    let (sink, stream) = socket.split();
    let (frames, frames_to_write) = mpsc::channel(1);
    let mut writing = pin!(write(sink, frames_to_write, write_within));
    tokio::select! {
        biased;
        () = &mut writing => return,
        _ = converse(&mut session, stream, &frames) => {}
    }
    let last_packets = session.take_output();
    drop(session);
    let send_last = async move {
        if !last_packets.is_empty() {
            let _ = frames.send(last_packets).await;
        }
    };
    let _ = time::timeout(FAREWELL, async { tokio::join!(send_last, writing) }).await;
}

async fn converse(
    session: &mut Session,
    mut stream: SplitStream<WebSocket>,
    frames: &Sender<Bytes>,
) -> Result<Infallible, End> {
    loop {
        let deadline = session.deadline();
        let has_output = session.has_output();
        tokio::select! {
            biased;
            permit = frames.reserve(), if has_output => {
                permit.map_err(|_| End)?.send(session.take_output());
            }
            heard = session.hear_room() => heard?,
            () = sleep_until(deadline) => return Err(End),
            frame = stream.next() => match frame {
                Some(Ok(Message::Binary(bytes))) if !bytes.is_empty() => {
                    session.handle_bytes(&bytes).await?;
                }
                Some(Ok(Message::Binary(bytes) | Message::Ping(bytes) | Message::Pong(bytes))) => {
                    session.charge(bytes.len())?;
                }
                Some(Ok(Message::Text(_) | Message::Close(_)) | Err(_)) | None => return Err(End),
            },
        }
    }
}

/// Writes frames until there are no more, or the client stops taking them.
async fn write(
    mut sink: SplitSink<WebSocket, Message>,
    mut frames: Receiver<Bytes>,
    write_within: Duration,
) {
    while let Some(frame) = frames.recv().await {
        let written = time::timeout(write_within, sink.send(Message::Binary(frame))).await;
        if !matches!(written, Ok(Ok(()))) {
            return;
        }
    }
    let _ = sink.close().await;
}

async fn sleep_until(deadline: Option<Instant>) {
    match deadline {
        Some(deadline) => time::sleep_until(deadline).await,
        None => future::pending().await,
    }
}
