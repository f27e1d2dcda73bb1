//! Prints where a code's bits go: the runtime's `Framing`.

use crate::tree::{number, option};
use polar_code::{
    Code, CodewordOrder,
    layout::{Layout, ParityRows, Reversal},
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn constant(code: &Code) -> TokenStream {
    let Layout { message, crc, precoder, reversal } = Layout::new(code);
    let [n, length, message_len] = [code.n(), code.length(), code.message_len()].map(number);
    let (systematic, upward_closed) = (code.is_systematic(), code.is_upward_closed());
    let information = array(code.information_words());
    let message = message.map_or(quote!(__information), |words| {
        let words = array(&words);
        quote!(&#words)
    });
    let crc = option(crc.map(|crc| {
        let ParityRows { on_codeword, offset, reflected, backward, words, rows, powers } = crc;
        let (rows, powers) = (rows.iter().map(|rows| array(rows)), array(&powers));
        quote! {
            __polar::ParityRows {
                on_codeword: #on_codeword,
                offset: #offset,
                reflected: #reflected,
                backward: #backward,
                words: #words,
                rows: &[#(__polar::Rows(#rows)),*],
                powers: &#powers,
            }
        }
    }));
    let reversal = option(reversal.map(|Reversal { columns, split, starts }| {
        let (columns, starts) = (array(&columns), starts.iter().map(|starts| array(starts)));
        quote!(__polar::Reversal { columns: &#columns, split: #split, starts: &[#(#starts),*] })
    }));
    quote!({
        let __information = &#information;
        __polar::Framing {
            n: #n,
            length: #length,
            message_len: #message_len,
            information: __information,
            message: #message,
            systematic: #systematic,
            upward_closed: #upward_closed,
            crc: #crc,
            precoder: #precoder,
            reversal: #reversal,
        }
    })
}

/// The number of LLRs that a decoder needs to put a frame in natural order.
pub fn room_len(code: &Code) -> TokenStream {
    let n = number(code.n());
    let is_natural = code.length() == code.n() && code.codeword_order() == CodewordOrder::Natural;
    if is_natural { quote!(0) } else { quote!(__polar::stages_len(#n)) }
}

fn array<T: Copy + Into<u64>>(values: &[T]) -> TokenStream {
    let values = values.iter().map(|&value| Literal::u64_unsuffixed(value.into()));
    quote!([#(#values),*])
}
