//! The host's keys, and changing the room's secret.

use reachbox_topics::HostPass;

use crate::keys::derive;
use crate::message::Keys;
use crate::{Bytes, Identity, Invitation, Key, Secret, Sender};

/// How many old secrets a guest may be behind, and still be told so.
const MAX_RETIRED: usize = 100;

#[derive(Debug)]
pub(super) struct Keyring {
    seed: Bytes<32>,
    pub(super) identity: Identity,
    pub(super) invitation: Invitation,
    pub(super) last_secret: Option<Secret>,
    /// What tells guests of the last change.
    pub(super) change: Option<Keys>,
    changes: u32,
}

impl Keyring {
    pub(super) fn new(seed: [u8; 32]) -> Self {
        let identity = Identity::new(&seed);
        let room = HostPass(derive(&seed, "pass")).room();
        let invitation = Invitation { room, secret: secret(&seed, 0), host: identity.key() };
        Self {
            seed: Bytes(seed),
            identity,
            invitation,
            last_secret: None,
            change: None,
            changes: 0,
        }
    }

    pub(super) fn pass(&self) -> HostPass {
        HostPass(derive(&self.seed.0, "pass"))
    }

    pub(super) fn sender(&self) -> Sender {
        Sender { key: self.invitation.host, stream: Bytes(derive(&self.seed.0, "stream")) }
    }

    /// Takes a new secret, which only these guests can learn without the new link.
    pub(super) fn change_secret(&mut self, guests: impl Iterator<Item = Key>) {
        self.changes += 1;
        let new = secret(&self.seed.0, self.changes);
        let old = std::mem::replace(&mut self.invitation.secret, new);
        let mut retired = self.change.take().map_or(Vec::new(), |change| change.retired);
        retired.insert(0, old.fingerprint());
        retired.truncate(MAX_RETIRED);
        let wrapped = guests.filter_map(|guest| self.identity.wrap(new, guest)).collect();
        self.last_secret = Some(old);
        self.change = Some(Keys { current: new.fingerprint(), retired, wrapped });
    }
}

fn secret(seed: &[u8; 32], number: u32) -> Secret {
    Secret(Bytes(derive(seed, &format!("secret {number}"))))
}
