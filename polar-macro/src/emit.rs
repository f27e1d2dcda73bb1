//! Prints the type that the user asked for.

use crate::{
    Diagnostics, framing,
    parse::{Frozen, Options, value},
    tree::{self, number},
    validate::{Decoder, locate},
};
use polar_code::Code;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use std::fmt::Write;
use syn::Ident;

/// The longest code whose frames `polar-runtime` decodes side by side, from a table; see its
/// `MAX_FRAME_BYTES`.
const MAX_BATCHED_N: usize = 8192;

pub fn decoder(options: &Options, decoder: &Decoder) -> TokenStream {
    let (name, vis, attributes) = (name(options), visibility(options), &options.attributes);
    let runtime =
        value(&options.runtime).map_or(quote!(::polar_runtime), ToTokens::to_token_stream);
    let (n, k) = (decoder.code.n(), decoder.code.k());
    let has_docs = attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let summary =
        (!has_docs).then(|| format!("The ({n}, {k}) polar code, with its unrolled decoder."));
    let summary = summary.iter();
    let conditions = conditions(options);
    let dependency = dependency(options);
    let nodes = decoder.is_unrolled().then(|| tree::definitions(decoder.plan.nodes()));
    let (methods, code) = (methods(decoder, &runtime), unrolled_code(decoder));
    quote! {
        #(#[doc = #summary])*
        #(#attributes)*
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
        )]
        #vis struct #name;

        #conditions
        #[allow(deprecated)]
        const _: () = {
            use #runtime::__private as __polar;
            #dependency
            #nodes
            impl #name { #methods }
            impl #runtime::UnrolledCode for #name { #code }
        };
    }
}

/// The errors. The first becomes part of the type, so that rustc reports nothing at its uses.
pub fn failure(options: &Options, diagnostics: Diagnostics) -> TokenStream {
    let mut errors = diagnostics.0.into_iter().map(syn::Error::into_compile_error);
    let (vis, conditions) = (visibility(options), conditions(options));
    let stand_in = name(options).map(|name| {
        let first = errors.next();
        quote!(#conditions #vis type #name = [(); #first];)
    });
    quote!(#stand_in #(#conditions #errors)*)
}

fn name(options: &Options) -> Option<Ident> {
    match &options.name {
        Some(given) => given.value.clone(),
        None => Some(format_ident!("Polar{}x{}", value(&options.n)?, value(&options.k)?)),
    }
}

/// The `#[cfg]` attributes, which must apply to every item of the expansion.
fn conditions(options: &Options) -> TokenStream {
    let conditions = options.attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    quote!(#(#conditions)*)
}

fn visibility(options: &Options) -> TokenStream {
    value(&options.vis).map_or(quote!(pub), ToTokens::to_token_stream)
}

/// Makes cargo rebuild when the code file changes. An unused constant costs no space.
fn dependency(options: &Options) -> Option<TokenStream> {
    let Frozen::File(path) = value(&options.frozen)? else { return None };
    let path = std::path::absolute(locate(path)).ok()?;
    let path = path.to_str()?;
    Some(quote!(
        const _: &[u8] = ::core::include_bytes!(#path);
    ))
}

fn methods(Decoder { code, plan, .. }: &Decoder, runtime: &TokenStream) -> TokenStream {
    let (n, k, systematic) = (number(code.n()), number(code.k()), code.is_systematic());
    let (length, message_len) = (number(code.length()), number(code.message_len()));
    // A program with a plain code may have given its type constants of these names itself.
    let lengths = (code.crc().is_some() || code.length() < code.n()).then(|| {
        quote! {
            /// The number of bits sent: N, unless the code is shortened.
            pub const LENGTH: usize = #length;
            /// The number of bits in a message: K, less the width of any CRC.
            pub const MESSAGE_LEN: usize = #message_len;
        }
    });
    let decode = decode(code, runtime);
    let frozen = code.frozen().map(number);
    let schedule = plan.schedule().iter().fold(String::new(), |mut text, step| {
        let _ = writeln!(text, "{step}");
        text
    });
    let result = quote!(::core::result::Result<(), #runtime::Error>);
    quote! {
        /// The number of bits in a codeword before any shortening.
        pub const N: usize = #n;
        /// The number of information positions, those of a CRC included.
        pub const K: usize = #k;
        #lengths
        /// Whether the message is the codeword's bits at the information positions.
        pub const SYSTEMATIC: bool = #systematic;
        /// The frozen positions, from 0, rising.
        pub const FROZEN: &'static [usize] = &[#(#frozen),*];
        /// The decoder's operations in order, one a line, such as `F<8>`. It is for people to
        /// read: a later release may plan differently.
        pub const SCHEDULE: &'static str = #schedule;

        /// Encodes a message, one bit a byte. Any byte but 0 counts as a 1. The result is on the
        /// stack, so for very long codes use [`Self::encode_into`].
        #[inline]
        #[must_use]
        pub fn encode(message: &[u8; #message_len]) -> [u8; #length] {
            __polar::encode_once::<Self, #length>(message)
        }

        /// Encodes a message into its codeword, both one bit a byte.
        ///
        /// # Errors
        ///
        /// If a slice has another length, or a message byte is neither 0 nor 1.
        #[inline]
        pub fn encode_into(message: &[u8], codeword: &mut [u8]) -> #result {
            __polar::try_encode::<Self>(__polar::Message::Bits(message), codeword)
        }

        /// Encodes a packed message, its first bit in the top bit of the first byte (the lowest, if
        /// the CRC is reflected), into a codeword of one bit a byte. Spare bits are ignored.
        ///
        /// # Errors
        ///
        /// If a slice has another length.
        #[inline]
        pub fn encode_packed(message: &[u8], codeword: &mut [u8]) -> #result {
            __polar::try_encode::<Self>(__polar::Message::Packed(message), codeword)
        }

        /// Decodes one frame of `f32` or `i8` LLRs, of which a positive one means bit 0, into its
        /// message, one bit a byte. In a loop, or for a very long code, use [`Self::with_scratch`].
        #decode

        /// A decoder that keeps its working memory, with the methods of the `Decode` trait.
        #[inline]
        #[must_use]
        pub fn with_scratch<__L: #runtime::Llr>() -> #runtime::UnrolledDecoder<Self, __L> {
            #runtime::UnrolledDecoder::new()
        }
    }
}

/// With a CRC, a frame can fail.
fn decode(code: &Code, runtime: &TokenStream) -> TokenStream {
    let (length, message_len) = (number(code.length()), number(code.message_len()));
    let head = quote!(pub fn decode<__L: #runtime::Llr>(llrs: &[__L; #length]));
    if code.crc().is_none() {
        return quote! {
            #[inline]
            #[must_use]
            #head -> [u8; #message_len] {
                __polar::decode_once::<Self, __L, #message_len>(llrs)
            }
        };
    }
    quote! {
        ///
        /// # Errors
        ///
        /// If the CRC fails. The decoder of [`Self::with_scratch`] then writes its best guess too.
        #[inline]
        #head -> ::core::result::Result<[u8; #message_len], #runtime::Error> {
            __polar::decode_checked::<Self, __L, #message_len>(llrs)
        }
    }
}

fn unrolled_code(decoder: &Decoder) -> TokenStream {
    let &Decoder { ref code, ref plan, list_size, adaptive } = decoder;
    let (n, words) = (number(code.n()), number(code.n().div_ceil(64)));
    let root = if decoder.is_unrolled() {
        tree::subtree(plan.nodes(), plan.root())
    } else {
        quote!(__polar::Frozen)
    };
    let beta_len = if list_size == 1 {
        quote!(__polar::beta_len(#n))
    } else {
        quote!(__polar::beta_len(#n) + __polar::any_memory_len(#n, #list_size))
    };
    let (framing, room_len) = (framing::constant(code), framing::room_len(code));
    let is_batched = decoder.is_unrolled() && code.n() <= MAX_BATCHED_N;
    let table = is_batched.then(|| tree::table(plan));
    quote! {
        type __Root = #root;
        type __Stages<__L: __polar::Lane> = [__L; __polar::stages_len(#n)];
        type __Beta<__L: __polar::Lane> = [__L; #beta_len];
        type __Room<__L: __polar::Lane> = [__L; #room_len];
        type __Bits = [u64; #words];
        const __FRAMING: __polar::Framing<'static> = #framing;
        const __TABLE: &'static [__polar::Entry] = &[#table];
        const __LIST_SIZE: usize = #list_size;
        const __ADAPTIVE: bool = #adaptive;
    }
}
