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
use axum::http::{HeaderValue, header};
use tokio::net::TcpListener;
use tokio::runtime::{self, Runtime};
use tower_http::services::ServeDir;
use tower_http::set_header::SetResponseHeaderLayer;

/// A folder to serve, and where to serve it.
#[derive(Clone, Debug)]
pub struct Site {
    folder: PathBuf,
    /// Starts and ends with a slash.
    mount: String,
    port: u16,
}

impl Site {
    /// The files in `folder`, at the root of a free port.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), mount: "/".to_owned(), port: 0 }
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
        if !self.folder.is_dir() {
            let message = format!("{} is not a folder", self.folder.display());
            return Err(io::Error::new(io::ErrorKind::NotFound, message));
        }
        let runtime =
            runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
        let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)))?;
        let address = listener.local_addr()?;
        runtime.spawn(axum::serve(listener, self.router()).into_future());
        Ok(Server { address, mount: self.mount.clone(), _runtime: runtime })
    }

    fn router(&self) -> Router {
        let files = ServeDir::new(&self.folder);
        let router = match self.mount.as_str() {
            "/" => Router::new().fallback_service(files),
            mount => Router::new().nest_service(mount, files),
        };
        // After a rebuild, a cached script would be paired with new wasm.
        router.layer(SetResponseHeaderLayer::overriding(
            header::CACHE_CONTROL,
            HeaderValue::from_static("no-cache"),
        ))
    }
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
