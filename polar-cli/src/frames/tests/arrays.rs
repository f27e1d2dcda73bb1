use super::*;

fn npy(descr: &str, fortran_order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': {descr}, 'fortran_order': {fortran_order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

#[test]
fn npy_takes_every_plain_type_in_both_byte_orders() {
    macro_rules! case {
        ($name:literal, $type:ty, $value:expr) => {
            ($name, <$type>::to_le_bytes($value).to_vec(), $value as f64)
        };
    }
    let half = |bits: u16, value| ("f2", bits.to_le_bytes().to_vec(), value);
    #[allow(clippy::cast_lossless, clippy::unnecessary_cast)]
    let cases = [
        case!("f4", f32, -1.5),
        case!("f8", f64, -1.5),
        case!("i1", i8, -3),
        case!("i2", i16, -300),
        case!("i4", i32, -70_000),
        case!("i8", i64, -70_000),
        case!("u1", u8, 200),
        case!("u2", u16, 40_000),
        case!("u4", u32, 70_000),
        case!("u8", u64, 70_000),
        case!("b1", u8, 1),
        half(0xbe00, -1.5),
        half(0x7bff, 65504.0),
        half(0x0001, 0.5_f64.powi(24)),
        half(0xfc00, f64::NEG_INFINITY),
    ];
    for (name, mut bytes, value) in cases {
        for order in ['<', '>'] {
            let file = npy(&format!("'{order}{name}'"), "False", "(1,)", &bytes);
            assert_eq!(read::<f32>(&file, Format::Npy, 1), good(&[value]), "{order}{name}");
            bytes.reverse();
        }
    }
}

#[test]
fn npy_takes_the_other_names_that_numpy_has_for_a_type() {
    for (names, bytes) in [
        (&["f8", "d", "=d", "float64", "double", "float"][..], &(-3.0_f64).to_ne_bytes()[..]),
        (&["<d"], &(-3.0_f64).to_le_bytes()),
        (&[">f"], &(-3.0_f32).to_be_bytes()),
        (&["f4", "f", "float32", "single"], &(-3.0_f32).to_ne_bytes()),
        (&["i2", "h", "int16"], &(-3_i16).to_ne_bytes()),
        (&["i1", "b", "int8"], &[253]),
    ] {
        for name in names {
            let file = npy(&format!("'{name}'"), "False", "(1,)", bytes);
            assert_eq!(read::<f32>(&file, Format::Npy, 1), good(&[-3.0]), "{name}");
        }
    }
}

#[test]
fn npy_takes_rows_or_columns_in_either_order() {
    for (fortran_order, shape, data) in [
        ("False", "(2, 3)", [1, 2, 3, 4, 5, 6]),
        ("False", "(6,)", [1, 2, 3, 4, 5, 6]),
        ("False", "(2, 1, 3)", [1, 2, 3, 4, 5, 6]),
        ("True", "(6, 1)", [1, 2, 3, 4, 5, 6]),
        ("True", "(2, 3)", [1, 4, 2, 5, 3, 6]),
        ("False", "(2L, 3L)", [1, 2, 3, 4, 5, 6]),
        ("False", "(3, 2)", [1, 4, 2, 5, 3, 6]),
        ("True", "(3, 2)", [1, 2, 3, 4, 5, 6]),
    ] {
        let file = npy("'|i1'", fortran_order, shape, &data);
        assert_eq!(read::<i8>(&file, Format::Npy, 3), good(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]));
        assert_fault(
            read::<i8>(&file[..file.len() - 1], Format::Npy, 3),
            3,
            "frame 2 of 2 is cut off",
        );
        assert_fault(
            read::<i8>(&[&file[..], &[0]].concat(), Format::Npy, 3),
            6,
            "more data follows",
        );
    }
    assert_eq!(read::<i8>(&npy("'|i1'", "True", "(0, 3)", &[]), Format::Npy, 3), good(&[]));
}

#[test]
fn a_fortran_array_longer_than_a_block_keeps_its_rows() {
    let rows: u32 = 600_000;
    let columns = (0..2).flat_map(|column| (0..rows).map(move |row| f64::from(2 * row + column)));
    let data: Vec<u8> = columns.flat_map(f64::to_le_bytes).collect();
    let file = Cursor::new(npy("'<f8'", "True", &format!("({rows}, 2)"), &data));
    let mut source =
        Input::open(file, true, described(Format::Npy, 2)).unwrap().frames::<f32>().unwrap();
    let (mut buffer, mut next) = (vec![0.0; 2000], 0);
    while let frames @ 1.. = source.read(&mut buffer).frames {
        assert!(
            buffer[..2 * frames].iter().copied().eq((next..next + 2 * frames).map(|i| i as f32))
        );
        next += 2 * frames;
    }
    assert_eq!(next, 2 * rows as usize);
}

#[test]
fn bad_npy_files_are_refused() {
    let nested = format!("{}3{}", "(".repeat(500), ",)".repeat(500));
    for (file, message) in [
        (
            npy("'<f4'", "False", "(4, 2)", &[]),
            "the shape is (4, 2), not (frames, 3) or (3, frames)",
        ),
        (npy("'<f4'", "False", "(4,)", &[]), "the shape is (4), not"),
        (npy("'<f4'", "True", "(2, 2, 3)", &[]), "two axes"),
        (npy("'<c8'", "False", "(3,)", &[]), "type is `<c8`"),
        (npy("'|O'", "False", "(3,)", &[]), "type is `|O`"),
        (npy("[('a', '<f4')]", "False", "(3,)", &[]), "named fields"),
        (npy("'<f4'", "False", "(4294967296, 4294967296, 3)", &[]), "damaged"),
        (npy("'<f4'", "False", &nested, &[]), "damaged"),
        (npy("'<f4'", "Maybe", "(3,)", &[]), "damaged"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff".to_vec(), "damaged"),
        (b"\x93NUMPY\x01\x00\x40\x00{".to_vec(), "cut off"),
        (b"1 2 3".to_vec(), "not a .npy file"),
    ] {
        assert_fault(read::<f32>(&file, Format::Npy, 3), 0, message);
    }
}

/// A file written by `numpy.savez` or `scipy.io.savemat`, which holds `VALUES` with 3 to a frame.
macro_rules! fixture {
    ($name:literal) => {
        include_bytes!(concat!("../../../tests/fixtures/frames/", $name))
    };
}

const VALUES: [f64; 6] = [1.0, -2.0, 3.0, 4.0, 5.0, -6.0];

const ARCHIVES: [&[u8]; 6] = [
    fixture!("rows.npz"),
    fixture!("deflated_fortran.npz"),
    fixture!("rows.mat"),
    fixture!("deflated_rows.mat"),
    fixture!("deflated_columns.mat"),
    fixture!("int8_among_others.mat"),
];

fn read_archive(bytes: &[u8], variable: Option<&str>) -> (Vec<f64>, String) {
    let description = Description { variable, ..Description::new("capture".as_ref(), 3) };
    trickle::drain::<f32>(bytes, true, description, usize::MAX, 1)
}

#[test]
fn archives_give_the_array_that_fits() {
    for archive in ARCHIVES {
        assert_eq!(read_archive(archive, None), good(&VALUES));
    }
    let two = fixture!("two.npz");
    assert_fault(read_archive(two, None), 0, r#"each of "llr", "noise" could"#);
    assert_eq!(read_archive(two, Some("llr")), good(&VALUES));
    assert_fault(read_archive(two, Some("x")), 0, r#"no variable "x", but "llr", "noise""#);
    let mixed = fixture!("int8_among_others.mat");
    assert_fault(read_archive(mixed, Some("symbols")), 0, "complex");
    assert_fault(read_archive(mixed, Some("setup")), 0, "no full numeric array");
    let hdf5 = [&b"MATLAB 7.3 MAT-file"[..], &[b' '; 105], b"\0\x02IM"].concat();
    assert_fault(read_archive(&hdf5, None), 0, "'-v7')");
}

#[test]
fn a_mat_file_is_known_by_its_marker_whatever_its_title() {
    for archive in &ARCHIVES[2..] {
        let retitled =
            [format!("{:116}", "Written by my logger").as_bytes(), &archive[116..]].concat();
        for name in ["capture", "capture.mat"] {
            assert_eq!(
                read_as::<f32>(&retitled, true, Description::new(name.as_ref(), 3)),
                good(&VALUES)
            );
        }
    }
}

#[test]
fn a_big_endian_mat_file_may_store_doubles_as_integers() {
    let words = [14, 56, 6, 8, 6, 0, 5, 8, 3, 2, 0x0001_0001, 0x7800_0000, 1, 6];
    let (words, values) = (words.map(u32::to_be_bytes).concat(), [1, 254, 3, 4, 5, 250, 0, 0]);
    let file = [&b"MATLAB 5.0"[..], &[b' '; 114], b"\x01\0MI", &words, &values].concat();
    assert_eq!(read_archive(&file, Some("x")), good(&VALUES));
    let input = Input::open(Cursor::new(file), true, Description::new("-".as_ref(), 3)).unwrap();
    assert!(input.needs_quantizing());
}

#[test]
fn damage_to_an_archive_with_checksums_gives_no_wrong_frame() {
    for archive in [ARCHIVES[0], ARCHIVES[1], ARCHIVES[3], ARCHIVES[4]] {
        // Without its signature it would be raw.
        for position in 8..archive.len() {
            let mut damaged = archive.to_vec();
            damaged[position] ^= 0x10;
            for bytes in [&damaged, &archive[..position]] {
                let (values, message) = read_archive(bytes, None);
                assert!(values == VALUES || values.is_empty() && !message.is_empty(), "{position}");
            }
        }
    }
}

#[test]
fn an_array_too_large_to_unpack_is_refused_unread() {
    let bomb = fixture!("claims_8_gib.npz");
    assert_fault(read_archive(bomb, None), 0, "more than 4 GiB");
}
