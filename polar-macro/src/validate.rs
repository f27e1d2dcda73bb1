//! From options to a valid code.

use crate::{
    Diagnostics,
    parse::{Frozen, Given, Options, value},
};
use polar_code::{
    Code, CodeError, Construction, Crc, Culprit, OrNone, Properties, ReadOptions, Spelling,
    plan::{Plan, Pruning},
};
use proc_macro2::TokenStream;
use std::path::PathBuf;
use syn::{Ident, LitInt};

/// Longer decoders take minutes to compile, and are no faster than the run-time decoder.
const MAX_UNROLLED_N: usize = 1 << 20;

/// The longest list, as in `polar-runtime`.
const MAX_LIST_SIZE: usize = 256;

pub struct Decoder {
    pub code: Code,
    pub plan: Plan,
    pub list_size: usize,
    pub adaptive: bool,
}

impl Decoder {
    /// Whether frames go through the plan: not straight to a list, nor to a precoded code's tree.
    pub fn is_unrolled(&self) -> bool {
        (self.list_size == 1 || self.adaptive) && self.code.precoder().is_none()
    }
}

pub fn decoder(options: &Options, diagnostics: &mut Diagnostics) -> Option<Decoder> {
    check_combination(options, diagnostics);
    let (list_size, adaptive) = list_options(options, diagnostics);
    let n = length(options.n.as_ref()?, diagnostics)?;
    let given_k = options.k.as_ref()?;
    let k = given_k.value?;
    let (given, none) = (properties(options), Properties::default());
    diagnostics.check(&given_k.tokens, none.check_sizes(n, k))?;
    for (culprit, property) in [
        (tokens(options.length.as_ref()), Properties { length: given.length, ..none }),
        (tokens(options.crc.as_ref()), Properties { crc: given.crc, ..none }),
    ] {
        diagnostics.check(culprit, property.check_sizes(n, k));
    }
    if let Some(warning) = given.crc().and_then(Crc::warning) {
        warn(warning);
    }
    if value(&options.systematic) == Some(&true) && options.precoder.is_some() {
        diagnostics.report(key(options.precoder.as_ref()), CodeError::SystematicPrecoder);
    }
    // Options that are already wrong would only make the code wrong too.
    if !diagnostics.is_empty() {
        return None;
    }
    let code = match value(&options.frozen) {
        Some(Frozen::File(path)) => read(options, path, diagnostics),
        Some(Frozen::Indices(indices)) => list(n, (k, given_k), indices, diagnostics),
        None => construct(options, n, k, diagnostics),
    }?;
    let code = given.apply(code);
    // All that is left to refuse is an option that the file or the frozen set does not allow.
    let culprit = match code {
        Err(CodeError::SystematicPrecoder) => {
            tokens(options.precoder.as_ref()).or(tokens(options.systematic.as_ref()))
        }
        _ => tokens(options.length.as_ref()),
    };
    let code = diagnostics.check(culprit, code)?;
    if let (Some(_), Some(algorithm)) = (code.precoder(), &options.algorithm) {
        diagnostics
            .report(&algorithm.key, "`algorithm` does not apply to a precoded code; remove it");
    }
    let plan = Plan::new(&code, value(&options.algorithm).copied().unwrap_or(Pruning::FastSsc));
    if adaptive && code.crc().is_none() {
        let message = "adaptive decoding needs a CRC to tell when a frame is right; \
                       add one, such as `crc = \"crc11\"`";
        diagnostics.report(key(options.adaptive.as_ref()), message);
    }
    Some(Decoder { code, plan, list_size, adaptive })
}

/// The list's size, which is 1 without one, and whether it is adaptive.
fn list_options(options: &Options, diagnostics: &mut Diagnostics) -> (usize, bool) {
    let size = value(&options.list).copied().unwrap_or(1);
    let adaptive = value(&options.adaptive) == Some(&true);
    if !size.is_power_of_two() || size > MAX_LIST_SIZE {
        let message = format!(
            "the list size is {size}; use a power of two from 1 to {MAX_LIST_SIZE}, such as 8"
        );
        diagnostics.report(tokens(options.list.as_ref()), message);
    } else if adaptive && options.list.is_none() && !options.has_unreadable {
        let message = "adaptive decoding needs a longest list; add one, such as `list = 8`";
        diagnostics.report(key(options.adaptive.as_ref()), message);
    } else if let (2.., false, Some(algorithm)) = (size, adaptive, &options.algorithm) {
        let message = "`algorithm` applies only to decoding without a list; remove it";
        diagnostics.report(&algorithm.key, message);
    }
    (size, adaptive)
}

/// What the options say of the code beside its frozen set.
fn properties(options: &Options) -> Properties {
    Properties {
        crc: value(&options.crc).copied().map(OrNone::from),
        precoder: value(&options.precoder).copied().map(OrNone::from),
        systematic: value(&options.systematic).copied(),
        length: value(&options.length).copied(),
        codeword_order: value(&options.codeword_order).copied(),
    }
}

/// Stable Rust gives a macro no warnings but lints, and a denied lint would stop the build.
fn warn(warning: impl std::fmt::Display) {
    eprintln!("warning: {warning}");
}

/// Where a code file is: cargo names the calling crate's folder.
pub fn locate(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path)
}

/// Reports options that are missing, or that do not go together.
fn check_combination(options: &Options, diagnostics: &mut Diagnostics) {
    if options.has_unreadable {
        return;
    }
    let mut require = |present: bool, message| {
        if !present {
            diagnostics.report(TokenStream::new(), message);
        }
    };
    require(options.n.is_some(), "`N` is missing; give the codeword's length, such as `N = 2048`");
    require(options.k.is_some(), "`K` is missing; give the message's length, such as `K = 1707`");
    require(
        options.frozen.is_some() || options.construct.is_some(),
        "the frozen set is missing; give `frozen = \"path\"`, `frozen = [0, 1, 4]` \
         or a construction such as `construct = \"5g\"`",
    );
    let mut refuse = |key: Option<&Ident>, reason: &str| {
        if let Some(key) = key {
            diagnostics.report(key, format!("`{key}` {reason}; remove it"));
        }
    };
    if options.frozen.is_some() {
        refuse(
            key(options.construct.as_ref()),
            "cannot go with `frozen`, which also gives the code",
        );
    }
    if options.frozen.is_some() && options.construct.is_none() {
        refuse(key(options.channel.as_ref()), "applies only to `construct`");
    }
    if options.construct.is_some() || matches!(value(&options.frozen), Some(Frozen::Indices(_))) {
        refuse(key(options.format.as_ref()), "applies only to a code file");
        refuse(key(options.bit_reversed.as_ref()), "applies only to a code file");
    }
}

fn key<T>(option: Option<&Given<T>>) -> Option<&Ident> {
    option.map(|given| &given.key)
}

fn length(given: &Given<usize>, diagnostics: &mut Diagnostics) -> Option<usize> {
    let n = given.value?;
    if n > MAX_UNROLLED_N {
        let message = format!(
            "N = {n} is past the limit of {MAX_UNROLLED_N} for an unrolled decoder; \
             use `polar_runtime::RuntimeDecoder`, which goes up to {}",
            Code::MAX_N
        );
        diagnostics.report(&given.tokens, message);
        return None;
    }
    diagnostics.check(&given.tokens, Code::check_length(n)).map(|()| n)
}

fn tokens<T>(option: Option<&Given<T>>) -> Option<&TokenStream> {
    option.map(|given| &given.tokens)
}

fn read(options: &Options, path: &str, diagnostics: &mut Diagnostics) -> Option<Code> {
    let location = locate(path);
    if !location.exists() {
        let message =
            format!("there is no file {path}; give a path relative to this crate's Cargo.toml");
        diagnostics.report(tokens(options.frozen.as_ref()), message);
        return None;
    }
    let reader = ReadOptions::new()
        .n(value(&options.n).copied())
        .k(value(&options.k).copied())
        .shortened_to(value(&options.length).copied())
        .format(value(&options.format).copied())
        .bit_reversed(value(&options.bit_reversed).copied());
    let reading = reader.read(location).map_err(|error| {
        let culprit = match error.culprit() {
            Culprit::File => tokens(options.frozen.as_ref()),
            Culprit::N => tokens(options.n.as_ref()),
            Culprit::K => tokens(options.k.as_ref()),
            Culprit::Format => tokens(options.format.as_ref()),
        };
        diagnostics.report(culprit, error.in_file(path).worded(Spelling::Macro));
    });
    let reading = reading.ok()?;
    for warning in reading.warnings() {
        warn(warning.clone().in_file(path).worded(Spelling::Macro));
    }
    let (given, none) = (properties(options), Properties::default());
    for (culprit, property) in [
        (tokens(options.crc.as_ref()), Properties { crc: given.crc, ..none }),
        (tokens(options.precoder.as_ref()), Properties { precoder: given.precoder, ..none }),
        (tokens(options.systematic.as_ref()), Properties { systematic: given.systematic, ..none }),
        (tokens(options.length.as_ref()), Properties { length: given.length, ..none }),
        (
            tokens(options.codeword_order.as_ref()),
            Properties { codeword_order: given.codeword_order, ..none },
        ),
    ] {
        if let Some(error) = reading.conflict(&property) {
            diagnostics.report(culprit, error.in_file(path).worded(Spelling::Macro));
        }
    }
    diagnostics.is_empty().then(|| reading.into_code())
}

fn list(
    n: usize,
    (k, given_k): (usize, &Given<usize>),
    indices: &[(usize, LitInt)],
    diagnostics: &mut Diagnostics,
) -> Option<Code> {
    let mut last = None;
    let code = Code::from_frozen(
        n,
        indices.iter().map(|(index, literal)| {
            last = Some(literal);
            *index
        }),
    );
    match code {
        Ok(code) if code.k() == k => return Some(code),
        Ok(_) | Err(CodeError::Dimension { .. }) => {
            let (count, needed) = (indices.len(), n - k);
            let or_change_k =
                if count < n { format!(", or write `K = {}`", n - count) } else { String::new() };
            let message = format!(
                "K = {k} disagrees with the {count} frozen indices; list N − K = {needed}{or_change_k}"
            );
            diagnostics.report(&given_k.tokens, message);
        }
        Err(_) if indices.len() == n && indices.iter().all(|(index, _)| *index <= 1) => {
            diagnostics
                .report(last, "this is a mask; list the frozen indices, or put it in a file");
        }
        Err(error) => diagnostics.report(last, error),
    }
    None
}

fn construct(options: &Options, n: usize, k: usize, diagnostics: &mut Diagnostics) -> Option<Code> {
    let construction =
        Construction::from_method(value(&options.construct)?, value(&options.channel).copied());
    let code =
        construction.and_then(|construction| properties(options).construct(n, k, construction));
    let culprit = match &code {
        Err(error) if error.blames_channel() => tokens(options.channel.as_ref()),
        _ => tokens(options.construct.as_ref()),
    };
    diagnostics.check(culprit, code)
}
