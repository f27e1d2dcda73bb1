//! Writing results.

use crate::error::{Error, Result};
use crate::setup::{Point, Scale, Setup};
use crate::{Channel, Decoder};

/// The contents of a results file.
///
/// # Errors
///
/// If the CSV writer fails.
pub fn to_csv(points: &[Point]) -> Result<Vec<u8>> {
    let version = points.iter().map(|point| version(&point.setup)).max().unwrap_or(1);
    let write = || {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for (index, point) in points.iter().enumerate() {
            let mut cells = first_columns(point, version);
            if version >= 2 {
                cells.extend(later_columns(point));
            }
            if version >= 3 {
                cells.push(("precoder", or_empty(point.setup.precoder)));
            }
            if index == 0 {
                writer.write_record(cells.iter().map(|(name, _)| name))?;
            }
            writer.write_record(cells.iter().map(|(_, cell)| cell))?;
        }
        Ok(writer.into_inner()?)
    };
    write().map_err(|cause: Box<dyn std::error::Error>| Error::Results(cause.to_string()))
}

/// The first version that can hold a setup.
fn version(setup: &Setup) -> u8 {
    if setup.precoder.is_some() || setup.crc.is_some_and(|crc| !crc.is_plain()) {
        3
    } else if setup.is_plain() {
        1
    } else {
        2
    }
}

/// The shortest text that reads back as the same number.
fn real(value: impl ryu::Float) -> String {
    ryu::Buffer::new().format(value).into()
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn first_columns(point: &Point, version: u8) -> Vec<(&'static str, String)> {
    let Point { setup, parameter, tally } = point;
    let (fer, ber, channel) = (tally.fer(), tally.ber(setup.message_len), setup.medium.channel);
    let scale =
        |scale| if let Scale::Fixed(scale) = scale { real(scale) } else { scale.to_string() };
    vec![
        ("ebn0_db", or_empty(point.on_axis(Channel::EbN0).map(real))),
        ("frames", tally.frames.to_string()),
        ("frame_errors", tally.frame_errors.to_string()),
        ("bit_errors", tally.bit_errors.to_string()),
        ("fer", real(fer.rate)),
        ("ber", real(ber.rate)),
        ("fer_low", real(fer.low)),
        ("fer_high", real(fer.high)),
        ("ber_low", real(ber.low)),
        ("ber_high", real(ber.high)),
        ("bit_errors_squared", tally.bit_errors_squared.to_string()),
        ("seconds", real(tally.seconds)),
        ("channel", channel.family().to_lowercase()),
        ("probability", or_empty((!channel.is_gaussian()).then(|| real(*parameter)))),
        ("n", setup.n.to_string()),
        ("k", setup.k.to_string()),
        ("code", setup.code.clone()),
        ("systematic", u8::from(setup.systematic).to_string()),
        ("llr", setup.llr.to_string()),
        ("scale", or_empty(setup.scale.map(scale))),
        ("seed", setup.seed.to_string()),
        ("version", version.to_string()),
    ]
}

fn later_columns(point: &Point) -> [(&'static str, String); 12] {
    let Point { setup, tally, .. } = point;
    let words = setup.decoder.to_string().to_lowercase();
    let (decoder, count) = words.split_once(' ').unwrap_or((&words, ""));
    let is_list = matches!(setup.decoder, Decoder::List { .. });
    let (list, iterations) = if is_list { (count, "") } else { ("1", count) };
    [
        ("esn0_db", or_empty(point.on_axis(Channel::EsN0).map(real))),
        ("swept", setup.medium.channel.to_string()),
        ("modulation", setup.medium.modulation.to_string()),
        ("fading", setup.medium.fading.to_string()),
        ("crc", or_empty(setup.crc)),
        ("message_bits", setup.message_len.to_string()),
        ("length", setup.length.to_string()),
        ("codeword_order", setup.codeword_order.to_string()),
        ("decoder", decoder.into()),
        ("list", list.into()),
        ("iterations", iterations.into()),
        ("undetected_errors", tally.undetected_errors.to_string()),
    ]
}
