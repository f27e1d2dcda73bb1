//! The options of `decode` that say what its input and its output are.

use super::receiver::Product;
use crate::commands::llr::llr_parser;
use crate::frames::{Input, RawType};
use anyhow::{Result, ensure};
use polar_runtime::Quantizer;
use polar_sim::{LlrType, Scale};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct InputOptions {
    /// The type to decode in, and that of raw input [default: f32]
    #[arg(long, value_name = "TYPE", value_parser = llr_parser())]
    llr: Option<LlrType>,
    /// The type of raw input, if it is not that of --llr
    #[arg(long, value_name = "TYPE")]
    pub input_type: Option<RawType>,
    /// The input is bits, 0 or 1, and not LLRs; raw, it has one a byte
    #[arg(long, conflicts_with_all = ["quantize", "scale", "modulation"])]
    pub hard: bool,
    /// With --hard, the input has 8 bits a byte, as encode writes it with this option
    #[arg(long, requires = "hard", conflicts_with = "input_type")]
    pub packed_codewords: bool,
    /// Read floats, and decode them in i8
    #[arg(long)]
    quantize: bool,
    /// Floats become round(SCALE × LLR) in i8; auto fits it to the data [default: 4, or auto for raw integers and symbols]
    #[arg(long)]
    scale: Option<Scale>,
    /// A positive LLR means bit 1, as in Sionna and GNU Radio
    #[arg(long)]
    pub negate: bool,
    /// Leave out so many values before the first frame, and any after the last whole one
    #[arg(long, value_name = "VALUES", conflicts_with = "packed_codewords")]
    pub skip: Option<usize>,
    /// Decode each frame in the coset of its syndrome in this file, and write the words found
    #[arg(long, value_name = "FILE")]
    pub syndrome: Option<PathBuf>,
}

/// The type in which frames are read, and that in which they are decoded.
#[derive(Clone, Copy)]
pub enum Precision {
    F32,
    I8,
    /// With no quantiser for `--scale auto`.
    Quantized(Option<Quantizer>),
}

impl InputOptions {
    pub fn decodes_in_i8(&self) -> Result<bool> {
        ensure!(
            !self.quantize || self.llr != Some(LlrType::F32),
            "--quantize decodes in i8; leave out --llr f32"
        );
        let is_implied = self.quantize || matches!(self.scale, Some(Scale::Auto));
        Ok(self.llr.map_or(is_implied, |llr| llr == LlrType::I8))
    }

    /// With `--llr i8` raw input is `i8`, even if it is to be scaled anew.
    pub fn raw_type(&self) -> RawType {
        let is_bytes = self.hard || self.llr == Some(LlrType::I8) && !self.quantize;
        self.input_type.unwrap_or(if is_bytes { RawType::I8 } else { RawType::F32 })
    }

    pub fn precision(&self, input: &Input, is_qpsk: bool) -> Result<Precision> {
        let is_i8 = self.decodes_in_i8()?;
        let is_auto = matches!(self.scale, Some(Scale::Auto));
        if is_i8 && !self.hard && (self.quantize || is_auto || input.needs_quantizing()) {
            // Neither symbols nor raw integers have the scale of true LLRs.
            let default =
                if is_qpsk || input.holds_raw_integers() { Scale::Auto } else { Scale::default() };
            return Ok(Precision::Quantized(match self.scale.unwrap_or(default) {
                Scale::Fixed(scale) => Some(Quantizer::new(scale)?),
                _ => None,
            }));
        }
        ensure!(self.scale.is_none(), "--scale needs --quantize");
        Ok(if is_i8 { Precision::I8 } else { Precision::F32 })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct OutputOptions {
    /// Write 8 bits a byte, and start each frame on a new byte
    #[arg(long)]
    pub packed: bool,
    /// Write codewords in place of messages
    #[arg(long)]
    codewords: bool,
    /// With --scan, write f32 LLRs in place of bits: the message's, or with --codewords the extrinsic ones
    #[arg(long, requires = "scan", conflicts_with_all = ["packed", "syndrome"])]
    soft: bool,
    /// Write a line a frame: 1 if its CRC passed, else 0; for dci, then the RNTI
    #[arg(long, value_name = "FILE")]
    pub status: Option<PathBuf>,
    /// Write each frame's fit: how well its decoded word agrees with its LLRs, 1 without noise
    #[arg(long, value_name = "FILE", conflicts_with = "soft")]
    pub fit: Option<PathBuf>,
    /// Leave out the frames whose CRC failed
    #[arg(long)]
    pub drop_failed: bool,
}

impl OutputOptions {
    pub fn product(&self, has_syndromes: bool) -> Product {
        match (self.soft, self.codewords) {
            _ if has_syndromes => Product::CosetWords,
            (false, false) => Product::Messages,
            (false, true) => Product::Codewords,
            (true, false) => Product::MessageLlrs,
            (true, true) => Product::ExtrinsicLlrs,
        }
    }
}
