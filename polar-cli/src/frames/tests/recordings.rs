use super::*;
use std::fs;

const VALUES: [f64; 4] = [1.0, -2.0, 3.0, -4.0];
const SHORTS: [u8; 8] = [1, 0, 254, 255, 3, 0, 252, 255];

fn meta(datatype: &str, more: &str) -> Vec<u8> {
    format!(r#"{{"global": {{"core:datatype": "{datatype}"{more}}}, "captures": []}}"#).into()
}

fn archive(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for &(path, bytes) in files {
        let mut header = tar::Header::new_ustar();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, path, bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

fn read_archive(bytes: &[u8], variable: Option<&str>) -> (Vec<f64>, String) {
    read_as::<f32>(bytes, true, Description { variable, ..Description::new("a.sigmf".as_ref(), 2) })
}

#[test]
fn a_recording_is_read_by_its_datatype_from_each_of_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a.sigmf-data", "a.sigmf-meta"].map(|name| folder.path().join(name));
    for (datatype, data) in [
        ("rf32_le", VALUES.map(|value| (value as f32).to_le_bytes()).concat()),
        ("rf64_be", VALUES.map(f64::to_be_bytes).concat()),
        (
            "cf32_le",
            VALUES.map(|value| [value as f32, 9.0].map(f32::to_le_bytes).concat()).concat(),
        ),
        ("ri16_le", SHORTS.to_vec()),
        ("ci16_be", vec![0, 1, 9, 9, 255, 254, 9, 9, 0, 3, 9, 9, 255, 252, 9, 9]),
        ("ri8", vec![1, 254, 3, 252]),
        ("ci8", vec![1, 9, 254, 9, 3, 9, 252, 9]),
    ] {
        let meta = meta(datatype, r#", "core:num_channels": 1"#);
        fs::write(&paths[0], &data).unwrap();
        fs::write(&paths[1], &meta).unwrap();
        for (path, bytes) in paths.iter().zip([&data, &meta]) {
            assert_eq!(
                read_as::<f32>(bytes, true, Description::new(path, 2)),
                good(&VALUES),
                "{datatype}"
            );
        }
        let whole = archive(&[
            ("a/._a.sigmf-data", b"x"),
            ("a/a.sigmf-data", &data),
            ("a/a.sigmf-meta", &meta),
        ]);
        assert_eq!(read_archive(&whole, None), good(&VALUES), "{datatype}");
    }
    let named = Description { raw_type: Some(RawType::I16), ..Description::new(&paths[0], 2) };
    assert_eq!(read_as::<f32>(&SHORTS, true, named), good(&VALUES));
    fs::remove_file(&paths[0]).unwrap();
    let alone = read_as::<f32>(&meta("ri8", ""), true, Description::new(&paths[1], 2));
    assert_fault(alone, 0, "must lie beside it");
}

#[test]
fn one_of_several_recordings_is_chosen_by_name() {
    let two = archive(&[
        ("a.sigmf-meta", &meta("ri8", "")),
        ("a.sigmf-data", &[7, 7]),
        ("b/b.sigmf-meta", &meta("ri16_le", "")),
        ("b/b.sigmf-data", &SHORTS),
    ]);
    assert_fault(read_archive(&two, None), 0, r#"it holds "a", "b/b"; choose"#);
    assert_eq!(read_archive(&two, Some("b")), good(&VALUES));
    assert_fault(read_archive(&two[..7 * 512 + 4], Some("b")), 0, "cut off");
    assert_fault(read_as::<f32>(&two, false, described(Format::Raw, 128)), 0, "a tar archive");
}

#[test]
fn a_recording_that_is_not_just_samples_is_refused() {
    let with_header =
        br#"{"global": {"core:datatype": "ri8"}, "captures": [{"core:header_bytes": 4}]}"#;
    for (meta, message) in [
        (meta("ri16_le", r#", "core:num_channels": 2"#), "several channels"),
        (meta("ri16_le", r#", "core:trailing_bytes": 4"#), "a header or a trailer"),
        (with_header.to_vec(), "a header or a trailer"),
        (meta("ri12_le", ""), r#""ri12_le" is no SigMF datatype"#),
        (b"[]".to_vec(), "no core:datatype"),
        (b"{".to_vec(), "not JSON"),
    ] {
        let whole = archive(&[("a.sigmf-meta", &meta), ("a.sigmf-data", &SHORTS)]);
        assert_fault(read_archive(&whole, None), 0, message);
    }
    assert_fault(read_archive(&archive(&[("a.sigmf-data", &SHORTS)]), None), 0, "no metadata");
    assert_fault(read_archive(&archive(&[("a.f32", &SHORTS)]), None), 0, "no SigMF recording");
}
