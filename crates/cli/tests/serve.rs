//! `reachbox serve`, as seen over a socket.
//!
//! The ignored tests need the site in the command. `cargo xtask test e2e` builds it so and runs them.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

const COMMAND: &str = env!("CARGO_BIN_EXE_reachbox");

/// The command, running in a folder that holds only `private.txt`.
struct Served {
    process: Child,
    address: SocketAddr,
    folder: TempDir,
}

impl Served {
    fn start() -> Self {
        Self::with_flags(&[])
    }

    fn with_flags(flags: &[&str]) -> Self {
        let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        fs::write(folder.path().join("private.txt"), "private").unwrap();
        let mut process = Command::new(COMMAND)
            .args(["serve", "--port", "0"])
            .args(flags)
            .current_dir(&folder)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address = line.split('/').nth(2).expect("an address is printed").parse().unwrap();
        Self { process, address, folder }
    }

    /// The head and the body. The path goes out as written, where an HTTP client would tidy it.
    fn get(&self, path: &str) -> (String, Vec<u8>) {
        let mut stream = TcpStream::connect(self.address).unwrap();
        write!(stream, "GET {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
            .unwrap();
        let mut response = Vec::new();
        stream.read_to_end(&mut response).unwrap();
        let end = response.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap();
        (String::from_utf8_lossy(&response[..end]).into_owned(), response.split_off(end + 4))
    }

    /// The status with which a page from `origin` is answered when it asks for the broker.
    fn upgrade_status(&self, origin: &str) -> String {
        let mut stream = TcpStream::connect(self.address).unwrap();
        let request = format!(
            "GET /mqtt HTTP/1.1\r\nHost: {}\r\nOrigin: {origin}\r\nConnection: Upgrade\r\n\
             Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Protocol: mqtt\r\n\
             Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n",
            self.address
        );
        stream.write_all(request.as_bytes()).unwrap();
        let mut line = String::new();
        BufReader::new(stream).read_line(&mut line).unwrap();
        line.split(' ').nth(1).unwrap().to_owned()
    }

    /// Checks that all in `folder` is served under `prefix`, and gives the types that it saw.
    fn assert_serves(&self, folder: &Path, prefix: &str) -> Vec<String> {
        let mut types = Vec::new();
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let path = format!("{prefix}/{}", entry.file_name().display());
            if entry.path().is_dir() {
                types.extend(self.assert_serves(&entry.path(), &path));
                continue;
            }
            let (head, body) = self.get(&path);
            assert!(body == fs::read(entry.path()).unwrap(), "{path}: {head}");
            let mime = head.lines().find_map(|line| line.strip_prefix("content-type: ")).unwrap();
            types.push(format!("{} {mime}", path.rsplit('.').next().unwrap()));
        }
        types
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

#[track_caller]
fn assert_refuses(flags: &[&str], message: &str) {
    let output = Command::new(COMMAND).arg("serve").args(flags).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
}

#[test]
#[ignore = "needs the site"]
fn the_whole_site_is_served_with_its_types() {
    let served = Served::start();
    let site = Path::new(env!("EMBEDDED_SITE"));
    let mut types = served.assert_serves(site, "");
    types.sort();
    types.dedup();
    assert_eq!(
        types,
        [
            "css text/css",
            "html text/html",
            "js text/javascript",
            "svg image/svg+xml",
            "toml text/x-toml",
            "wasm application/wasm"
        ]
    );
    assert_eq!(served.get("/?scenario=head-on").1, fs::read(site.join("index.html")).unwrap());
}

#[test]
#[ignore = "needs the site"]
fn nothing_is_served_from_the_disk() {
    let served = Served::start();
    let absolute = format!("/{}/private.txt", served.folder.path().display());
    let source = concat!("/", env!("EMBEDDED_SITE"), "/index.html");
    for path in ["/private.txt", "/../../../Cargo.toml", "/%2e%2e%2fCargo.toml", &absolute, source]
    {
        let (head, body) = served.get(path);
        assert!(head.starts_with("HTTP/1.1 404") && body.is_empty(), "{path}: {head}");
    }
}

#[test]
#[ignore = "needs the site"]
fn it_listens_on_loopback_only() {
    // It prints the address that its socket reports, which a wildcard would make 0.0.0.0.
    assert_eq!(Served::start().address.ip(), Ipv4Addr::LOCALHOST);
}

#[test]
#[ignore = "needs the site"]
fn a_taken_port_is_named() {
    let taken = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    assert_refuses(
        &["--port", &port],
        &format!("port {port} is taken: choose another with --port"),
    );
}

#[test]
fn a_port_out_of_range_is_refused() {
    assert_refuses(&["--port", "65536"], "--port");
}

#[test]
#[ignore = "needs the site"]
fn the_broker_is_there_on_request_for_the_origins_that_are_named() {
    let plain = Served::start();
    assert_eq!(plain.upgrade_status(&format!("http://{}", plain.address)), "404");
    let flags = ["--rooms", "--allow-origin=https://a.example", "--allow-origin=https://b.example"];
    let served = Served::with_flags(&flags);
    assert_eq!(served.address.ip(), Ipv4Addr::LOCALHOST);
    assert_eq!(served.upgrade_status(&format!("http://{}", served.address)), "101");
    assert_eq!(served.upgrade_status("https://a.example"), "101");
    assert_eq!(served.upgrade_status("https://b.example"), "101");
    assert_eq!(served.upgrade_status("https://c.example"), "403");
}

#[test]
#[ignore = "needs the site"]
#[cfg(target_os = "linux")]
fn it_listens_where_it_is_told_to() {
    let served = Served::with_flags(&["--listen", "127.0.0.2"]);
    assert_eq!(served.address.ip(), Ipv4Addr::new(127, 0, 0, 2));
    assert!(served.get("/").0.starts_with("HTTP/1.1 200"));
}

#[test]
fn an_address_or_an_origin_that_is_none_is_refused() {
    assert_refuses(&["--listen", "localhost"], "--listen");
    assert_refuses(&["--rooms", "--allow-origin", "a.example"], "an origin is like");
    assert_refuses(&["--allow-origin", "https://a.example"], "--rooms");
}

#[test]
#[cfg(debug_assertions)]
fn a_debug_build_compiles_no_wasm_and_says_where_the_sandbox_is() {
    assert!(!Path::new(env!("EMBEDDED_SITE")).join("index.html").exists());
    assert_refuses(&["--port", "0"], "use a release build, or `cargo xtask serve`");
}
