//! A blocking MQTT client over WebSocket.

use std::io::ErrorKind;
use std::net::TcpStream;

use bytes::BytesMut;
use mqttbytes::QoS;
use mqttbytes::v4::{
    self, Connect, ConnectReturnCode, Packet, Publish, Subscribe, SubscribeFilter,
    SubscribeReasonCode,
};
use reachbox_serve::Server;
use reachbox_topics::HostPass;
use tungstenite::client::IntoClientRequest;
use tungstenite::{Error, HandshakeError, Message, WebSocket};

use crate::PATIENCE;

pub(crate) const PINGREQ: [u8; 2] = [0xc0, 0];

pub(crate) struct Client {
    pub(crate) socket: WebSocket<TcpStream>,
    inbox: BytesMut,
}

/// The bytes that one of the codec's `write` methods gives.
pub(crate) fn encode(
    write: impl FnOnce(&mut BytesMut) -> Result<usize, mqttbytes::Error>,
) -> Vec<u8> {
    let mut bytes = BytesMut::new();
    write(&mut bytes).unwrap();
    bytes.to_vec()
}

pub(crate) fn publish_packet(name: &str, payload: &[u8]) -> Vec<u8> {
    encode(|bytes| Publish::new(name, QoS::AtMostOnce, payload).write(bytes))
}

/// A CONNECT with no keep-alive.
pub(crate) fn connect_packet(client_id: &str) -> Connect {
    Connect { keep_alive: 0, ..Connect::new(client_id) }
}

impl Client {
    /// Asks for a WebSocket with these headers, or gives the status of the refusal.
    pub(crate) fn upgrade(server: &Server, headers: &[(&'static str, &str)]) -> Result<Self, u16> {
        let url = server.url().replace("http:", "ws:") + "mqtt";
        let mut request = url.into_client_request().unwrap();
        for &(name, value) in [("sec-websocket-protocol", "mqtt")].iter().chain(headers) {
            request.headers_mut().insert(name, value.parse().unwrap());
        }
        let stream = TcpStream::connect(server.address()).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        match tungstenite::client(request, stream) {
            Ok((socket, _)) => Ok(Self { socket, inbox: BytesMut::new() }),
            Err(HandshakeError::Failure(Error::Http(response))) => Err(response.status().as_u16()),
            Err(error) => panic!("{error}"),
        }
    }

    /// One that has sent nothing.
    pub(crate) fn open(server: &Server) -> Self {
        Self::upgrade(server, &[]).unwrap()
    }

    pub(crate) fn try_connect(
        server: &Server,
        connect: &Connect,
    ) -> Result<Self, ConnectReturnCode> {
        let mut client = Self::open(server);
        client.send(&encode(|bytes| connect.write(bytes)));
        let Some(Packet::ConnAck(answer)) = client.next() else { panic!("no CONNACK") };
        assert!(!answer.session_present);
        if answer.code == ConnectReturnCode::Success { Ok(client) } else { Err(answer.code) }
    }

    pub(crate) fn connect(server: &Server, client_id: &str) -> Self {
        Self::try_connect(server, &connect_packet(client_id)).unwrap()
    }

    pub(crate) fn host(server: &Server, pass: HostPass) -> Self {
        Self::connect(server, &pass.client_id())
    }

    /// One with no id, that has subscribed to `filter`.
    #[track_caller]
    pub(crate) fn guest(server: &Server, filter: &str) -> Self {
        let mut client = Self::connect(server, "");
        assert!(client.subscribe(filter), "{filter}");
        client
    }

    /// Sends one frame. A closed connection shows at the next read.
    pub(crate) fn send(&mut self, bytes: &[u8]) {
        let _ = self.socket.send(Message::binary(bytes.to_vec()));
    }

    pub(crate) fn publish(&mut self, name: &str, payload: &[u8]) {
        self.send(&publish_packet(name, payload));
    }

    /// Asks for QoS 1, and says of each filter whether it was granted, at QoS 0.
    pub(crate) fn subscribe_all(&mut self, filters: &[&str]) -> Vec<bool> {
        let filters =
            filters.iter().map(|&path| SubscribeFilter::new(path.into(), QoS::AtLeastOnce));
        let subscribe = Subscribe { pkid: 7, filters: filters.collect() };
        self.send(&encode(|bytes| subscribe.write(bytes)));
        let Some(Packet::SubAck(answer)) = self.next() else { panic!("no SUBACK") };
        assert_eq!(answer.pkid, 7);
        assert!(!answer.return_codes.contains(&SubscribeReasonCode::Success(QoS::AtLeastOnce)));
        answer.return_codes.iter().map(|&code| code != SubscribeReasonCode::Failure).collect()
    }

    pub(crate) fn subscribe(&mut self, filter: &str) -> bool {
        self.subscribe_all(&[filter]) == [true]
    }

    /// The next packet, or none once the connection has closed.
    pub(crate) fn next(&mut self) -> Option<Packet> {
        loop {
            match v4::read(&mut self.inbox, usize::MAX) {
                Err(mqttbytes::Error::InsufficientBytes(_)) => {}
                packet => return Some(packet.unwrap()),
            }
            match self.socket.read() {
                Ok(Message::Binary(bytes)) => self.inbox.extend_from_slice(&bytes),
                Ok(Message::Close(_)) => return None,
                Ok(_) => {}
                Err(Error::Io(error))
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
                {
                    panic!("the broker is silent")
                }
                Err(_) => return None,
            }
        }
    }

    #[track_caller]
    pub(crate) fn next_message(&mut self) -> Publish {
        match self.next() {
            Some(Packet::Publish(publish)) => publish,
            other => panic!("{other:?} is not a message"),
        }
    }

    #[track_caller]
    pub(crate) fn assert_hears(&mut self, name: &str, payload: &[u8]) {
        assert_eq!(self.next_message(), Publish::new(name, QoS::AtMostOnce, payload));
    }

    /// Also shows that the broker has dealt with all that the client sent before.
    #[track_caller]
    pub(crate) fn assert_connected(&mut self) {
        self.send(&PINGREQ);
        assert_eq!(self.next(), Some(Packet::PingResp));
    }

    #[track_caller]
    pub(crate) fn assert_closed(&mut self) {
        assert_eq!(self.next(), None);
    }
}
