//! A part of an archive, which may be compressed.

use super::super::source::{Sequential, Stream};
use anyhow::{Result, anyhow, ensure};
use flate2::{CrcReader, read::DeflateDecoder, read::ZlibDecoder};
use std::io::{self, Read, Seek, SeekFrom};

#[derive(Clone, Copy)]
pub enum Packing {
    Plain,
    /// Deflated, with a checksum at its end.
    Zlib,
    Zip {
        is_deflated: bool,
        crc: u32,
    },
}

#[derive(Clone, Copy)]
pub struct Member {
    pub start: u64,
    /// Its bytes in the archive.
    pub length: u64,
    pub packing: Packing,
}

/// Padding, and in a MAT-file nothing else, may follow an array.
const MAX_TRAILER: u64 = 8;

/// Twice the most that a MAT-file's variable can hold.
const MAX_UNPACKED: u64 = 4 << 30;

pub const DAMAGED: &str = "the file is damaged or cut off; save or copy it again";

impl Member {
    /// Its bytes, unpacked as they are read.
    pub fn unpack<'a>(self, mut archive: impl Stream + 'a) -> Result<Box<dyn Read + Send + 'a>> {
        archive.seek(SeekFrom::Start(self.start))?;
        let stored = archive.take(self.length);
        Ok(match self.packing {
            Packing::Zlib => Box::new(ZlibDecoder::new(stored)),
            Packing::Zip { is_deflated: true, .. } => Box::new(DeflateDecoder::new(stored)),
            _ => Box::new(stored),
        })
    }

    /// Its `length` bytes from `offset` on, which end it.
    ///
    /// It is unpacked once beforehand, no further than that, so that damage gives no wrong frame.
    pub fn open(
        self,
        mut archive: Box<dyn Stream>,
        offset: u64,
        length: u64,
    ) -> Result<Box<dyn Stream>> {
        let end = offset + length;
        if let Packing::Plain = self.packing {
            ensure!(end <= self.length, DAMAGED);
            archive.seek(SeekFrom::Start(self.start + offset))?;
            return Ok(Box::new(archive.take(length)));
        }
        self.verify(&mut archive, end)?;
        if let Packing::Zip { is_deflated: false, .. } = self.packing {
            return Self { packing: Packing::Plain, ..self }.open(archive, offset, length);
        }
        let mut unpacked = self.unpack(archive)?;
        io::copy(&mut unpacked.by_ref().take(offset), &mut io::sink())?;
        Ok(Box::new(Sequential(unpacked.take(length))))
    }

    fn verify(self, archive: &mut dyn Stream, end: u64) -> Result<()> {
        ensure!(
            end <= MAX_UNPACKED || end <= self.length,
            "the array unpacks to more than {} GiB; save it as a .npy file",
            MAX_UNPACKED >> 30
        );
        let mut unpacked = CrcReader::new(self.unpack(archive)?.take(end + MAX_TRAILER));
        let count = io::copy(&mut unpacked, &mut io::sink()).map_err(|_| anyhow!(DAMAGED))?;
        let sum = unpacked.crc().sum();
        let is_whole = (end..end + MAX_TRAILER).contains(&count);
        ensure!(
            is_whole && !matches!(self.packing, Packing::Zip { crc, .. } if crc != sum),
            DAMAGED
        );
        Ok(())
    }
}
