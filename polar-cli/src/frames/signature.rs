//! Kinds of file that their first bytes give away.

/// The bytes that settle every kind.
pub const LENGTH: usize = 265;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Npy,
    Npz,
    Mat,
    Tar,
    /// A kind that is not read, with the reason and the remedy.
    Foreign(&'static str),
}

impl Container {
    /// Each signature is too long, or too odd as LLRs, to start a raw capture by chance.
    #[rustfmt::skip]
    pub fn of(start: &[u8]) -> Option<Self> {
        let has = |at: usize, magic: &[u8]| start.get(at..at + magic.len()) == Some(magic);
        Some(match start {
            _ if has(0, polar_code::input::npy::MAGIC) => Self::Npy,
            [b'P', b'K', 3, 4, _, 0, ..] | [b'P', b'K', 5, 6, 0, 0, ..] => Self::Npz,
            _ if has(0, b"MATLAB 5") || has(0, b"MATLAB 7") => Self::Mat,
            // Any text may precede the version and the byte order. The first element's type follows.
            _ if has(124, b"\0\x01IM\x0e\0\0\0") || has(124, b"\0\x01IM\x0f\0\0\0") => Self::Mat,
            _ if has(124, b"\x01\0MI\0\0\0\x0e") || has(124, b"\x01\0MI\0\0\0\x0f") => Self::Mat,
            _ if has(124, b"\0\x02IM\0\0\0\0") => Self::Mat,
            _ if has(257, b"ustar\x0000") || has(257, b"ustar  \0") => Self::Tar,
            // The type, two sizes, whether it is complex, and the length of the name.
            [0 | 10 | 20 | 30 | 40 | 50, 0, 0, 0, _, _, _, 0, _, _, _, 0, 0 | 1, 0, 0, 0, 2..=64, 0, 0, 0, ..]
            | [0, 0, 3, 0xE8..=0xEA, 0, _, _, _, 0, _, _, _, 0, 0, 0, 0 | 1, 0, 0, 0, ..] => MAT_4,
            _ if has(0, b"Octave-1") => {
                Self::Foreign("this is Octave's own binary format; save it again with -v7")
            }
            _ if has(0, b"\x89HDF\r\n\x1a\n") => {
                Self::Foreign("this is an HDF5 file; save the frames as .npy, .mat (-v7) or text")
            }
            _ if has(0, b"RIFF") && has(8, b"WAVE") => {
                Self::Foreign("this is a WAV file; save its samples as .npy, or with no header")
            }
            [0x1f, 0x8b, 8, 0 | 4 | 8, ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => COMPRESSED,
            _ if has(0, b"\xfd7zXZ\0") || has(0, b"7z\xbc\xaf\x27\x1c") => COMPRESSED,
            _ if has(0, b"BZh") && has(4, b"1AY&") => COMPRESSED,
            [0x80, 4 | 5, 0x95, _, _, _, _, 0, 0, 0, 0, ..] => {
                Self::Foreign("this is a Python pickle; save the frames with numpy.save")
            }
            _ if has(0, b"PAR1\x15") || has(0, b"ARROW1\0") || has(0, b"\xd0\xcf\x11\xe0\xa1") => {
                Self::Foreign("this is a Parquet, Arrow or Excel table; save it as .csv")
            }
            _ => return None,
        })
    }

    /// Why it is not read as raw frames.
    pub fn refusal(self) -> &'static str {
        match self {
            Self::Npy => "this is a .npy file, not raw frames; pass --input-format npy",
            Self::Npz => "this is a .npz file, not raw frames; give it by name, with no format",
            Self::Mat => "this is a MAT-file, not raw frames; give it by name, with no format",
            Self::Tar => "this is a tar archive, not raw frames; give it by name, with no format",
            Self::Foreign(refusal) => refusal,
        }
    }
}

const MAT_4: Container =
    Container::Foreign("this is a MAT-file of version 4; save it again with -v7");

const COMPRESSED: Container =
    Container::Foreign("this file is compressed; unpack it first, which a pipe can do");
