//! Finds the pairs that may be close in a frame, without looking at every pair.

use kurbo::Rect;
use reachbox_agent::{AgentId, X, Y};

use super::track::Tracks;
use crate::motion::Stretch;

/// Far more than rounding can move a position.
const SLACK: f64 = 1e-3;

/// Each pair, the lesser id first, that may come within `reach`, with a lower bound on its distance.
pub(super) fn close_pairs(tracks: &Tracks, reach: f64) -> Vec<([AgentId; 2], f64)> {
    let extent = |Stretch { start, end, bend, accuracy }| {
        let stray = bend.abs() + f64::from(accuracy.error) + SLACK;
        (start.min(end) - stray, start.max(end) + stray)
    };
    let mut boxes: Vec<_> = (tracks.iter())
        .filter_map(|(&id, track)| {
            let (x0, x1) = extent(track.motion(Some(X))?);
            let (y0, y1) = extent(track.motion(Some(Y))?);
            Some((id, Rect { x0, y0, x1, y1 }))
        })
        .collect();
    boxes.sort_unstable_by(|(_, a), (_, b)| a.x0.total_cmp(&b.x0));

    let mut pairs = Vec::new();
    for (index, &(a, west)) in boxes.iter().enumerate() {
        for &(b, east) in
            boxes[index + 1..].iter().take_while(|(_, east)| east.x0 - west.x1 <= reach)
        {
            let across = east.x0 - west.x1;
            let up = (east.y0 - west.y1).max(west.y0 - east.y1);
            if up <= reach {
                pairs.push(([a.min(b), a.max(b)], across.max(up)));
            }
        }
    }
    pairs
}
