//! A static file server for the loopback interface.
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

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use axum::Router;
use axum::http::{HeaderValue, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{any_service, get};
use tokio::net::TcpListener;
use tokio::runtime::{self, Runtime};
use tower_http::services::ServeDir;
use tower_http::set_header::SetResponseHeaderLayer;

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
    port: u16,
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
        Self { files, mount: "/".to_owned(), port: 0 }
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
        let listener = runtime.block_on(listen(self.port))?;
        let address = listener.local_addr()?;
        runtime.spawn(axum::serve(listener, self.router()).into_future());
        Ok(Server { address, mount: self.mount.clone(), _runtime: runtime })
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

    fn router(&self) -> Router {
        let files = match self.files {
            Files::Folder(ref folder) => any_service(ServeDir::new(folder)),
            Files::Embedded(lookup) => get(async move |uri: Uri| embedded_file(lookup, uri.path())),
        };
        let router = match self.mount.as_str() {
            "/" => Router::new().fallback_service(files),
            mount => Router::new().nest_service(mount, files),
        };
        // After a rebuild, a cached page would name the old release.
        router.layer(SetResponseHeaderLayer::overriding(
            header::CACHE_CONTROL,
            HeaderValue::from_static("no-cache"),
        ))
    }
}

async fn listen(port: u16) -> io::Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await.map_err(|error| {
        let message = match error.kind() {
            io::ErrorKind::AddrInUse => format!("port {port} is taken: choose another with --port"),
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
    mount: String,
    _runtime: Runtime,
}

impl Server {
    /// The loopback address that it listens on.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The address of the folder's `index.html`. It ends with a slash.
    pub fn url(&self) -> String {
        format!("http://{}{}", self.address, self.mount)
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
