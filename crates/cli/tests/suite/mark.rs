//! `reachbox mark`, on what a class really hands in.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use reachbox_scenario::{BuiltIn, MAX_FILE_BYTES, link};

fn detour(from: &str, to: &str) -> String {
    let text = BuiltIn::find("detour").unwrap().text();
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

fn solution() -> String {
    detour("[0, 10]", "[0, -70]")
}

fn link_to(text: &str) -> String {
    format!("https://example.org/box/?t=3#{}", link::pack(text).unwrap())
}

fn write(folder: &Path, name: &str, bytes: impl AsRef<[u8]>) {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

fn mark(folder: &Path, args: &[&str], cores: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_reachbox"));
    command.arg("mark").args(args).current_dir(folder).env("RAYON_NUM_THREADS", cores);
    command.output().unwrap()
}

/// The rows under the header.
fn rows(output: Output) -> Vec<String> {
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let table = String::from_utf8(output.stdout).unwrap().replace('\\', "/");
    let rows = table.strip_prefix("file,passed,reason,goals_met,goals,line\n").unwrap();
    rows.lines().map(str::to_owned).collect()
}

#[test]
fn every_file_of_a_class_gets_a_row_in_order_on_any_number_of_cores() {
    let link = link_to(&solution());
    let utf16 = Vec::from_iter(solution().encode_utf16().flat_map(u16::to_le_bytes));
    let rule = "[[unsafe]]\nname = \"stadium\"\nwhen = [\"hypot(x, y) <= 50\"]";
    let wrapped = link.replace('#', "%23").replace('=', "%3D");
    let class: [(&str, Vec<u8>, &str); 17] = [
        ("a/answer.toml", solution().into(), "true,,3,3,"),
        ("b/deep/notes.txt", utf16, "true"),
        ("c.html", format!("<p><a href=\"{link}\">{link}</a></p>").into(), "true,,3,3,1"),
        ("d.url", format!("[InternetShortcut]\r\nURL={link}\r\n").into(), "true,,3,3,2"),
        ("e.webloc", [b"bplist00\xd1\x01\0", link.as_bytes(), b"\x08\0"].concat(), "true"),
        ("f.eml", format!("https://filter.example.org/?url={wrapped}&data=1").into(), "true"),
        ("g.toml", format!("# From {link}\n{}", detour("", "")).into(), "breaks the rule"),
        ("h.toml", detour("[[0, 10], [140, 0]]", "[]").into(), "moving the destination of a"),
        ("i.toml", detour(rule, "").into(), "deleting the rule “stadium”"),
        ("j.toml", detour("arrive_by_s = 30", "arrive_by_s = 35").into(), "editing its goals"),
        ("k.toml", detour("name = \"a\"", "name = \"z\"").into(), "deleting the drone “a”"),
        ("l.toml", detour("[0, 10]", "[0, 10").into(), "not valid: line"),
        ("m.txt", link[..link.len() - 9].into(), "damaged or cut short"),
        ("n.png", b"\x89PNG\0\0\xff".into(), "no scenario and no link"),
        ("o.docx", b"PK\x03\x04".into(), "zip archive"),
        ("p.toml", vec![b' '; MAX_FILE_BYTES + 1], "larger than"),
        ("q.toml", Vec::new(), "it is empty"),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes, _) in class.iter().rev() {
        write(folder.path(), &format!("class/{name}"), bytes);
    }
    for litter in ["class/.DS_Store", "class/__MACOSX/a/answer.toml", "class/a/Thumbs.db"] {
        write(folder.path(), litter, "litter");
    }
    let table = rows(mark(folder.path(), &["detour", "class"], "1"));
    assert_eq!(rows(mark(folder.path(), &["detour", "class"], "3")), table);
    assert_eq!(table.len(), class.len(), "{table:#?}");
    for (row, (name, _, said)) in table.iter().zip(class) {
        let start = format!("\"class/{name}\",{},", said.starts_with("true"));
        assert!(row.starts_with(&start) && row.contains(said), "{row}");
    }
}

#[test]
fn links_serve_as_challenge_and_answers_and_each_in_a_file_has_a_row() {
    let folder = tempfile::tempdir().unwrap();
    let right = link_to(&solution());
    let untouched = "https://example.org/?scenario=detour";
    write(folder.path(), "all.csv", format!("who,link\nAda,{right}\nBen,{untouched}\nCy,{right}"));
    for challenge in [&link_to(&detour("", "")), untouched] {
        let table = rows(mark(folder.path(), &[challenge, &right, "all.csv"], "2"));
        assert_eq!(table.len(), 4);
        assert_eq!(table[0], format!("\"{right}\",true,,3,3,"));
        assert_eq!(table[1], "\"all.csv\",true,,3,3,2");
        assert!(table[2].starts_with("\"all.csv\",false") && table[2].ends_with(",2,3,3"));
        assert_eq!(table[3], "\"all.csv\",true,,3,3,4");
    }
}

#[test]
fn names_stay_text_and_what_is_missing_fails() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "=1+1, x", solution());
    fs::create_dir(folder.path().join("nothing")).unwrap();
    let table = rows(mark(folder.path(), &["detour", "=1+1, x", "nothing", "lost.toml"], "2"));
    assert_eq!(table[0], "\"'=1+1, x\",true,,3,3,");
    assert_eq!(table[1], "\"nothing\",false,\"The folder is empty.\",,,");
    assert!(table[2].starts_with("\"lost.toml\",false,\"The file cannot be read"));
    let for_excel = mark(folder.path(), &["--bom", "detour", "nothing"], "2");
    assert!(for_excel.stdout.starts_with("\u{feff}file,".as_bytes()));
}

#[cfg(unix)]
#[test]
fn a_loop_of_symbolic_links_is_one_failed_row() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(".", folder.path().join("loop")).unwrap();
    let table = rows(mark(folder.path(), &["detour", "."], "2"));
    assert!(table.len() == 1 && table[0].contains("not followed"), "{table:?}");
}

#[test]
fn a_bad_challenge_is_refused_and_a_doubtful_one_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "solved.toml", solution());
    let patrol = detour("arrive_by_s = 30", "arrive_by_s = inf");
    write(folder.path(), "patrol.toml", patrol.replace("\"waypoints\"", "\"max_speed\""));
    write(folder.path(), "misspelt.toml", detour("key = \"waypoints\"", "key = \"waypoint\""));
    for (challenge, code, said) in [
        ("head-on", 2, "no `[challenge]` table"),
        ("lost.toml", 2, "no such file"),
        ("misspelt.toml", 2, "Did you mean `waypoints`?"),
        ("https://example.org/#s1=AAAA", 2, "damaged"),
        ("solved.toml", 0, "already passes untouched"),
        ("patrol.toml", 0, "may park a and pass"),
    ] {
        let output = mark(folder.path(), &[challenge, "solved.toml"], "2");
        assert_eq!(output.status.code(), Some(code), "{output:?}");
        assert_eq!(output.stdout.is_empty(), code == 2);
        assert!(String::from_utf8_lossy(&output.stderr).contains(said), "{output:?}");
    }
}

#[test]
fn the_manual_shows_the_challenge_that_it_marks() {
    let manual = include_str!("../../../../docs/challenges.md");
    assert!(manual.contains(include_str!("../../../../examples/challenge/mast.toml")));
}

#[test]
fn a_round_trip_is_not_passed_by_staying_at_home() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "round.toml", detour("[140, 0]]", "[-132, -8]]"));
    write(folder.path(), "parked.toml", detour("[[0, 10], [140, 0]]", "[[-132, -8]]"));
    let table = rows(mark(folder.path(), &["round.toml", "parked.toml"], "2"));
    assert!(table[0].contains(",false,") && table[0].contains("the far point"), "{table:?}");
}

#[test]
fn a_stop_keeps_the_wait_that_the_challenge_asks_for() {
    let folder = tempfile::tempdir().unwrap();
    let waiting = detour("[0, 10]", "{ at = [0, 10], hold_s = 2 }")
        + "via = [{ agent = 'a', at = [0, 10], hold_s = 2 }]";
    write(folder.path(), "hasty.toml", waiting.replacen("hold_s = 2", "hold_s = 1", 1));
    write(folder.path(), "waiting.toml", waiting);
    let table = rows(mark(folder.path(), &["waiting.toml", "hasty.toml"], "2"));
    assert!(table[0].contains(",false,") && table[0].contains("its wait of 2 s"), "{table:?}");
}
