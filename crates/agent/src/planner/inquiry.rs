//! The searches that are tried in turn, until one finds a way.

use glam::DVec3;

use super::chart::{Chart, Clearance};
use super::course::{Way, length_of};
use super::crowd::Spacing;
use super::obstacles::{Obstacles, Regard, Scene};
use super::rank::Rank;
use super::search::{End, Outcome, Quest, Search};
use super::smoothing;
use super::timing::{Pace, Timing};
use crate::{AgentId, Hazard};

/// The first lattice has this many steps to the target, or to where the agent gets in `NEAR_S`.
const STEPS: f64 = 64.0;
const NEAR_S: f64 = 10.0;
/// Each lattice's step against the first, with its clearance. The finer find gaps, and the coarser
/// the ends of long walls.
const LATTICES: [(f64, Clearance); 6] =
    [(1.0, 1.0), (0.25, 0.45), (8.0, 1.0), (0.0625, 0.2), (64.0, 1.0), (0.015625, 0.2)];
/// The nodes that a search may expand: if its failure would be final, and otherwise.
const MANY_NODES: usize = 16_000;
const FEW_NODES: usize = 2_500;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Attempt {
    /// Round the rules alone, on one of [`LATTICES`].
    Rules(usize),
    /// The same, through a gap that would make the way in hand much shorter.
    Shortcut,
    /// Round the peers too, if that costs little.
    Detour(Spacing),
    /// The same, counting on peers to move over.
    Squeeze,
    /// Round the peers at any cost.
    LongWait,
    /// To a place that is in nobody's way.
    Refuge,
}

/// What an inquiry is about. It is taken afresh for each search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Question<'a> {
    pub(super) scene: Scene<'a>,
    pub(super) rank: Rank,
    /// The least spacing that will do.
    pub(super) spacing: Spacing,
    pub(super) pace: Pace,
    /// For how long the target must stay free.
    pub(super) stay_s: f64,
    /// The way in hand, if any.
    pub(super) way: Option<&'a Way>,
    /// Whether the agent can stand at the target.
    pub(super) has_landing: bool,
    /// Whether it may ask peers to move over.
    pub(super) may_squeeze: bool,
}

impl Question<'_> {
    /// When the agent could go along some corners, keeping that spacing.
    pub(super) fn timing(self, corners: &[DVec3], spacing: Spacing) -> Timing {
        let obstacles = Obstacles::new(self.scene, Regard::for_way_in_hand(self.rank, spacing));
        Timing::of(self.scene.here, corners, &obstacles, self.pace, self.stay_s)
    }
}

#[derive(Debug)]
pub(super) enum Answer {
    Way(Way),
    /// A way that peers must make room for.
    Squeeze(Way),
    /// The way to the nearest place that can be reached.
    NoWay(Way),
    /// The way to a refuge from this peer.
    Refuge(Way, AgentId),
    /// Peers leave no better way than that in hand.
    Nothing,
}

#[derive(Debug)]
pub(super) struct Inquiry {
    cause: Hazard,
    /// The last is the one in progress.
    attempts: Vec<Attempt>,
    search: Option<Search>,
    /// What to answer if no more is found.
    best: Answer,
    /// How many nodes it has expanded.
    pub(super) work: usize,
}

impl Inquiry {
    pub(super) fn round_rules(cause: Hazard, question: Question<'_>) -> Self {
        let lattices = if question.has_landing { LATTICES.len() } else { 1 };
        Self::new(cause, (0..lattices).map(Attempt::Rules))
    }

    pub(super) fn round_peers(peer: AgentId, question: Question<'_>) -> Self {
        use Attempt::{Detour, LongWait, Refuge, Squeeze};
        let attempts = [Detour(Spacing::Wide), Detour(question.spacing), Squeeze, LongWait, Refuge];
        Self::new(Hazard::Peer(peer), attempts.into_iter())
    }

    fn new(cause: Hazard, attempts: impl DoubleEndedIterator<Item = Attempt>) -> Self {
        Self {
            cause,
            attempts: attempts.rev().collect(),
            search: None,
            best: Answer::Nothing,
            work: 0,
        }
    }

    pub(super) fn cause(&self) -> Hazard {
        self.cause
    }

    /// Searches while `work` lasts.
    pub(super) fn advance(
        &mut self,
        question: Question<'_>,
        chart: &mut Chart,
        work: &mut usize,
    ) -> Option<Answer> {
        while let Some(&attempt) = self.attempts.last() {
            let Some(mut search) =
                self.search.take().or_else(|| self.begin(attempt, question, chart))
            else {
                self.attempts.pop();
                continue;
            };
            let before = *work;
            let outcome = search.advance(chart, work);
            self.work += before - *work;
            let mut way = |visits| Way {
                corners: smoothing::corners(visits, &search, chart),
                cause: Some(self.cause),
                clearance: search.quest.clearance,
                step: search.quest.step,
                spacing: if attempt == Attempt::Detour(Spacing::Wide) {
                    Spacing::Wide
                } else {
                    question.spacing
                },
            };
            match outcome {
                Outcome::Unfinished => {
                    self.search = Some(search);
                    return None;
                }
                Outcome::Failed => {
                    if attempt == Attempt::Rules(0) {
                        self.best = Answer::NoWay(way(search.nearest_way()));
                    }
                    self.attempts.pop();
                }
                Outcome::Found(visits) => self.take(attempt, way(visits), question),
            }
        }
        Some(std::mem::replace(&mut self.best, Answer::Nothing))
    }

    fn take(&mut self, attempt: Attempt, way: Way, question: Question<'_>) {
        let Scene { here, target, .. } = question.scene;
        // Peers have moved on during the search, and their plans may have changed.
        let is_timed = matches!(attempt, Attempt::Detour(_) | Attempt::LongWait);
        if is_timed && !question.timing(&way.corners, way.spacing).gets_through {
            self.attempts.pop();
            return;
        }
        self.attempts.clear();
        if attempt == Attempt::Rules(0)
            && length_of(here, &way.corners) > 1.5 * here.distance(target)
        {
            self.attempts.push(Attempt::Shortcut);
        }
        self.best = match (attempt, pusher(question)) {
            (Attempt::Squeeze, _) => Answer::Squeeze(way),
            (Attempt::Refuge, Some((peer, _))) => Answer::Refuge(way, peer),
            (Attempt::Refuge, None) => Answer::Nothing,
            _ => Answer::Way(way),
        };
    }

    /// `None` if the attempt has no point.
    fn begin(&self, attempt: Attempt, question: Question<'_>, chart: &mut Chart) -> Option<Search> {
        let Question { scene, rank, pace, way, .. } = question;
        let Scene { here, target, .. } = scene;
        let first_step = here.distance(target).max(NEAR_S * pace.top) / STEPS;
        let round_rules = |(scale, clearance): (f64, Clearance)| Quest {
            origin: here,
            target,
            end: End::Target { stay_s: 0.0 },
            obstacles: Obstacles::default(),
            pace,
            clearance,
            step: first_step * scale,
            squeezes: false,
            max_cost: f64::INFINITY,
            max_nodes: MANY_NODES,
        };
        let regard =
            |spacing| Regard { rank, spacing, is_for_new_way: true, leaves_the_resting: false };
        let round_peers = |obstacles: Obstacles, fineness: f64| {
            let way = way?;
            Some(Quest {
                end: End::Target { stay_s: 1.25 * question.stay_s },
                pace: Pace { top: 0.9 * pace.top, ..pace },
                step: (obstacles.grain() / fineness).min(if way.step > 0.0 {
                    way.step
                } else {
                    f64::MAX
                }),
                max_cost: 1.25 * length_of(here, &way.corners)
                    + 8.0 * obstacles.grain()
                    + 4.0 * pace.top,
                max_nodes: FEW_NODES,
                obstacles,
                ..round_rules((
                    1.0,
                    if question.spacing == Spacing::Tight {
                        way.clearance.min(0.45)
                    } else {
                        way.clearance
                    },
                ))
            })
        };
        let least = || Obstacles::new(scene, regard(question.spacing));
        let quest = match attempt {
            Attempt::Rules(lattice) if question.has_landing => round_rules(LATTICES[lattice]),
            Attempt::Rules(lattice) => {
                Quest { max_nodes: FEW_NODES, ..round_rules(LATTICES[lattice]) }
            }
            Attempt::Shortcut => {
                let Answer::Way(found) = &self.best else { return None };
                let max_cost = 0.8 * length_of(here, &found.corners);
                Quest { max_cost, max_nodes: FEW_NODES, ..round_rules(LATTICES[1]) }
            }
            Attempt::Detour(spacing) => round_peers(Obstacles::new(scene, regard(spacing)), 2.0)?,
            Attempt::Squeeze if !question.may_squeeze => return None,
            Attempt::Squeeze => Quest { squeezes: true, ..round_peers(least(), 6.0)? },
            Attempt::LongWait => Quest {
                max_cost: f64::INFINITY,
                max_nodes: 2 * FEW_NODES,
                ..round_peers(least(), 2.0)?
            },
            Attempt::Refuge => {
                let (_, above) = pusher(question)?;
                let rank = above.map_or(rank, |above| above.lent_to(scene.id));
                let regard = Regard { rank, leaves_the_resting: true, ..regard(question.spacing) };
                let obstacles = Obstacles::new(scene, regard).with_bodies(scene, rank);
                Quest { end: End::Refuge, max_cost: f64::INFINITY, ..round_peers(obstacles, 3.0)? }
            }
        };
        Some(Search::new(quest, chart))
    }
}

/// The peer of the highest rank whose way the agent is in, and that rank if it has one.
fn pusher(question: Question<'_>) -> Option<(AgentId, Option<Rank>)> {
    let Question { scene, rank, spacing, .. } = question;
    let regard = Regard::for_way_in_hand(rank, spacing);
    let closures = Obstacles::new(scene, regard).closures(scene.here, None);
    let pushers =
        scene.neighbours.iter().filter(|peer| closures.iter().any(|closure| closure.by == peer.id));
    pushers.max_by_key(|peer| peer.rank).map(|peer| (peer.id, peer.rank))
}
