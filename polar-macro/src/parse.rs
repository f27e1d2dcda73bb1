//! From tokens to typed options.

use crate::Diagnostics;
use polar_code::{Channel, CodewordOrder, Crc, Format, Precoder, plan::Pruning};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::{fmt::Display, str::FromStr};
use syn::{
    Attribute, Ident, Lit, LitBool, LitInt, LitStr, Path, Token, Visibility,
    ext::IdentExt,
    parse::{Parse, ParseStream, Parser},
};

const KEYS: &str = "N, K, frozen, construct, ebn0, sigma, erasure, crossover, format, \
                    bit_reversed, systematic, crc, precoder, length, codeword_order, \
                    list, adaptive, algorithm, name, vis or crate";

const ALGORITHMS: &str = r#""sc", "ssc" or "fast-ssc""#;

/// An option that was given.
pub struct Given<T> {
    pub key: Ident,
    /// The tokens of the value, for errors to point at.
    pub tokens: TokenStream,
    /// `None` if it was malformed, which is already reported.
    pub value: Option<T>,
}

pub enum Frozen {
    File(String),
    Indices(Vec<(usize, LitInt)>),
}

#[derive(Default)]
pub struct Options {
    pub attributes: Vec<Attribute>,
    pub n: Option<Given<usize>>,
    pub k: Option<Given<usize>>,
    pub frozen: Option<Given<Frozen>>,
    pub construct: Option<Given<String>>,
    pub channel: Option<Given<Channel>>,
    pub format: Option<Given<Format>>,
    pub bit_reversed: Option<Given<bool>>,
    pub systematic: Option<Given<bool>>,
    pub crc: Option<Given<Crc>>,
    pub precoder: Option<Given<Precoder>>,
    pub length: Option<Given<usize>>,
    pub codeword_order: Option<Given<CodewordOrder>>,
    pub list: Option<Given<usize>>,
    pub adaptive: Option<Given<bool>>,
    pub algorithm: Option<Given<Pruning>>,
    pub name: Option<Given<Ident>>,
    pub vis: Option<Given<Visibility>>,
    pub runtime: Option<Given<Path>>,
    /// Whether some option was unreadable, and so may be the one that seems to be missing.
    pub has_unreadable: bool,
}

/// The value of an option that was given and well formed.
#[allow(clippy::ref_option, reason = "it is always called on a field")]
pub fn value<T>(option: &Option<Given<T>>) -> Option<&T> {
    option.as_ref()?.value.as_ref()
}

pub fn options(input: TokenStream, diagnostics: &mut Diagnostics) -> Options {
    let mut options = Options::default();
    let tokens: Vec<_> = input.into_iter().collect();
    let is_comma = |token: &TokenTree| is_punct(token, ',');
    for (place, option) in tokens.split(is_comma).filter(|option| !option.is_empty()).enumerate() {
        let option: TokenStream = option.iter().cloned().collect();
        let Ok((attributes, key, tokens)) = key_and_value.parse2(option.clone()) else {
            options.has_unreadable = true;
            diagnostics
                .report(option, "expected an option; write `key = value`, such as `N = 2048`");
            continue;
        };
        match attributes.first() {
            Some(first) if place > 0 => {
                diagnostics.report(
                    first,
                    "an attribute applies to the whole type; put it before the first option",
                );
            }
            _ => options.attributes.extend(attributes),
        }
        let value: Vec<_> = tokens.clone().into_iter().collect();
        if let Some([next_key, _]) = value.array_windows().find(|[_, next]| is_punct(next, '=')) {
            options.has_unreadable = true;
            diagnostics
                .report(next_key, "this seems to start another option; put a comma before it");
        } else {
            options.set(Setting { key, tokens, diagnostics });
        }
    }
    options
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn key_and_value(input: ParseStream) -> syn::Result<(Vec<Attribute>, Ident, TokenStream)> {
    let (attributes, key) = (Attribute::parse_outer(input)?, Ident::parse_any(input)?);
    input.parse::<Token![=]>()?;
    Ok((attributes, key, input.parse()?))
}

impl Options {
    fn set(&mut self, setting: Setting) {
        let flag = |input: ParseStream| Ok(input.parse::<LitBool>()?.value);
        let whole = |input: ParseStream| input.parse::<LitInt>()?.base10_parse();
        let key = setting.key.to_string();
        match key.as_str() {
            "N" => setting.store(&mut self.n, whole, "an integer literal, such as 2048"),
            "K" => setting.store(&mut self.k, whole, "an integer literal, such as 1707"),
            "frozen" => setting.store_or_explain(&mut self.frozen, frozen),
            "construct" => setting.store(&mut self.construct, text, "a string, such as \"ga\""),
            "format" => setting.store_or_explain(&mut self.format, |input| {
                named(input, "a format's name in quotes")
            }),
            "bit_reversed" => setting.store(&mut self.bit_reversed, flag, "`true` or `false`"),
            "systematic" => setting.store(&mut self.systematic, flag, "`true` or `false`"),
            "crc" => setting.store_or_explain(&mut self.crc, |input| {
                named(input, "a CRC in quotes, such as \"crc11\"")
            }),
            "precoder" => setting.store_or_explain(&mut self.precoder, precoder),
            "length" => setting.store(&mut self.length, whole, "an integer literal, such as 1500"),
            "codeword_order" => setting.store_or_explain(&mut self.codeword_order, |input| {
                named(input, r#""natural" or "bit-reversed""#)
            }),
            "list" => setting.store(&mut self.list, whole, "an integer literal, such as 8"),
            "adaptive" => setting.store(&mut self.adaptive, flag, "`true` or `false`"),
            "algorithm" => setting.store(&mut self.algorithm, algorithm, ALGORITHMS),
            "name" => {
                setting.store(&mut self.name, Ident::parse, "an identifier, such as Downlink");
            }
            "vis" => {
                setting.store(&mut self.vis, Visibility::parse, "a visibility, such as pub(crate)");
            }
            "crate" => setting.store(
                &mut self.runtime,
                Path::parse_mod_style,
                "a path, such as ::polar_runtime",
            ),
            _ if Channel::from_parameter(&key, 0.0).is_some() => {
                let channel = |input: ParseStream| {
                    Channel::from_parameter(&key, real(input)?).ok_or_else(|| input.error(""))
                };
                setting.store(&mut self.channel, channel, "a number, such as 0.25");
            }
            _ => {
                self.has_unreadable = true;
                setting
                    .diagnostics
                    .report(setting.key, format!("unknown option `{key}`; use {KEYS}"));
            }
        }
    }
}

/// One `key = tokens`.
struct Setting<'a> {
    key: Ident,
    tokens: TokenStream,
    diagnostics: &'a mut Diagnostics,
}

impl Setting<'_> {
    /// Stores the value, or reports that the option takes `expected`.
    fn store<T>(
        self,
        slot: &mut Option<Given<T>>,
        parser: impl FnOnce(ParseStream) -> syn::Result<T>,
        expected: &str,
    ) {
        let culprit =
            if self.tokens.is_empty() { self.key.to_token_stream() } else { self.tokens.clone() };
        let error = syn::Error::new_spanned(
            culprit,
            format!("`{}` cannot take this; give it {expected}", self.key),
        );
        let result = parser.parse2(self.tokens.clone()).map_err(|_| error);
        self.finish(slot, result);
    }

    /// Stores the value, or reports the parser's own error.
    fn store_or_explain<T>(
        self,
        slot: &mut Option<Given<T>>,
        parser: fn(ParseStream) -> syn::Result<T>,
    ) {
        let result = parser.parse2(self.tokens.clone());
        self.finish(slot, result);
    }

    fn finish<T>(self, slot: &mut Option<Given<T>>, result: syn::Result<T>) {
        let Self { key, tokens, diagnostics } = self;
        match slot {
            Some(first) if first.key == key => {
                diagnostics.report(&key, format!("`{key}` is given twice; remove one"));
            }
            Some(first) => {
                let message =
                    format!("`{}` and `{key}` both name the channel; remove one", first.key);
                diagnostics.report(key, message);
            }
            None => {
                let value = result.map_err(|error| diagnostics.0.push(error)).ok();
                *slot = Some(Given { key, tokens, value });
            }
        }
    }
}

fn text(input: ParseStream) -> syn::Result<String> {
    Ok(input.parse::<LitStr>()?.value())
}

fn real(input: ParseStream) -> syn::Result<f64> {
    match input.parse()? {
        Lit::Float(number) => number.base10_parse(),
        Lit::Int(number) => number.base10_parse(),
        _ => Err(input.error("no number")),
    }
}

fn algorithm(input: ParseStream) -> syn::Result<Pruning> {
    match text(input)?.as_str() {
        "sc" => Ok(Pruning::Sc),
        "ssc" => Ok(Pruning::Ssc),
        "fast-ssc" => Ok(Pruning::FastSsc),
        _ => Err(input.error("no algorithm")),
    }
}

/// A value that is written as a string, and explains its own errors.
fn named<T: FromStr<Err: Display>>(input: ParseStream, expected: &str) -> syn::Result<T> {
    let name: LitStr = input.parse().map_err(reworded(expected))?;
    name.value().parse().map_err(|error| syn::Error::new(name.span(), error))
}

/// The literal's own text is read, so that a decimal 133 is not taken for 0o205.
fn precoder(input: ParseStream) -> syn::Result<Precoder> {
    let Ok(literal) = input.fork().parse::<LitInt>() else {
        return named(input, "a polynomial in octal, such as 0o133");
    };
    input.parse::<LitInt>()?;
    let digits = literal.to_string().replace('_', "");
    digits.parse().map_err(|error| syn::Error::new(literal.span(), error))
}

fn frozen(input: ParseStream) -> syn::Result<Frozen> {
    if !input.peek(syn::token::Bracket) {
        let expected = "a file's path in quotes, or indices such as [0, 1, 4]";
        return text(input).map(Frozen::File).map_err(reworded(expected));
    }
    let list;
    syn::bracketed!(list in input);
    let index = |input: ParseStream| {
        let literal: LitInt = input.parse()?;
        Ok((literal.base10_parse()?, literal))
    };
    let indices = list.parse_terminated(index, Token![,]);
    let indices = indices.map_err(reworded("whole numbers from 0, separated by commas"))?;
    Ok(Frozen::Indices(indices.into_iter().collect()))
}

fn reworded(expected: &str) -> impl Fn(syn::Error) -> syn::Error {
    move |error| syn::Error::new(error.span(), format!("this is not valid here; write {expected}"))
}
