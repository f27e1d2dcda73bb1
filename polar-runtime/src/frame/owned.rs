//! The [`Framing`] of a code that is known only at run time.

use super::{Framing, ParityRows, Reversal, Rows};
use crate::Code;
use alloc::{boxed::Box, vec::Vec};
use polar_code::layout::{self, Layout};

/// A code with its tables.
#[derive(Clone, Debug)]
pub struct OwnedFraming {
    code: Code,
    message_len: usize,
    upward_closed: bool,
    message: Option<Vec<u64>>,
    /// The CRC without its rows, and the rows aligned.
    crc: Option<(layout::ParityRows, Box<[Rows]>)>,
    precoder: u16,
    reversal: Option<Box<layout::Reversal>>,
}

impl OwnedFraming {
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Whether frames are in natural order, and have no CRC.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.crc.is_none() && self.borrow().is_natural()
    }

    pub fn new(code: &Code) -> Self {
        let Layout { message, crc, precoder, reversal } = Layout::new(code);
        let crc = crc.map(|mut crc| {
            let rows = core::mem::take(&mut crc.rows).into_iter().map(Rows).collect();
            (crc, rows)
        });
        Self {
            code: code.clone(),
            message_len: code.message_len(),
            upward_closed: code.is_systematic() && code.is_upward_closed(),
            message,
            crc,
            precoder,
            reversal: reversal.map(Box::new),
        }
    }

    #[inline(always)]
    pub fn borrow(&self) -> Framing<'_> {
        let information = self.code.information_words();
        Framing {
            n: self.code.n(),
            length: self.code.length(),
            message_len: self.message_len,
            information,
            message: self.message.as_deref().unwrap_or(information),
            systematic: self.code.is_systematic(),
            upward_closed: self.upward_closed,
            crc: self.crc.as_ref().map(|(crc, rows)| ParityRows {
                on_codeword: crc.on_codeword,
                offset: crc.offset,
                reflected: crc.reflected,
                backward: crc.backward,
                words: crc.words,
                rows,
                powers: &crc.powers,
            }),
            precoder: self.precoder,
            reversal: self.reversal.as_deref().map(
                |layout::Reversal { columns, split, starts }| Reversal {
                    columns,
                    split: *split,
                    starts,
                },
            ),
        }
    }
}
