//! Files that are made from the source must not be stale. `LOGPLAST_BLESS=1` rewrites them.

use std::fs;

use logplast::props::BLOCKS;
use logplast_support::repository;

#[track_caller]
fn assert_current(path: &str, expected: &str) {
    if std::env::var_os("LOGPLAST_BLESS").is_some() {
        fs::write(repository(path), expected).unwrap();
    }
    assert!(
        fs::read_to_string(repository(path)).unwrap() == expected,
        "{path} is stale: run this test with LOGPLAST_BLESS=1"
    );
}

#[test]
fn the_c_header() {
    let mut builder = cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(repository("cbindgen.toml")).unwrap());
    for file in ["library", "abaqus/umat", "abaqus/vumat", "calculix/native", "calculix/stated", "batch"] {
        builder = builder.with_src(repository(&format!("src/ffi/{file}.rs")));
    }
    let mut header = vec![];
    builder.generate().unwrap().write(&mut header);
    assert_current("include/logplast.h", &String::from_utf8(header).unwrap());
}

#[test]
fn the_manuals_table_of_blocks() {
    let mut table =
        "| Tag | Block | In a material file | Values | Meaning |\n|---|---|---|---|---|\n".to_owned();
    for block in BLOCKS {
        let group = |constants: &[logplast::props::Constant]| {
            let (names, range) = (
                constants.iter().map(|it| it.name).collect::<Vec<_>>().join(", "),
                constants[0].range.to_string(),
            );
            if range == "any number" { names } else { format!("{names} ({range})") }
        };
        let values: Vec<_> = block.constants.chunk_by(|a, b| a.range == b.range).map(group).collect();
        let meaning = block.meaning.replace('*', "\\*");
        table += &format!(
            "| {} | {} | `{}` | {} | {meaning} |\n",
            block.tag,
            block.title,
            block.name,
            values.join("; ")
        );
    }
    let page = fs::read_to_string(repository("docs/props.md")).unwrap();
    let (before, rest) = page.split_once("| Tag | Block |").unwrap();
    assert_current("docs/props.md", &format!("{before}{table}\n{}", rest.split_once("\n\n").unwrap().1));
}
