//! The WebSocket to a broker, which may be down.

use std::error::Error;
use std::io::{self, ErrorKind};
use std::net::{TcpStream, ToSocketAddrs};
use std::thread;
use std::time::Duration;

use tungstenite::client::IntoClientRequest;
use tungstenite::stream::MaybeTlsStream;
use tungstenite::{Bytes, Message, WebSocket};

/// For connecting, for the handshake, and for each write.
const PATIENCE: Duration = Duration::from_secs(3);
/// A timeout of zero would mean none.
const LEAST_WAIT_MS: f64 = 0.05;

/// A call that fails has closed it, and [`Self::last_error`] tells why.
pub(super) struct Socket {
    address: String,
    open: Option<Open>,
    last_error: Option<String>,
}

struct Open {
    socket: WebSocket<MaybeTlsStream<TcpStream>>,
    /// The stream under it, to set timeouts on.
    stream: TcpStream,
}

impl Socket {
    pub(super) fn new(address: String) -> Self {
        Self { address, open: None, last_error: None }
    }

    pub(super) fn address(&self) -> &str {
        &self.address
    }

    pub(super) fn last_error(&self) -> Option<&str> {
        self.last_error.as_deref()
    }

    pub(super) fn dial(&mut self) -> Result<(), ()> {
        self.last_error = None;
        self.open = Some(connect(&self.address).map_err(|error| self.fail(&error))?);
        Ok(())
    }

    pub(super) fn hang_up(&mut self) {
        self.open = None;
    }

    pub(super) fn send(&mut self, bytes: Vec<u8>) -> Result<(), ()> {
        let Some(open) = &mut self.open else { return Ok(()) };
        open.socket.send(Message::binary(bytes)).map_err(|error| self.fail(&error))
    }

    /// The next binary message, unless none comes in about this time.
    pub(super) fn receive(&mut self, wait_ms: f64) -> Result<Option<Bytes>, ()> {
        let wait = Duration::from_secs_f64(wait_ms.max(LEAST_WAIT_MS) / 1e3);
        let Some(open) = &mut self.open else {
            thread::sleep(wait);
            return Ok(None);
        };
        let is_a_pause = |error: &io::Error| {
            matches!(
                error.kind(),
                ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
            )
        };
        let timed = open.stream.set_read_timeout(Some(wait)).map_err(tungstenite::Error::from);
        match timed.and_then(|()| open.socket.read()) {
            Ok(Message::Binary(bytes)) => Ok(Some(bytes)),
            Ok(_) => Ok(None),
            Err(tungstenite::Error::Io(error)) if is_a_pause(&error) => Ok(None),
            Err(error) => {
                self.fail(&error);
                Err(())
            }
        }
    }

    fn fail(&mut self, error: &dyn std::fmt::Display) {
        self.open = None;
        self.last_error = Some(error.to_string());
    }
}

impl Drop for Socket {
    /// A socket that closes with something unread resets, and may lose the last that was sent.
    fn drop(&mut self) {
        if let Some(Open { socket, stream }) = &mut self.open
            && stream.set_read_timeout(Some(PATIENCE / 10)).is_ok()
            && socket.close(None).is_ok()
        {
            for _ in (0..1_000).take_while(|_| socket.read().is_ok()) {}
        }
    }
}

fn connect(address: &str) -> Result<Open, Box<dyn Error>> {
    let mut request = address.into_client_request()?;
    request.headers_mut().insert("Sec-WebSocket-Protocol", "mqtt".parse()?);
    let uri = request.uri();
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    let port = uri.port_u16().unwrap_or(if uri.scheme_str() == Some("wss") { 443 } else { 80 });
    let mut stream = Err(io::Error::other("its name has no address"));
    for place in (host, port).to_socket_addrs()? {
        stream = stream.or_else(|_| TcpStream::connect_timeout(&place, PATIENCE));
    }
    let stream = stream?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let (socket, _) =
        tungstenite::client_tls(request, stream.try_clone()?).map_err(|error| error.to_string())?;
    Ok(Open { socket, stream })
}
