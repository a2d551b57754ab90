//! The address to give to people, for a server that listens on all of them.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

/// The addresses that reach a socket bound to `bound`, with the likeliest first. Never empty.
pub(crate) fn reachable(bound: IpAddr) -> Vec<IpAddr> {
    if !bound.is_unspecified() {
        return vec![bound];
    }
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let running = interfaces.iter().filter(|interface| interface.is_oper_up());
    choose(bound, running.map(if_addrs::Interface::ip))
}

fn choose(bound: IpAddr, addresses: impl Iterator<Item = IpAddr>) -> Vec<IpAddr> {
    let mut usable: Vec<_> = addresses
        .filter(|address| address.is_ipv4() == bound.is_ipv4() && is_for_others(address))
        .collect();
    usable.sort_by_key(rank);
    if usable.is_empty() {
        usable.push(match bound {
            IpAddr::V4(_) => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(_) => Ipv6Addr::LOCALHOST.into(),
        });
    }
    usable
}

fn is_for_others(address: &IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => !address.is_loopback() && !address.is_link_local(),
        IpAddr::V6(address) => !address.is_loopback() && !address.is_unicast_link_local(),
    }
}

/// Homes and schools mostly use the first two private ranges, and containers' bridges the third.
fn rank(address: &IpAddr) -> u8 {
    let IpAddr::V4(address) = address else { return 0 };
    match address.octets() {
        [192, 168, ..] => 0,
        [10, ..] => 1,
        [172, 16..=31, ..] => 3,
        _ => 2,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(bound: &str, addresses: &[&str]) -> Vec<String> {
        let addresses = addresses.iter().map(|text| text.parse().unwrap());
        choose(bound.parse().unwrap(), addresses).iter().map(IpAddr::to_string).collect()
    }

    #[test]
    fn the_local_network_comes_first() {
        let all = ["127.0.0.1", "172.17.0.1", "169.254.0.7", "fe80::1", "fd00::2", "192.168.1.5"];
        assert_eq!(chosen("0.0.0.0", &all), ["192.168.1.5", "172.17.0.1"]);
        assert_eq!(chosen("::", &all), ["fd00::2"]);
    }

    #[test]
    fn without_a_network_there_is_loopback() {
        assert_eq!(chosen("0.0.0.0", &["127.0.0.1"]), ["127.0.0.1"]);
        assert_eq!(chosen("::", &[]), ["::1"]);
    }
}
