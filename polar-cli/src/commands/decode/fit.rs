//! `--fit`: how well each decoded frame agrees with the LLRs as they were read.

use super::receiver::{Batch, Link, Product, Receiver};
use anyhow::Result;
use polar_nr::Chain;
use polar_runtime::RuntimeEncoder;

/// What turns a frame's result into the word that was sent.
enum Encoder {
    /// The result is that word.
    None,
    Code(Box<RuntimeEncoder>),
    Nr(Box<Chain>),
}

/// A receiver that also gives the fits.
pub struct Fitting<L> {
    receiver: Box<dyn Receiver<L>>,
    encoder: Encoder,
    width: usize,
    codeword: Vec<u8>,
}

impl<L> Fitting<L> {
    pub fn new(receiver: Box<dyn Receiver<L>>, link: &Link, product: Product) -> Self {
        let encoder = match link {
            _ if product != Product::Messages => Encoder::None,
            Link::Code(code) => Encoder::Code(Box::new(RuntimeEncoder::new(code))),
            Link::Nr(nr) => Encoder::Nr(Box::new(nr.chain.clone())),
        };
        Self { receiver, encoder, width: product.width(link), codeword: vec![0; link.length()] }
    }
}

impl<L: Copy + Into<f32>> Receiver<L> for Fitting<L> {
    fn receive(&mut self, llrs: &[L], batch: &mut Batch) -> Result<()> {
        let Self { receiver, encoder, width, codeword } = self;
        receiver.receive(llrs, batch)?;
        batch.fits.clear();
        for (index, (llrs, bits)) in
            llrs.chunks(codeword.len()).zip(batch.bits.chunks(*width)).enumerate()
        {
            match encoder {
                Encoder::None => codeword.copy_from_slice(bits),
                Encoder::Code(encoder) => encoder.encode(bits, codeword)?,
                Encoder::Nr(chain) => match chain.rnti() {
                    Some(own) if batch.passed[index] => {
                        chain.set_rnti(batch.rntis[index])?;
                        chain.encode(bits, codeword)?;
                        chain.set_rnti(own)?;
                    }
                    _ => chain.encode(bits, codeword)?,
                },
            }
            batch.fits.push(polar_runtime::fit(llrs, codeword)?);
        }
        Ok(())
    }
}
