//! A Mosquitto process: a broker that knows nothing of rooms.

use std::env;
use std::fs::{self, File};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use crate::wait::poll;

const START_LIMIT: Duration = Duration::from_secs(60);

/// Mosquitto on a loopback port, over WebSocket, open to anyone. It ends on drop.
pub struct Mosquitto {
    port: u16,
    folder: TempDir,
    process: Option<Child>,
}

impl Mosquitto {
    /// Starts it on a free port, and waits until it listens.
    pub fn start() -> Self {
        let folder = TempDir::new().expect("could not make Mosquitto's folder");
        let mut mosquitto = Self { port: free_port(), folder, process: None };
        mosquitto.restart();
        mosquitto
    }

    /// Its address, such as `ws://127.0.0.1:40000`.
    pub fn url(&self) -> String {
        format!("ws://127.0.0.1:{}", self.port)
    }

    /// The id of its process. Panics if it is stopped.
    pub fn pid(&self) -> u32 {
        self.process.as_ref().expect("Mosquitto is stopped").id()
    }

    /// Ends it at once, if it runs.
    pub fn stop(&mut self) {
        if let Some(mut process) = self.process.take() {
            let _ = process.kill();
            let _ = process.wait();
        }
    }

    /// Stops it if it runs, starts it on the same port, and waits until it listens.
    pub fn restart(&mut self) {
        self.stop();
        let log = self.folder.path().join("mosquitto.log");
        let output = File::create(&log).expect("could not make Mosquitto's log");
        let process = Command::new(program())
            .arg("-c")
            .arg(self.write_configuration())
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(output)
            .spawn()
            .unwrap_or_else(|error| {
                panic!("could not start Mosquitto: {error}; `cargo xtask test e2e` sets it up")
            });
        let process = self.process.insert(process);
        let read_log = || fs::read_to_string(&log).unwrap_or_default();
        let running = poll(START_LIMIT, || {
            if let Ok(Some(exit)) = process.try_wait() {
                panic!("Mosquitto ended at once ({exit}):\n{}", read_log());
            }
            read_log().lines().any(|line| line.ends_with(" running")).then_some(())
        });
        assert!(running.is_some(), "Mosquitto did not start:\n{}", read_log());
    }

    /// Mosquitto 2.0 needs a plain listener too, which is a socket file here. `socket_domain` makes
    /// it heed the WebSocket listener's address. `user` only keeps root from becoming another user.
    fn write_configuration(&self) -> PathBuf {
        let socket = self.folder.path().join("mqtt.sock");
        let configuration = format!(
            "user root\n\
             allow_anonymous true\n\
             set_tcp_nodelay true\n\
             listener 0 {}\n\
             listener {} 127.0.0.1\n\
             protocol websockets\n\
             socket_domain ipv4\n",
            socket.display(),
            self.port
        );
        let path = self.folder.path().join("mosquitto.conf");
        fs::write(&path, configuration).expect("could not write Mosquitto's configuration");
        path
    }
}

impl Drop for Mosquitto {
    fn drop(&mut self) {
        self.stop();
    }
}

fn program() -> PathBuf {
    env::var_os("MOSQUITTO").map_or_else(|| "mosquitto".into(), PathBuf::from)
}

fn free_port() -> u16 {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0));
    listener.and_then(|listener| listener.local_addr()).expect("no port is free").port()
}
