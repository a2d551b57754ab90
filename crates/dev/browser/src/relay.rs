//! A stretch of network on loopback that can be cut, or made slow in one direction.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

/// Passes connections on from a port of its own to another on loopback.
pub struct Relay {
    port: u16,
    is_cut: Arc<AtomicBool>,
    is_over: Arc<AtomicBool>,
}

impl Relay {
    /// What goes towards `port` is held up for `delay`, and what comes back is not.
    pub fn to(port: u16, delay: Duration) -> Self {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).expect("no port is free");
        let relay = Self {
            port: listener.local_addr().expect("it is bound").port(),
            is_cut: Arc::default(),
            is_over: Arc::default(),
        };
        let is_cut = relay.is_cut.clone();
        let is_over = relay.is_over.clone();
        thread::spawn(move || {
            for near in
                listener.incoming().take_while(|_| !is_over.load(Ordering::Relaxed)).flatten()
            {
                if let Ok(far) = TcpStream::connect((Ipv4Addr::LOCALHOST, port)) {
                    pass_on(&near, &far, delay, is_cut.clone());
                    pass_on(&far, &near, Duration::ZERO, is_cut.clone());
                }
            }
        });
        relay
    }

    /// Its own port.
    pub fn port(&self) -> u16 {
        self.port
    }

    /// While it is cut, nothing passes and nothing closes, as when a phone leaves its Wi-Fi. A
    /// connection that was used in that time stays dead.
    pub fn set_cut(&self, is_cut: bool) {
        self.is_cut.store(is_cut, Ordering::Relaxed);
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.is_over.store(true, Ordering::Relaxed);
        let _ = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port));
    }
}

fn pass_on(from: &TcpStream, to: &TcpStream, delay: Duration, is_cut: Arc<AtomicBool>) {
    let [mut from, mut to] = [from, to].map(|end| end.try_clone().expect("a socket can be shared"));
    let _ = to.set_nodelay(true);
    let (held, due) = mpsc::channel::<(Instant, Vec<u8>)>();
    thread::spawn(move || {
        let mut bytes = [0; 1 << 16];
        let mut is_dead = false;
        while let Ok(count @ 1..) = from.read(&mut bytes) {
            is_dead |= is_cut.load(Ordering::Relaxed);
            if !is_dead {
                let _ = held.send((Instant::now() + delay, bytes[..count].to_vec()));
            }
        }
    });
    thread::spawn(move || {
        for (at, bytes) in due {
            thread::sleep(at.saturating_duration_since(Instant::now()));
            let _ = to.write_all(&bytes);
        }
        let _ = to.shutdown(Shutdown::Both);
    });
}
