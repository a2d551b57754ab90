//! The manual says what is so: its commands print what it shows, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs = fs::read_dir(format!("{ROOT}/docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.chain([Path::new(ROOT).join("README.md")]);
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Runs a line that may end in `> FILE` or a comment. What it writes goes in `folder`.
fn run(line: &str, folder: &Path) -> String {
    let line = line.split('#').next().unwrap();
    let (line, target) = line.split_once('>').unwrap_or((line, ""));
    let args = line
        .split_whitespace()
        .skip(1)
        .map(|arg| arg.replace("examples/", &format!("{ROOT}/examples/")));
    let output = Command::new(env!("CARGO_BIN_EXE_reachbox"))
        .args(args)
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{line}: {output:?}");
    if !target.is_empty() {
        fs::write(folder.join(target.trim()), &output.stdout).unwrap();
    }
    String::from_utf8(output.stdout).unwrap()
}

/// `…` stands for any text.
fn matches(shown: &str, printed: &str) -> bool {
    let Some((head, tail)) = shown.split_once('…') else { return shown.trim() == printed.trim() };
    printed
        .strip_prefix(head)
        .is_some_and(|rest| rest.char_indices().any(|(at, _)| matches(tail, &rest[at..])))
}

#[test]
fn every_command_prints_what_is_shown() {
    let (folder, mut commands) = (tempfile::tempdir().unwrap(), 0);
    for (_, text) in pages() {
        let blocks = text.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
        // `serve` never ends, and has tests of its own.
        for session in
            blocks.flat_map(|block| block.split("$ ").skip(1)).filter(|s| !s.contains(" serve"))
        {
            let (line, shown) = session.split_once('\n').unwrap();
            let printed = run(line, folder.path());
            assert!(shown.is_empty() || matches(shown, &printed), "{line} prints:\n{printed}");
            commands += 1;
        }
    }
    assert!(commands >= 8);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "")
    };
    for (page, text) in pages() {
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = String::from_utf8_lossy(&fs::read(target).expect(link)).into_owned();
            let mut headings = target.lines().filter(|line| line.starts_with('#')).map(anchor);
            assert!(heading.is_empty() || headings.any(|found| found == heading), "{link}");
        }
    }
}

#[test]
fn the_man_page_and_the_completions_have_every_command_and_flag() {
    let folder = tempfile::tempdir().unwrap();
    let printed = |line: &str| run(&format!("reachbox {line}"), folder.path());
    let help = printed("--help");
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&it| it != "help");
    let texts = ["man", "completions bash", "completions zsh"]
        .map(|line| printed(line).replace("\\-", "-"));
    for command in commands {
        assert!(texts[0].contains(&format!("REACHBOX {}", command.to_uppercase())));
        let help = printed(&format!("{command} --help"));
        for flag in help.split_whitespace().filter(|word| word.starts_with("--")) {
            let flag = flag.trim_end_matches(|letter: char| !letter.is_alphanumeric());
            assert!(texts.iter().all(|text| text.contains(flag)), "{command} {flag}");
        }
    }
}
