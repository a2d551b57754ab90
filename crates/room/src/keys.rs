//! A party's signing key, a room's secret, and what derives from them.

use chacha20poly1305::aead::Aead;
use chacha20poly1305::{ChaCha20Poly1305, KeyInit};
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};
use hkdf::Hkdf;
use sha2::Sha256;

use crate::Bytes;

/// An Ed25519 public key.
pub type Key = Bytes<32>;
/// A secret with its tag, as only one guest can read it.
pub(crate) type WrappedSecret = Bytes<32>;

/// What a room's payloads are encrypted under. Everyone who has the link has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Secret(pub Bytes<16>);

/// What a party signs with.
#[derive(Clone, Debug)]
pub struct Identity(SigningKey);

/// HKDF-SHA256 with no salt. Each purpose gives bytes that tell nothing of any other's.
pub(crate) fn derive<const N: usize>(from: &[u8], purpose: &str) -> [u8; N] {
    let mut bytes = [0; N];
    let info = [b"reachbox ", purpose.as_bytes()];
    Hkdf::<Sha256>::new(None, from).expand_multi_info(&info, &mut bytes).expect("N is small");
    bytes
}

impl Secret {
    pub(crate) fn cipher(&self) -> ChaCha20Poly1305 {
        ChaCha20Poly1305::new(&derive::<32>(&self.0.0, "payload").into())
    }

    /// Names it, and tells nothing of it.
    pub(crate) fn fingerprint(&self) -> Bytes<8> {
        Bytes(derive(&self.0.0, "fingerprint"))
    }
}

impl Identity {
    /// `seed` is random, and secret.
    pub fn new(seed: &[u8; 32]) -> Self {
        Self(SigningKey::from_bytes(&derive(seed, "identity")))
    }

    /// What others check its signatures with.
    pub fn key(&self) -> Key {
        Bytes(self.0.verifying_key().to_bytes())
    }

    pub(crate) fn sign(&self, message: &[u8]) -> [u8; 64] {
        self.0.sign(message).to_bytes()
    }

    /// Encrypts a new secret for one guest.
    pub(crate) fn wrap(&self, secret: Secret, guest: Key) -> Option<WrappedSecret> {
        let cipher = self.cipher_with(guest, secret.fingerprint())?;
        cipher.encrypt(&Default::default(), &secret.0.0[..]).ok()?.try_into().ok().map(Bytes)
    }

    /// The secret with this fingerprint, if the host wrapped one of these for this guest.
    pub(crate) fn unwrap(
        &self,
        wrapped: &[WrappedSecret],
        fingerprint: Bytes<8>,
        host: Key,
    ) -> Option<Secret> {
        let cipher = self.cipher_with(host, fingerprint)?;
        let mut opened =
            wrapped.iter().flat_map(|one| cipher.decrypt(&Default::default(), &one.0[..]));
        Some(Secret(Bytes(opened.next()?.try_into().ok()?)))
    }

    /// By X25519 on the two signing keys. Each cipher encrypts one secret, so its nonce can be zero.
    fn cipher_with(&self, other: Key, fingerprint: Bytes<8>) -> Option<ChaCha20Poly1305> {
        let other = VerifyingKey::from_bytes(&other.0).ok().filter(|key| !key.is_weak())?;
        let shared = other.to_montgomery().mul_clamped(self.0.to_scalar_bytes());
        let key = derive::<32>(shared.as_bytes(), &format!("wrap {fingerprint}"));
        Some(ChaCha20Poly1305::new(&key.into()))
    }
}

pub(crate) fn is_signed_by(key: Key, message: &[u8], signature: &[u8; 64]) -> bool {
    let signature = Signature::from_bytes(signature);
    VerifyingKey::from_bytes(&key.0).is_ok_and(|key| key.verify_strict(message, &signature).is_ok())
}
