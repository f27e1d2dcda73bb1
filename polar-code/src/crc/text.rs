//! A CRC as text: a name, or its parameters.

use super::{Cause, Crc, CrcError, catalogue};
use alloc::{string::String, vec::Vec};
use core::{fmt, str::FromStr};

/// 3GPP TS 38.212, section 5.1, and zlib's.
const SHORT_NAMES: [(&str, Crc); 7] = [
    ("crc6", Crc::plain(6, 0x21)),
    ("crc11", Crc::plain(11, 0x621)),
    ("crc16", Crc::plain(16, 0x1021)),
    ("crc24a", Crc::plain(24, 0x86_4cfb)),
    ("crc24b", Crc::plain(24, 0x80_0063)),
    ("crc24c", Crc::plain(24, 0xb2_b117)),
    ("crc32", catalogue::ZLIB),
];

fn hexadecimal(text: &str) -> Option<u64> {
    u64::from_str_radix(text.strip_prefix("0x")?, 16).ok()
}

fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

impl FromStr for Crc {
    type Err = CrcError;

    fn from_str(text: &str) -> Result<Self, CrcError> {
        let lowercase = text.to_ascii_lowercase();
        let short = SHORT_NAMES.iter().find(|(name, _)| *name == lowercase).map(|&(_, crc)| crc);
        if let Some(crc) = short.or_else(|| catalogue::named(text)) {
            return Ok(crc);
        }
        if lowercase == "crc-82/darc" {
            return Self::new(82, 1);
        }
        let mut parts = lowercase.split(':');
        let width = parts.next().and_then(|width| width.parse().ok());
        let Some((width, polynomial)) = width.zip(parts.next().and_then(hexadecimal)) else {
            return Err(CrcError(Cause::Unknown { text: excerpt(text) }));
        };
        let (mut crc, mut seen) = (Self::new(width, polynomial)?, Vec::new());
        for part in parts {
            let (name, value) = part.split_once('=').unwrap_or((part, ""));
            crc = match (name, hexadecimal(value)) {
                _ if seen.contains(&name) => None,
                ("init", Some(init)) => Some(crc.with_init(init)?),
                ("xorout", Some(xorout)) => Some(crc.with_xorout(xorout)?),
                _ if part == "reflected" => Some(crc.with_reflection(true)),
                _ if part == "refout" => Some(Self { refout: true, ..crc }),
                _ => None,
            }
            .ok_or_else(|| CrcError(Cause::Parameter { text: excerpt(part) }))?;
            seen.push(name);
        }
        Ok(crc)
    }
}

impl Crc {
    pub(super) fn parameters(self) -> impl fmt::Display {
        let Self { width, polynomial, init, refin, refout, xorout } = self;
        let digits = self.width().div_ceil(4);
        fmt::from_fn(move |f| {
            write!(f, "{width}:0x{polynomial:0digits$x}")?;
            if init != 0 {
                write!(f, ":init=0x{init:0digits$x}")?;
            }
            if refout {
                f.write_str(if refin { ":reflected" } else { ":refout" })?;
            }
            if xorout != 0 {
                write!(f, ":xorout=0x{xorout:0digits$x}")?;
            }
            Ok(())
        })
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((name, _)) = SHORT_NAMES.iter().find(|(_, crc)| crc == self) {
            return f.write_str(name);
        }
        // A plain CRC goes in files of version 2, whose readers may not know the catalogue.
        match catalogue::name_of(*self).filter(|_| !self.is_plain()) {
            Some(name) => name.fmt(f),
            None => self.parameters().fmt(f),
        }
    }
}

impl fmt::Debug for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Crc({self})")
    }
}
