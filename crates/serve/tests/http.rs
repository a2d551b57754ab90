//! The server, as seen over a socket.

use std::fs;
use std::io::{ErrorKind, Read, Write};
use std::net::TcpStream;

use reachbox_serve::{Server, Site};
use tempfile::TempDir;

/// A small site, with `outside.txt` next to its folder.
fn site() -> (TempDir, Site) {
    let parent = TempDir::new().unwrap();
    fs::create_dir_all(parent.path().join("site/pkg")).unwrap();
    for (path, text) in [
        ("outside.txt", "private"),
        ("site/index.html", "home"),
        ("site/style.css", ""),
        ("site/pkg/ui.js", "script"),
        ("site/pkg/ui_bg.wasm", ""),
    ] {
        fs::write(parent.path().join(path), text).unwrap();
    }
    let site = Site::new(parent.path().join("site"));
    (parent, site)
}

/// The whole response. The path goes out as written, where an HTTP client would tidy it.
fn get(server: &Server, path: &str) -> String {
    let mut stream = TcpStream::connect(server.address()).unwrap();
    let request = format!("GET {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
    stream.write_all(request.as_bytes()).unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    response
}

#[track_caller]
fn assert_not_found(server: &Server, path: &str) {
    let response = get(server, path);
    assert!(response.starts_with("HTTP/1.1 404"), "{path}: {response}");
}

#[test]
fn serves_the_index_on_loopback_without_isolation() {
    let (_files, site) = site();
    let server = site.serve().unwrap();
    assert!(server.address().ip().is_loopback());
    let response = get(&server, "/?scenario=head-on");
    assert!(response.ends_with("home"), "{response}");
    assert!(response.contains("cache-control: no-cache"), "{response}");
    assert!(!response.contains("cross-origin"), "{response}");
}

#[test]
fn names_the_types_that_browsers_insist_on() {
    let (_files, site) = site();
    let server = site.serve().unwrap();
    for (path, mime) in [
        ("/index.html", "text/html"),
        ("/style.css", "text/css"),
        ("/pkg/ui.js", "text/javascript"),
        ("/pkg/ui_bg.wasm", "application/wasm"),
    ] {
        let response = get(&server, path);
        let header = format!("content-type: {mime}");
        assert!(response.contains(&header), "{path}: {response}");
    }
}

#[test]
fn paths_stay_inside_the_folder() {
    let (files, site) = site();
    let server = site.serve().unwrap();
    assert_not_found(&server, "/../outside.txt");
    assert_not_found(&server, "/pkg/../../outside.txt");
    assert_not_found(&server, "/%2e%2e%2foutside.txt");
    assert_not_found(&server, &format!("/{}/outside.txt", files.path().display()));
}

#[test]
fn an_embedded_site_serves_only_its_own_files() {
    let site = Site::embedded(|path| match path {
        "index.html" => Some(b"home"),
        "pkg/ui_bg.wasm" => Some(b"module"),
        _ => None,
    });
    let server = site.serve().unwrap();
    for (path, mime, body) in
        [("/?embed", "text/html", "home"), ("/pkg/ui_bg.wasm", "application/wasm", "module")]
    {
        let response = get(&server, path);
        assert!(response.contains(&format!("content-type: {mime}\r\n")), "{response}");
        assert!(response.ends_with(body), "{response}");
    }
    // The tests run in this package's folder, where these exist.
    for path in ["/Cargo.toml", "/../serve/Cargo.toml", "/pkg"] {
        assert_not_found(&server, path);
    }
}

#[test]
fn a_mounted_site_answers_only_under_its_path() {
    let (_files, site) = site();
    let server = site.under("/class/demo").serve().unwrap();
    assert!(server.url().ends_with("/class/demo/"));
    assert!(get(&server, "/class/demo/").ends_with("home"));
    assert!(get(&server, "/class/demo/pkg/ui.js").ends_with("script"));
    assert_not_found(&server, "/");
    assert_not_found(&server, "/pkg/ui.js");
}

#[test]
fn the_port_is_held_until_the_server_is_dropped() {
    let (_files, site) = site();
    let server = site.serve().unwrap();
    let same_port = site.port(server.address().port());
    assert_eq!(same_port.serve().unwrap_err().kind(), ErrorKind::AddrInUse);
    drop(server);
    assert!(get(&same_port.serve().unwrap(), "/").ends_with("home"));
}

#[test]
fn a_missing_folder_is_named() {
    let error = Site::new("no-such-folder").serve().unwrap_err();
    assert_eq!(error.to_string(), "no-such-folder is not a folder");
}
