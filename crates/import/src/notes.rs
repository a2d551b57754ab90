//! The notes and caveats that concern a mission as a whole.

use std::collections::BTreeMap;

use crate::draft::Draft;
use crate::frame::Frame;
use crate::names::plain;
use crate::regions::Regions;
use crate::settings::{Settings, least_gap};
use crate::track::Track;
use crate::{File, Options};

/// A caveat that more files than this share counts the rest.
const MAX_NAMED_FILES: usize = 3;
pub(crate) const CUT_SHORT: &str = "A run lasts at most a day, which may end it early.";

pub(crate) fn warnings(
    tracks: &[Track],
    settings: &Settings,
    regions: &Regions,
    frame: &Frame,
    is_cut_short: bool,
) -> Vec<&'static str> {
    let points = tracks.iter().flat_map(|track| &track.points);
    let reach = points.map(|point| point.at.to_vec2().length()).fold(0.0, f64::max);
    let warnings = [
        (
            frame.least_scale(reach) < 0.999,
            "This far from the origin, lengths may be short by 0.1% to 1.3%.",
        ),
        (is_cut_short, CUT_SHORT),
        (
            least_gap(tracks) <= settings.safe_distance,
            "Some agents start within the safe distance.",
        ),
        (regions.fences > 0 && tracks.len() > 1, "Every fence applies to every agent."),
        (regions.inclusion_fences > 1, "Agents must stay inside all inclusion fences at once."),
    ];
    warnings.into_iter().filter(|warning| warning.0).map(|warning| warning.1).collect()
}

/// What had to be guessed for some agents, in order to fly them among the others.
pub(crate) fn fleet_caveats(
    tracks: &[Track],
    settings: &Settings,
    options: &Options,
) -> Vec<String> {
    let names = |is_named: fn(&Track) -> bool| {
        listed(
            tracks.iter().filter(|track| is_named(track)).map(|track| format!("`{}`", track.name)),
        )
    };
    let mut caveats = Vec::new();
    if tracks.iter().any(|track| track.has_heights) {
        let flat = names(|track| !track.has_heights);
        caveats
            .extend(flat.map(|names| format!("For want of heights, z = 0 is taken for {names}.")));
    }
    let is_guessed = !options.flat && !settings.is_fixed && tracks.len() > 1;
    if is_guessed && tracks.iter().any(|track| track.is_detailed) {
        let speed = settings.usual.max_speed;
        let free = names(Track::has_free_leg);
        caveats.extend(
            free.map(|names| format!("For want of a speed, {speed} m/s is taken for {names}.")),
        );
    }
    caveats
}

/// Each caveat once, after the files that have it.
pub(crate) fn file_caveats(drafts: &[(&File, Draft)]) -> Vec<String> {
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for (index, (_, draft)) in drafts.iter().enumerate() {
        draft.caveats().for_each(|caveat| files.entry(caveat).or_default().push(index));
    }
    let mut caveats = Vec::from_iter(files);
    caveats.sort_by_key(|(_, files)| files[0]);
    let sentence = |(caveat, files): (&str, Vec<usize>)| {
        let files = listed(files.into_iter().map(|index| label(drafts[index].0)))?;
        Some(format!("{files}: {}.", plain(caveat, 1000)))
    };
    caveats.into_iter().filter_map(sentence).collect()
}

/// The first few names, and a count of the rest.
fn listed(mut names: impl Iterator<Item = String>) -> Option<String> {
    let first = Vec::from_iter(names.by_ref().take(MAX_NAMED_FILES)).join(", ");
    match names.count() {
        0 => Some(first).filter(|first| !first.is_empty()),
        more => Some(format!("{first} and {more} more")),
    }
}

pub(crate) fn label(file: &File) -> String {
    plain(file.base_name(), 80)
}
