//! A static file server, which can also be the broker of rooms. It is on loopback by default.
//!
//! It behaves like a plain static host. In particular it sends no cross-origin isolation headers,
//! so the page gets the same coarse clock here as it does once published.
//!
//! ```
//! use reachbox_serve::Site;
//!
//! let server = Site::new(".").under("demo").serve()?;
//! assert_eq!(server.url(), format!("http://{}/demo/", server.address()));
//! # std::io::Result::Ok(())
//! ```

mod address;
mod broker;
mod flags;

use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use axum::Router;
use axum::http::{HeaderValue, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{any_service, get};
use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tokio::runtime::{self, Runtime};
use tower_http::services::ServeDir;
use tower_http::set_header::SetResponseHeaderLayer;

pub use crate::broker::{BrokerLimits, Origin};
pub use crate::flags::Flags;

/// The port for people. A browser keeps autosaves by port, so it should be the same each time.
const USUAL_PORT: u16 = 8080;

/// Gives the contents of a file, by a path such as `www/main.js`.
type Lookup = fn(&str) -> Option<&'static [u8]>;

#[derive(Clone, Debug)]
enum Files {
    Folder(PathBuf),
    Embedded(Lookup),
}

/// Files to serve, and where to serve them.
#[derive(Clone, Debug)]
pub struct Site {
    files: Files,
    /// Starts and ends with a slash.
    mount: String,
    ip: IpAddr,
    port: u16,
    /// Those of the broker, if there is one.
    broker_limits: Option<BrokerLimits>,
    allowed_origins: Vec<Origin>,
}

impl Site {
    /// The files in `folder`, at the root of a free port.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self::of(Files::Folder(folder.into()))
    }

    /// The files that `lookup` finds by their relative paths, and nothing from the disk.
    pub fn embedded(lookup: Lookup) -> Self {
        Self::of(Files::Embedded(lookup))
    }

    fn of(files: Files) -> Self {
        Self {
            files,
            mount: "/".to_owned(),
            ip: Ipv4Addr::LOCALHOST.into(),
            port: 0,
            broker_limits: None,
            allowed_origins: Vec::new(),
        }
    }

    /// Mounts the files under a sub-path, as a host of project pages does.
    #[must_use]
    pub fn under(mut self, path: &str) -> Self {
        self.mount = match path.trim_matches('/') {
            "" => "/".to_owned(),
            path => format!("/{path}/"),
        };
        self
    }

    /// Listens on `port`. Zero picks a free one.
    #[must_use]
    pub fn port(mut self, port: u16) -> Self {
        self.port = port;
        self
    }

    /// Listens on `ip`, in place of 127.0.0.1.
    #[must_use]
    pub fn listen(mut self, ip: IpAddr) -> Self {
        self.ip = ip;
        self
    }

    /// Also serves an MQTT broker for rooms, over WebSocket at `mqtt` under the mount.
    #[must_use]
    pub fn with_rooms(self) -> Self {
        self.with_rooms_within(BrokerLimits::default())
    }

    /// As [`with_rooms`](Self::with_rooms), with other limits than the usual ones.
    #[must_use]
    pub fn with_rooms_within(mut self, limits: BrokerLimits) -> Self {
        self.broker_limits = Some(limits);
        self
    }

    /// Lets pages from `origin` use the broker, besides the server's own.
    #[must_use]
    pub fn allow_origin(mut self, origin: Origin) -> Self {
        self.allowed_origins.push(origin);
        self
    }

    /// Starts serving in the background.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::NotFound`] if there is no such folder, and [`io::ErrorKind::AddrInUse`]
    /// if the port is taken.
    pub fn serve(&self) -> io::Result<Server> {
        if let Files::Folder(folder) = &self.files
            && !folder.is_dir()
        {
            let message = format!("{} is not a folder", folder.display());
            return Err(io::Error::new(io::ErrorKind::NotFound, message));
        }
        let runtime =
            runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
        let listener = runtime.block_on(listen(SocketAddr::new(self.ip, self.port)))?;
        let address = listener.local_addr()?;
        // Nagle's algorithm would hold a small message back until the last is acknowledged.
        let listener = listener.tap_io(|stream| {
            let _ = stream.set_nodelay(true);
        });
        let router = runtime.block_on(async { self.router() });
        runtime.spawn(axum::serve(listener, router).into_future());
        Ok(Server {
            address,
            reachable: address::reachable(address.ip()),
            mount: self.mount.clone(),
            has_rooms: self.broker_limits.is_some(),
            _runtime: runtime,
        })
    }

    /// Starts serving on the port that a user chose, or else on 8080, or else on a free one.
    ///
    /// # Errors
    ///
    /// As for [`serve`](Self::serve).
    pub fn serve_on(self, chosen: Option<u16>) -> io::Result<Server> {
        match chosen {
            Some(port) => self.port(port).serve(),
            None => self.serve_preferring(USUAL_PORT),
        }
    }

    fn serve_preferring(self, port: u16) -> io::Result<Server> {
        self.clone().port(port).serve().or_else(|_| self.port(0).serve())
    }

    /// Needs a runtime, on which it starts the broker.
    fn router(&self) -> Router {
        let files = match self.files {
            Files::Folder(ref folder) => any_service(ServeDir::new(folder)),
            Files::Embedded(lookup) => get(async move |uri: Uri| embedded_file(lookup, uri.path())),
        };
        let mut router = match self.mount.as_str() {
            "/" => Router::new().fallback_service(files),
            mount => Router::new().nest_service(mount, files),
        };
        if let Some(limits) = self.broker_limits {
            let path = format!("{}{}", self.mount, broker::PATH);
            router = router.route(&path, broker::start(limits, self.allowed_origins.clone()));
        }
        // After a rebuild, a cached page would name the old release.
        router.layer(SetResponseHeaderLayer::overriding(
            header::CACHE_CONTROL,
            HeaderValue::from_static("no-cache"),
        ))
    }
}

async fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let port = address.port();
    TcpListener::bind(address).await.map_err(|error| {
        let message = match error.kind() {
            io::ErrorKind::AddrInUse => format!("port {port} is taken: choose another with --port"),
            io::ErrorKind::AddrNotAvailable => {
                format!("{} is not this machine's: choose another with --listen", address.ip())
            }
            _ => format!("cannot listen on port {port}: {error}"),
        };
        io::Error::new(error.kind(), message)
    })
}

fn embedded_file(lookup: Lookup, path: &str) -> Response {
    let path = match path.trim_start_matches('/') {
        "" => "index.html",
        path => path,
    };
    let Some(contents) = lookup(path) else { return StatusCode::NOT_FOUND.into_response() };
    let mime = mime_guess::from_path(path).first_or_octet_stream();
    ([(header::CONTENT_TYPE, mime.as_ref())], contents).into_response()
}

/// A running server. Dropping it closes the port and every connection.
#[derive(Debug)]
pub struct Server {
    address: SocketAddr,
    /// The addresses that reach it, with the likeliest first. Never empty.
    reachable: Vec<IpAddr>,
    mount: String,
    has_rooms: bool,
    _runtime: Runtime,
}

impl Server {
    /// The address that it listens on.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The address of the folder's `index.html`. It ends with a slash.
    pub fn url(&self) -> String {
        self.url_at("http", self.reachable[0])
    }

    /// The address of the broker, if it has one.
    pub fn broker_url(&self) -> Option<String> {
        self.has_rooms.then(|| self.url_at("ws", self.reachable[0]) + broker::PATH)
    }

    /// What its user should know besides [`url`](Self::url), a line for each thing.
    pub fn notes(&self) -> Vec<String> {
        let other_urls = self.reachable[1..].iter().map(|&ip| self.url_at("http", ip));
        let mut notes: Vec<_> = other_urls.map(|url| format!("It is also at {url}")).collect();
        if let Some(url) = self.broker_url() {
            notes.push(format!("The broker of rooms is at {url}"));
            if self.address.ip().is_loopback() {
                notes.push("Only this machine can join: --listen 0.0.0.0 lets others in".into());
            }
        }
        notes
    }

    fn url_at(&self, scheme: &str, ip: IpAddr) -> String {
        format!("{scheme}://{}{}", SocketAddr::new(ip, self.address.port()), self.mount)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_taken_port_gives_way_to_a_free_one() {
        let site = Site::embedded(|_| None);
        let first = site.serve().unwrap();
        let second = site.serve_preferring(first.address().port()).unwrap();
        assert_ne!(first.address(), second.address());
    }
}
