//! What an archive holds: a DJI mission, a Skybrush show, or files to import together, as in a KMZ
//! or a zip with a table for each drone.

use std::rc::Rc;

use super::archive::{Archive, is_archive};
use super::{Body, check_points, count_points, detect, is_blank, movingai, skyc, starl, wpml, xml};
use crate::draft::{Draft, Height, Shape, Spot};
use crate::error::{Fault, Place};
use crate::names::quoted;
use crate::{File, Options, text};

/// Entries that show an archive to be a workbook of Excel, OpenDocument or Numbers.
const WORKBOOKS: [&str; 4] =
    ["xl/workbook.xml", "xl/workbook.bin", "content.xml", "Index/Document.iwa"];
/// These are not unpacked, so their size does not matter.
const MEDIA: [&str; 17] = [
    "png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "svg", "webp", "ico", "dae", "mp3", "wav",
    "mp4", "mov", "pdf", "blend",
];
/// An entry that is named so is meant to be flown, so it is an error if it cannot be read.
const MISSIONS: [&str; 13] = [
    "csv",
    "tsv",
    "kml",
    "wpml",
    "gpx",
    "geojson",
    "plan",
    "mission",
    "waypoints",
    "wpt",
    "map",
    "scen",
    "xlsx",
];

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Draft, Fault> {
    let mut archive = Archive::open(bytes)?;
    if WORKBOOKS.iter().any(|path| archive.has(path)) {
        return Err(Place::File.fault("this is a workbook; save it as CSV"));
    }
    let mut paths: Vec<String> = archive.paths().map(str::to_owned).collect();
    paths.sort_by_cached_key(|path| counting_order(path));
    let named = |name| {
        let mut found = paths.iter().filter(|path| {
            path.rsplit('/').next().is_some_and(|last| last.eq_ignore_ascii_case(name))
        });
        match (found.next(), found.next()) {
            (_, Some(_)) => Err(Place::File.fault(format!(
                "the archive has `{name}` twice; give each mission its own archive"
            ))),
            (only, None) => Ok(only),
        }
    };
    let mut draft = if let Some(path) = named("waylines.wpml")? {
        read_dji(&mut archive, path, named("template.kml")?)?
    } else if let Some(path) = named("show.json")? {
        skyc::read(&mut archive, path)?
    } else {
        return read_entries(&mut archive, paths, options);
    };
    let is_other_mission = |path: &&String| {
        let lowered = path.to_ascii_lowercase();
        MISSIONS.contains(&extension(path).as_str())
            && !lowered.ends_with("waylines.wpml")
            && !lowered.ends_with("template.kml")
    };
    if let Some(path) = paths.iter().find(is_other_mission) {
        draft
            .caveat(format!("other files in the archive, such as {}, are not flown", quoted(path)));
    }
    Ok(draft)
}

fn read_dji(
    archive: &mut Archive<'_>,
    path: &str,
    template: Option<&String>,
) -> Result<Draft, Fault> {
    let mut load = |path: &str| {
        let text = archive.text(path)?;
        xml::parse(Body { text: &text, line: 1 }).map_err(|fault| fault.within(path))
    };
    let waylines = load(path)?;
    // The aircraft does not read the template, so a faulty one costs only the take-off point.
    let template = template.and_then(|path| load(path).ok());
    let mut draft = wpml::read(&waylines, template.as_ref()).map_err(|fault| fault.within(path))?;
    place_within(&mut draft, path);
    Ok(draft)
}

fn read_entries(
    archive: &mut Archive<'_>,
    paths: Vec<String>,
    options: &Options,
) -> Result<Draft, Fault> {
    let files: Vec<File> = paths.into_iter().map(|name| File { name, bytes: Vec::new() }).collect();
    let mut whole = Draft::default();
    let mut drafts = Vec::new();
    let mut unknown = Vec::new();
    let mut points = 0;
    for file in &files {
        if MEDIA.contains(&extension(&file.name).as_str()) {
            whole.leave_out("pictures and other media");
            continue;
        }
        let bytes = archive.bytes(&file.name)?;
        match read_entry(&file.name, &bytes, options).map_err(|fault| fault.within(&file.name))? {
            None => unknown.push(&file.name),
            Some(draft) => {
                points += count_points(&draft);
                check_points(points)?;
                drafts.push((file, draft));
            }
        }
    }
    if let Some((file, _)) =
        drafts.iter().find(|(file, draft)| is_blank(draft) && extension(&file.name) != "kml")
    {
        return Err(Place::File
            .within(file.name.as_str())
            .fault("this has no waypoint with a position"));
    } else if let Some(first) = unknown.first() {
        whole.caveat(format!(
            "files of no known format are not flown: {} of them, from {} on",
            unknown.len(),
            quoted(first)
        ));
    }
    let pair = movingai::assign_maps(&mut drafts, options)
        .and_then(|()| starl::assign_robots(&mut drafts));
    pair.map_err(|error| Place::File.fault(error.to_string()))?;

    merge(drafts, &mut whole)?;
    Ok(whole)
}

/// Makes one draft of the entries', and keeps what rests on their being separate files.
fn merge(drafts: Vec<(&File, Draft)>, whole: &mut Draft) -> Result<(), Fault> {
    let fenced_in = Vec::from_iter(
        drafts.iter().filter(|(_, draft)| draft.fences.iter().any(|fence| fence.keeps_in)),
    );
    let mut groups = fenced_in
        .iter()
        .flat_map(|(_, draft)| &draft.fences)
        .filter(|fence| fence.keeps_in)
        .map(|fence| fence.group);
    let first_group = groups.next();
    if fenced_in.len() > 1 && groups.any(|group| Some(group) != first_group) {
        return Err(Place::File.fault(
            "its files have groups of inclusion fences; unpack them, and import them together",
        ));
    }
    // The only route in an archive is named after the archive, and not `doc`.
    let is_alone = drafts.iter().filter(|(_, draft)| !draft.routes.is_empty()).count() == 1;
    for (file, mut draft) in drafts {
        for route in draft.routes.iter_mut().filter(|_| !is_alone) {
            if route.name.trim().is_empty() {
                route.name = file.stem().to_owned();
            }
            let is_from_home = |spot: &Spot| {
                matches!(spot.height, Some(Height::AboveHome(_) | Height::AboveGround(_)))
            };
            if route.home_altitude.is_none() && route.spots.iter().any(is_from_home) {
                whole.caveat(
                    "where a file does not tell how high home is, it is taken to be at z = 0",
                );
            }
        }
        let home_altitude = draft.routes.first().and_then(|route| route.home_altitude);
        for limit in
            draft.fences.iter_mut().flat_map(|fence| [&mut fence.floor, &mut fence.ceiling])
        {
            if let (Some(Height::AboveHome(metres)), Some(home)) = (*limit, home_altitude) {
                *limit = Some(Height::AboveSea(home + metres));
            }
        }
        place_within(&mut draft, &file.name);
        whole.absorb(draft);
    }
    Ok(())
}

/// Nothing for what is no mission and is not named as one, such as a licence.
fn read_entry(path: &str, bytes: &[u8], options: &Options) -> Result<Option<Draft>, Fault> {
    if is_archive(bytes) {
        return Err(Place::File.fault("this is an archive or a workbook within an archive; unpack it, and save a workbook as CSV"));
    }
    let unreadable =
        |fault| if MISSIONS.contains(&extension(path).as_str()) { Err(fault) } else { Ok(None) };
    let text = match text::decode(bytes) {
        Ok(text) => text,
        Err(fault) => return unreadable(fault),
    };
    match detect(&text) {
        Ok((reader, body)) => reader(body, options).map(Some),
        Err(fault) => unreadable(fault),
    }
}

/// Makes each place in a draft name its entry, for the faults that are found later.
fn place_within(draft: &mut Draft, path: &str) {
    let path: Rc<str> = path.into();
    let mut spots = Vec::from_iter(draft.routes.iter_mut().flat_map(|route| &mut route.spots));
    let mut places = Vec::new();
    for fence in &mut draft.fences {
        places.push(&mut fence.place);
        match &mut fence.shape {
            Shape::Polygon(corners) => spots.extend(corners),
            Shape::Circle { centre, .. } => spots.push(centre),
            _ => {}
        }
    }
    for area in &mut draft.areas {
        places.push(&mut area.place);
        spots.extend(area.outline.iter_mut().chain(area.holes.iter_mut().flatten()));
    }
    for place in places.into_iter().chain(spots.into_iter().map(|spot| &mut spot.place)) {
        *place = place.within(path.clone());
    }
}

/// In lower case.
fn extension(path: &str) -> String {
    path.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase()
}

/// A key that puts `Drone 2` before `Drone 10`: words, each with the number after it.
fn counting_order(path: &str) -> Vec<(String, u64)> {
    let mut key = Vec::new();
    let mut rest = path;
    while !rest.is_empty() {
        let (word, after) =
            rest.split_at(rest.find(|letter: char| letter.is_ascii_digit()).unwrap_or(rest.len()));
        let (digits, after) = after
            .split_at(after.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(after.len()));
        key.push((word.to_lowercase(), digits.parse().unwrap_or(0)));
        rest = after;
    }
    key
}
