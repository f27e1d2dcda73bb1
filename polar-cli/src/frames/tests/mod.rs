mod arrays;
mod recordings;
mod text;

use super::{sample::Byte, *};
use std::io::Cursor;

/// The values before the first fault, and its message, which must not depend on how reads fall.
fn read<S: Sample>(bytes: &[u8], format: Format, width: usize) -> (Vec<f64>, String) {
    read_as::<S>(bytes, true, described(format, width))
}

fn described(format: Format, width: usize) -> Description<'static> {
    Description { format: Some(format), ..Description::new("-".as_ref(), width) }
}

fn read_as<S: Sample>(bytes: &[u8], is_file: bool, description: Description) -> (Vec<f64>, String) {
    let [whole, others @ ..] = [(usize::MAX, 5), (7, 2), (1, 1)]
        .map(|(step, frames)| trickle::drain::<S>(bytes, is_file, description, step, frames));
    assert!(others.iter().all(|other| *other == whole), "{whole:?} {others:?}");
    whole
}

fn good(values: &[f64]) -> (Vec<f64>, String) {
    (values.to_vec(), String::new())
}

#[track_caller]
fn assert_fault((values, message): (Vec<f64>, String), count: usize, expected: &str) {
    assert!(message.contains(expected) && !message.contains('\n'), "{message:?}");
    assert_eq!(values.len(), count, "{message}");
}

#[test]
fn raw_frames_stop_at_the_first_fault() {
    let floats = [1.5, -2.0, f32::INFINITY, 0.0, 3.0, f32::NAN].map(f32::to_le_bytes).concat();
    assert_eq!(read::<f32>(&floats[..16], Format::Raw, 2), good(&[1.5, -2.0, f64::INFINITY, 0.0]));
    assert_fault(read::<f32>(&floats, Format::Raw, 2), 4, "frame 3, value 2: NaN");
    assert_fault(
        read::<f32>(&floats[..19], Format::Raw, 2),
        4,
        "frame 3 is cut off after 3 of its 8",
    );
    assert_eq!(read::<i8>(&[128, 127], Format::Raw, 2), good(&[-128.0, 127.0]));
    assert_fault(read::<Bit>(&[0, 1, 2, 0], Format::Raw, 2), 2, "frame 2, value 1: 2 is not a bit");
    assert_eq!(read::<Bit>(&[], Format::Raw, 2), good(&[]));
}

#[test]
fn raw_values_may_have_any_type() {
    let floats = [3.0, -2.0].map(f32::to_le_bytes).concat();
    for (raw_type, bytes) in [
        (RawType::F32, floats),
        (RawType::F64, [3.0, -2.0].map(f64::to_le_bytes).concat()),
        (RawType::F16, vec![0, 0x42, 0, 0xc0]),
        (RawType::I8, vec![3, 254]),
        (RawType::I16, vec![3, 0, 254, 255]),
        (RawType::Complex64, [3.0, 9.0, -2.0, f32::NAN].map(f32::to_le_bytes).concat()),
    ] {
        let typed = Description { raw_type: Some(raw_type), ..described(Format::Raw, 2) };
        assert_eq!(read_as::<f32>(&bytes.repeat(3), false, typed), good(&[3.0, -2.0].repeat(3)));
        assert_eq!(read_as::<i8>(&bytes, true, typed), good(&[3.0, -2.0]));
        let cut = read_as::<f32>(&bytes.repeat(2)[..2 * bytes.len() - 1], true, typed);
        assert_fault(cut, 2, "frame 2 is cut off");
    }
}

#[test]
fn a_known_container_is_never_read_as_raw() {
    for (start, message) in [
        (&b"\x93NUMPY\x01\x00"[..], "--input-format npy"),
        (b"PK\x03\x04\x14\x00", "a .npz file"),
        (b"MATLAB 5.0 MAT-file", "a MAT-file"),
        (b"\0\0\0\0\x02\0\0\0\x08\0\0\0\0\0\0\0\x04\0\0\0llr\0", "version 4"),
        (b"\x1f\x8b\x08\x08", "compressed"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"RIFF\x24\0\0\0WAVE", "WAV"),
    ] {
        let bytes = [start, &[0; 64]].concat();
        assert_fault(read::<i8>(&bytes, Format::Raw, 2), 0, message);
        assert_fault(read_as::<i8>(&bytes, false, described(Format::Raw, 32)), 0, message);
    }
}

#[test]
fn written_frames_read_back() {
    for format in [Format::Raw, Format::Text, Format::Csv, Format::Tsv, Format::Npy] {
        let mut file = Cursor::new(Vec::new());
        let mut writer = Writer::<_, u8>::new(&mut file, format, 3).unwrap();
        writer.write(&[0, 9, 255]).unwrap();
        writer.write(&[10, 1, 0]).unwrap();
        assert_eq!(read::<Byte>(file.get_ref(), format, 3), good(&[0., 9., 255., 10., 1., 0.]));
    }
}
