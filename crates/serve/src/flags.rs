//! The flags that `reachbox serve` and `cargo xtask serve` share.

use std::io;
use std::net::{IpAddr, Ipv4Addr};

use crate::{Origin, Server, Site};

/// Where to listen, and whether to serve rooms.
#[derive(Debug, clap::Args)]
pub struct Flags {
    /// The port to listen on [default: 8080, or a free one if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The IP address to listen on. 0.0.0.0 lets other machines in
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into())]
    listen: IpAddr,
    /// Also be the MQTT broker of rooms, over WebSocket at /mqtt
    #[arg(long)]
    rooms: bool,
    /// Let pages from this origin use the broker, such as https://example.org. Can be repeated
    #[arg(long, value_name = "ORIGIN", requires = "rooms")]
    allow_origin: Vec<Origin>,
}

impl Flags {
    /// Starts serving `site` as the flags say.
    ///
    /// # Errors
    ///
    /// As for [`Site::serve`].
    pub fn serve(&self, site: Site) -> io::Result<Server> {
        let site = if self.rooms { site.with_rooms() } else { site };
        let site = self.allow_origin.iter().cloned().fold(site, Site::allow_origin);
        site.listen(self.listen).serve_on(self.port)
    }
}
