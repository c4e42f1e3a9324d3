//! The scripts under examples/, and those in the docs.

use crate::script;
use dotglass_script::{Options, adapt_start_up, apply, set_header};
use std::path::{Path, PathBuf};

fn files(folder: &str, ending: &str) -> Vec<(PathBuf, String)> {
    let entries = |folder: &Path| {
        std::fs::read_dir(folder)
            .into_iter()
            .flatten()
            .map(|entry| entry.unwrap().path())
            .collect::<Vec<_>>()
    };
    let top = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder));
    let paths = top
        .iter()
        .flat_map(|path| entries(path))
        .chain(top.clone())
        .filter(|path| path.extension().is_some_and(|found| found == ending));
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

fn assert_clean_and_lit(text: &str) {
    let timeline = script(text).checked();
    assert_eq!(timeline.findings(), [], "in {text}");
    assert!(timeline.end().device().dots().levels.iter().any(|level| *level > 0), "{text}");
}

#[test]
fn examples_are_clean_and_broken_ones_become_so_by_their_fixes() {
    let examples = files("examples", "lcd");
    assert!(examples.len() >= 20);
    for (path, mut text) in examples {
        let mut fixes = 0;
        while let Some(finding) = script(&text).checked().findings().first().filter(|_| fixes < 3) {
            text = apply(
                &text,
                &script(&text).repair(&text, Options::default(), finding).unwrap().edits,
            );
            fixes += 1;
        }
        assert_eq!(
            fixes > 0,
            path.file_name().unwrap().to_string_lossy().starts_with("broken"),
            "{path:?}"
        );
        assert_clean_and_lit(&text);
    }
}

#[test]
fn each_modules_first_example_works_on_all_its_buses() {
    let first: Vec<_> = files("examples", "lcd")
        .into_iter()
        .filter(|(path, _)| path.ends_with("1-hello.lcd"))
        .collect();
    assert_eq!(first.len(), dotglass_datasheet::module::ALL.len());
    for (_, text) in first {
        for bus in script(&text).setup.module().buses() {
            let edits: Vec<_> = [set_header(&text, "bus", bus.name())]
                .into_iter()
                .chain(adapt_start_up(&text, *bus))
                .collect();
            assert_clean_and_lit(&apply(&text, &edits));
        }
    }
}

#[test]
fn the_scripts_in_the_docs_are_clean() {
    let readme = include_str!("../../../../README.md").to_owned();
    let pages: Vec<_> =
        files("docs", "md").into_iter().map(|(_, page)| page).chain([readme]).collect();
    let scripts: Vec<_> = pages
        .iter()
        .flat_map(|page| page.split("```lcd\n").skip(1))
        .filter_map(|rest| rest.split("```").next())
        .collect();
    assert!(scripts.len() >= 3);
    scripts.into_iter().for_each(assert_clean_and_lit);
}
