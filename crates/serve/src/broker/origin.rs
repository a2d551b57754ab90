//! Which pages may open a connection. Browsers let any page try, and say which it is.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::str::FromStr;

use axum::http::uri::Authority;
use axum::http::{HeaderMap, header};

/// Where a page comes from, such as `https://example.org`, as a browser writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    is_https: bool,
    /// In lower case, and without the scheme's usual port.
    authority: Authority,
}

impl FromStr for Origin {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const ADVICE: &str = "an origin is like https://example.org or http://name:8080";
        let text = text.to_ascii_lowercase();
        let (is_https, rest, usual_port) = match text.split_once("://") {
            Some(("http", rest)) => (false, rest, ":80"),
            Some(("https", rest)) => (true, rest, ":443"),
            _ => return Err(ADVICE),
        };
        if rest.contains(['@', '*']) {
            return Err(ADVICE);
        }
        let rest = rest.strip_suffix('/').unwrap_or(rest);
        let rest = rest.strip_suffix(usual_port).unwrap_or(rest);
        Ok(Self { is_https, authority: rest.parse().map_err(|_| ADVICE)? })
    }
}

impl Origin {
    /// Whether it is an address. Anyone can point a name of their own at this server.
    fn needs_no_dns(&self) -> bool {
        let host = self.authority.host();
        let in_brackets = host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        host == "localhost"
            || host.parse::<Ipv4Addr>().is_ok()
            || in_brackets.is_some_and(|address| address.parse::<Ipv6Addr>().is_ok())
    }
}

/// Whether a request comes from no page, from one of this server's, or from one of `allowed`.
pub(super) fn is_allowed(headers: &HeaderMap, allowed: &[Origin]) -> bool {
    let Some(origin) = headers.get(header::ORIGIN) else { return true };
    let Some(origin) = origin.to_str().ok().and_then(|text| text.parse().ok()) else {
        return false;
    };
    allowed.contains(&origin) || own_origin(headers) == Some(origin)
}

fn own_origin(headers: &HeaderMap) -> Option<Origin> {
    let host = headers.get(header::HOST)?.to_str().ok()?;
    format!("http://{host}").parse().ok().filter(Origin::needs_no_dns)
}
