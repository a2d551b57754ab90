//! Splitting a numbered list of runs over machines, and putting the parts together again.
//!
//! A part is one line of text, so parts may be joined in any order, or share a log with other lines.
//!
//! ```
//! use reachbox_shards::{Merger, Shard};
//!
//! let mut merger = Merger::<String, usize>::new("squares");
//! for shard in ["2/2", "1/2"].map(|text| text.parse::<Shard>().unwrap()) {
//!     let squares = Vec::from_iter(shard.runs(5).map(|run| run * run));
//!     merger.take(&shard.part("squares", &"of 0 to 4", &squares))?;
//! }
//! assert_eq!(merger.finish()?, ("of 0 to 4".to_owned(), vec![0, 1, 4, 9, 16]));
//! # Ok::<(), reachbox_shards::Error>(())
//! ```

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use data_encoding::BASE64;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

const MARK: &str = "reachbox-part";
const MAX_SHARDS: usize = 100_000;
const CHECKSUM_BYTES: usize = 8;
/// How many missing shards an error names.
const MAX_NAMED: usize = 20;

/// One share of a job, such as `3/16`. The runs are dealt out in turn, so shares cost alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 1.
    number: usize,
    count: usize,
}

/// Why a shard or its part cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// It is not written as one.
    #[error("a shard is like 3/16: its number, from 1, and how many there are, up to {MAX_SHARDS}")]
    Shard,
    /// Its bytes are not those that were written.
    #[error("a part is cut short or damaged")]
    Damaged,
    /// It is of another kind, or another job, than those before it.
    #[error("part {0} is of another job, or from another release")]
    Foreign(Shard),
    /// It came twice, and not alike.
    #[error("there are two parts {0}, which differ")]
    Twice(Shard),
    /// These did not come.
    #[error("parts are missing: {0}")]
    Missing(String),
    /// None came.
    #[error("there is no part here: make them with --shard")]
    Empty,
}

/// Collects the parts of a job `J`, whose runs each give an `R`.
pub struct Merger<J, R> {
    kind: &'static str,
    /// With the number of its shards.
    job: Option<(J, usize)>,
    parts: BTreeMap<usize, Vec<R>>,
}

impl Shard {
    /// Its runs, of a job that has this many.
    pub fn runs(self, total: usize) -> impl Iterator<Item = usize> {
        (self.number - 1..total).step_by(self.count)
    }

    /// The line that holds the results of those runs. `kind` is one word, which names their format.
    pub fn part(self, kind: &str, job: &impl Serialize, results: &[impl Serialize]) -> String {
        let body = postcard::to_allocvec(&(job, results)).expect("a Vec takes any bytes");
        let sealed = [&self.checksum(&body)[..], &body].concat();
        format!("{MARK} {kind} {self} {}", BASE64.encode(&sealed))
    }

    fn checksum(self, body: &[u8]) -> [u8; CHECKSUM_BYTES] {
        let hash = Sha256::new().chain_update(self.to_string()).chain_update(body).finalize();
        std::array::from_fn(|index| hash[index])
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (number, count) = text.split_once('/').ok_or(Error::Shard)?;
        match (number.parse(), count.parse()) {
            (Ok(number @ 1..), Ok(count @ ..=MAX_SHARDS)) if number <= count => {
                Ok(Self { number, count })
            }
            _ => Err(Error::Shard),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.number, self.count)
    }
}

impl<J: DeserializeOwned + PartialEq, R: DeserializeOwned + PartialEq> Merger<J, R> {
    /// One that has no part yet.
    pub fn new(kind: &'static str) -> Self {
        Self { kind, job: None, parts: BTreeMap::new() }
    }

    /// Takes any text, and passes over the lines that hold no part. One may come again, as when its
    /// shard was run twice.
    pub fn take(&mut self, text: &str) -> Result<(), Error> {
        let parts = text.lines().filter_map(|line| line.split_once(MARK)?.1.strip_prefix(' '));
        parts.into_iter().try_for_each(|part| self.take_part(part))
    }

    /// The job, and the result of each of its runs in order.
    pub fn finish(self) -> Result<(J, Vec<R>), Error> {
        let (job, count) = self.job.ok_or(Error::Empty)?;
        let missing = (1..=count).filter(|number| !self.parts.contains_key(number));
        let mut names = Vec::from_iter(missing.map(|number| Shard { number, count }.to_string()));
        if names.len() > MAX_NAMED {
            let more = format!("and {} more", names.len() - MAX_NAMED);
            names.splice(MAX_NAMED.., [more]);
        }
        if !names.is_empty() {
            return Err(Error::Missing(names.join(", ")));
        }
        let mut parts = Vec::from_iter(self.parts.into_values().map(Vec::into_iter));
        Ok((job, (0..).map_while(|run| parts[run % count].next()).collect()))
    }

    fn take_part(&mut self, part: &str) -> Result<(), Error> {
        let [kind, shard, sealed] = Vec::from_iter(part.split_whitespace())[..] else {
            return Err(Error::Damaged);
        };
        let shard: Shard = shard.parse().map_err(|_| Error::Damaged)?;
        let sealed = BASE64.decode(sealed.as_bytes()).map_err(|_| Error::Damaged)?;
        let (_, body) = (sealed.split_first_chunk())
            .filter(|&(&checksum, body)| checksum == shard.checksum(body))
            .ok_or(Error::Damaged)?;
        let read = postcard::from_bytes(body).ok().filter(|_| kind == self.kind);
        let (job, results): (J, Vec<R>) = read.ok_or(Error::Foreign(shard))?;
        let job = (job, shard.count);
        if self.job.as_ref().is_some_and(|known| *known != job) {
            return Err(Error::Foreign(shard));
        }
        if self.parts.get(&shard.number).is_some_and(|known| *known != results) {
            return Err(Error::Twice(shard));
        }
        self.job = Some(job);
        self.parts.insert(shard.number, results);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shard(text: &str) -> Shard {
        text.parse().unwrap()
    }

    fn part(text: &str, job: u8) -> String {
        shard(text).part("test", &job, &Vec::from_iter(shard(text).runs(7)))
    }

    fn merged(lines: &[String]) -> Result<Vec<usize>, Error> {
        let mut merger = Merger::<u8, usize>::new("test");
        merger.take(&lines.join("\r\n"))?;
        Ok(merger.finish()?.1)
    }

    #[test]
    fn any_number_of_parts_in_any_order_and_any_log_give_the_runs_in_order() {
        for count in [1, 3, 7, 12] {
            let tagged =
                |number| format!("node{number}\t{}", part(&format!("{number}/{count}"), 0));
            let mut lines = Vec::from_iter((1..=count).rev().chain([1]).map(tagged));
            lines.insert(1, "warning: something else".to_owned());
            assert_eq!(merged(&lines), Ok(Vec::from_iter(0..7)));
        }
    }

    #[test]
    fn parts_that_are_not_one_whole_job_are_refused() {
        let first = || part("1/2", 0);
        assert_eq!(merged(&[]), Err(Error::Empty));
        assert_eq!(merged(&[part("2/3", 0)]), Err(Error::Missing("1/3, 3/3".into())));
        assert_eq!(merged(&[first(), part("2/2", 1)]), Err(Error::Foreign(shard("2/2"))));
        assert_eq!(merged(&[first(), part("2/3", 0)]), Err(Error::Foreign(shard("2/3"))));
        assert_eq!(merged(&[first().replace("test", "next")]), Err(Error::Foreign(shard("1/2"))));
        let other = shard("1/2").part("test", &0u8, &[9usize]);
        assert_eq!(merged(&[first(), other]), Err(Error::Twice(shard("1/2"))));
        assert_eq!(merged(&[first().replace("1/2", "2/2")]), Err(Error::Damaged));
        for end in MARK.len() + 1..first().len() {
            assert_eq!(merged(&[first()[..end].to_owned()]), Err(Error::Damaged));
        }
    }

    #[test]
    fn a_shard_counts_from_one() {
        for text in ["0/4", "5/4", "1/0", "3", "-1/4", "1/4/2", "1/100001"] {
            assert_eq!(text.parse::<Shard>(), Err(Error::Shard), "{text}");
        }
    }
}
