//! The options that name a chain of 5G NR in place of a code.

use super::decoder::DecoderOptions;
use anyhow::{Context, Result, bail, ensure};
use polar_nr::{Bch, Chain, Dci, Decoder, Mib, Scrambling, SoftBit, Uci};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Channel {
    /// Downlink control information
    Dci,
    /// The broadcast channel, from its 32 scrambled bits
    Bch,
    /// The whole broadcast channel: 24 message bits, 4 of the frame number, the half frame, 3 of the SSB
    Mib,
    /// Uplink control information
    Uci,
}

/// The chain that a command works with. Flatten it beside `CodeOptions`, whose group it joins.
#[derive(Clone, clap::Args)]
#[command(next_help_heading = "5G NR")]
pub struct NrOptions {
    /// A control channel of TS 38.212, in place of --code
    #[arg(long, value_name = "CHAIN", group = "source", ignore_case = true)]
    nr: Option<Channel>,
    /// The bits in a payload of dci or uci
    #[arg(short = 'A', value_name = "BITS")]
    payload_len: Option<usize>,
    /// The bits that rate matching makes of it
    #[arg(id = "e", short = 'E', value_name = "BITS")]
    length: Option<usize>,
    /// The RNTI of dci, such as 17921 or 0x4601; decode takes several, with commas [default: 0, or any in decode]
    #[arg(long, value_name = "R", value_delimiter = ',', value_parser = parse_rnti)]
    rnti: Vec<u16>,
    /// The physical cell identity of mib
    #[arg(long, value_name = "C")]
    cell_id: Option<u16>,
    /// The most SS/PBCH blocks in a half frame of mib: 4, 8 or 64
    #[arg(long, value_name = "L")]
    l_max: Option<usize>,
    /// The modulation order of uci, which matters if A is 1 or 2 [default: 2]
    #[arg(long, value_name = "Q")]
    qm: Option<usize>,
    #[command(flatten)]
    scrambling: ScramblingOptions,
    /// Scramble bch or mib for the SS/PBCH block of this index [default: 0]
    #[arg(long, value_name = "INDEX")]
    ssb: Option<u8>,
}

#[derive(Clone, Copy, clap::Args)]
pub struct ScramblingOptions {
    /// Scramble, or descramble, with this identity of TS 38.211, which is often the cell id
    #[arg(long, value_name = "ID")]
    n_id: Option<u16>,
    /// The RNTI in the scrambling of dci or uci [default: 0]
    #[arg(long, value_name = "R", value_parser = parse_rnti)]
    n_rnti: Option<u16>,
}

impl ScramblingOptions {
    /// Nothing is scrambled without an option. A `cell_id` stands in for `--n-id`.
    pub fn scrambling(self, ssb: Option<u8>, cell_id: Option<u16>) -> Result<Option<Scrambling>> {
        if self.n_id.is_none() && self.n_rnti.is_none() && ssb.is_none() {
            return Ok(None);
        }
        let n_id = self
            .n_id
            .or(cell_id)
            .context("scrambling needs its identity; give --n-id, which is often the cell id")?;
        Ok(Some(Scrambling { n_id, n_rnti: self.n_rnti.unwrap_or(0), ssb: ssb.unwrap_or(0) }))
    }
}

pub fn parse_rnti(text: &str) -> Result<u16> {
    let text = text.trim().to_ascii_lowercase();
    let rnti =
        text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u16::from_str_radix(hex, 16));
    rnti.ok().context("an RNTI is 0 to 65535, or 0x0 to 0xffff")
}

impl NrOptions {
    /// The chain to encode with, if `--nr` was given.
    pub fn chain(&self) -> Result<Option<Chain>> {
        ensure!(self.rnti.len() <= 1, "only decode takes several RNTIs; give --rnti one");
        self.build()
    }

    /// The same for a simulation or a benchmark, in which any cell will do.
    pub fn trial_chain(&self) -> Result<Option<Chain>> {
        let mut options = self.clone();
        if self.nr == Some(Channel::Mib) {
            options.cell_id.get_or_insert(0);
            options.l_max.get_or_insert(8);
        }
        options.chain()
    }

    /// What to decode, if `--nr` was given.
    pub fn receiver(&self, strict: bool) -> Result<Option<Receiver>> {
        ensure!(
            !strict || self.nr == Some(Channel::Dci),
            "--strict belongs to --nr dci; leave it out"
        );
        Ok(self.build()?.map(|chain| Receiver { chain, rntis: self.rnti.clone(), strict }))
    }

    fn build(&self) -> Result<Option<Chain>> {
        self.refuse_strays()?;
        let Some(channel) = self.nr else { return Ok(None) };
        let sizes = self.payload_len.zip(self.length);
        let sizes =
            sizes.context("dci and uci need their sizes; give -A and -E, as in -A 40 -E 108");
        let mut chain = match channel {
            Channel::Dci => {
                let (a, e) = sizes?;
                Chain::from(Dci::new(a, e)?.with_rnti(self.rnti.first().copied().unwrap_or(0)))
            }
            Channel::Bch => Bch::new().into(),
            Channel::Mib => {
                // The CRC would pass with the wrong cell, so there is no default.
                let Some((cell_id, l_max)) = self.cell_id.zip(self.l_max) else {
                    bail!("mib is scrambled for its cell; give --cell-id and --l-max");
                };
                Mib::new(cell_id, l_max)?.into()
            }
            Channel::Uci => {
                let (a, e) = sizes?;
                let uci = Uci::new(a, e)?;
                self.qm.map_or(Ok(uci), |qm| uci.with_qm(qm))?.into()
            }
        };
        ensure!(
            self.payload_len.is_none_or(|a| a == chain.payload_len())
                && self.length.is_none_or(|e| e == chain.length()),
            "the broadcast channel has A = 32 and E = 864 (TS 38.212, 7.1); leave out -A and -E"
        );
        chain.set_scrambling(self.scrambling.scrambling(self.ssb, self.cell_id)?)?;
        Ok(Some(chain))
    }

    /// An option that the chain would ignore is a slip.
    fn refuse_strays(&self) -> Result<()> {
        let is = |channel| self.nr == Some(channel);
        for (given, fits, option, owner) in [
            (self.payload_len.is_some(), self.nr.is_some(), "-A", "--nr"),
            (self.length.is_some(), self.nr.is_some(), "-E", "--nr"),
            (!self.rnti.is_empty(), is(Channel::Dci), "--rnti", "--nr dci"),
            (self.cell_id.is_some(), is(Channel::Mib), "--cell-id", "--nr mib"),
            (self.l_max.is_some(), is(Channel::Mib), "--l-max", "--nr mib"),
            (self.qm.is_some(), is(Channel::Uci), "--qm", "--nr uci"),
            (self.scrambling.n_id.is_some(), self.nr.is_some(), "--n-id", "--nr"),
            (
                self.scrambling.n_rnti.is_some(),
                is(Channel::Dci) || is(Channel::Uci),
                "--n-rnti",
                "--nr dci or uci",
            ),
            (self.ssb.is_some(), is(Channel::Bch) || is(Channel::Mib), "--ssb", "--nr bch or mib"),
        ] {
            ensure!(!given || fits, "{option} belongs to {owner}; leave it out");
        }
        Ok(())
    }
}

/// The decoder that `options` ask for, with a list of 8 unless they name another.
pub fn decoder<S: SoftBit>(options: DecoderOptions) -> Result<Decoder<S>> {
    ensure!(options.scan.is_none(), "the chains of --nr are decoded with a list; leave out --scan");
    let decoder = options.list.map_or_else(|| Ok(Decoder::default()), Decoder::new)?;
    Ok(decoder.adaptive(options.adaptive))
}

/// A chain, and the RNTIs to listen for: all of them if none is listed.
#[derive(Clone)]
pub struct Receiver {
    pub chain: Chain,
    rntis: Vec<u16>,
    strict: bool,
}

impl Receiver {
    pub fn decoder<S: SoftBit>(&self, options: DecoderOptions) -> Result<Decoder<S>> {
        Ok(decoder(options)?.strict(self.strict))
    }

    /// Decodes blocks that lie back to back. For DCI it also writes each RNTI that passed, or 0.
    pub fn decode<S: SoftBit>(
        &self,
        decoder: &mut Decoder<S>,
        llrs: &[S],
        payloads: &mut [u8],
        (passed, rntis): (&mut [bool], &mut [u16]),
    ) -> Result<()> {
        if self.chain.rnti().is_none() {
            return Ok(decoder.decode_batch_checked(&self.chain, llrs, payloads, passed)?);
        }
        let wanted = |rnti| self.rntis.is_empty() || self.rntis.contains(&rnti);
        let mut found = vec![None; passed.len()];
        decoder.search_batch(&self.chain, llrs, payloads, &mut found, wanted)?;
        for ((found, passed), rnti) in found.into_iter().zip(passed).zip(rntis) {
            (*passed, *rnti) = (found.is_some(), found.unwrap_or(0));
        }
        Ok(())
    }
}
