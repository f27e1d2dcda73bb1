//! What `simulate` and `bench` make of the options that they share.

use super::decoder::DecoderOptions;
use super::nr::NrOptions;
use super::options::CodeOptions;
use anyhow::Result;
use polar_nr::Chain;
use polar_sim::Decoder;

pub fn chain(nr: &NrOptions, code: &CodeOptions) -> Result<Option<Chain>> {
    let chain = nr.trial_chain()?;
    if chain.is_some() {
        code.refuse_beside("--nr")?;
    }
    Ok(chain)
}

pub fn decoder(mut options: DecoderOptions, is_chain: bool) -> Result<Decoder> {
    if is_chain {
        options.list = Some(super::nr::decoder::<i8>(options)?.list_size());
    }
    Ok(options.algorithm()?)
}
