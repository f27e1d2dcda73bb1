//! The simulator's CSV: one row a point, each with all that is needed to continue it.

use crate::error::{Error, Result};
use crate::setup::Setup;
use crate::{Channel, LlrType, Tally};
use csv::StringRecord;
use polar_runtime::Code;
use serde::{Deserialize, Serialize};

/// Covers the columns' meaning and the random frames that a seed stands for.
const VERSION: u32 = 1;

/// What was counted at one point of one curve.
#[derive(Clone, Debug)]
pub struct Point {
    pub setup: Setup,
    pub parameter: f64,
    pub tally: Tally,
}

#[derive(Serialize, Deserialize)]
struct Row {
    ebn0_db: Option<f64>,
    frames: u64,
    frame_errors: u64,
    bit_errors: u64,
    #[serde(skip_deserializing)]
    fer: f64,
    #[serde(skip_deserializing)]
    ber: f64,
    #[serde(skip_deserializing)]
    fer_low: f64,
    #[serde(skip_deserializing)]
    fer_high: f64,
    #[serde(skip_deserializing)]
    ber_low: f64,
    #[serde(skip_deserializing)]
    ber_high: f64,
    bit_errors_squared: u128,
    seconds: f64,
    channel: Channel,
    probability: Option<f64>,
    n: usize,
    k: usize,
    code: String,
    systematic: u8,
    llr: LlrType,
    scale: Option<f32>,
    seed: u64,
    version: u32,
}

impl From<&Point> for Row {
    fn from(Point { setup, parameter, tally }: &Point) -> Self {
        let (fer, ber) = (tally.fer(), tally.ber(setup.k));
        let is_awgn = setup.channel == Channel::Awgn;
        Self {
            ebn0_db: is_awgn.then_some(*parameter),
            frames: tally.frames,
            frame_errors: tally.frame_errors,
            bit_errors: tally.bit_errors,
            fer: fer.rate,
            ber: ber.rate,
            fer_low: fer.low,
            fer_high: fer.high,
            ber_low: ber.low,
            ber_high: ber.high,
            bit_errors_squared: tally.bit_errors_squared,
            seconds: tally.seconds,
            channel: setup.channel,
            probability: (!is_awgn).then_some(*parameter),
            n: setup.n,
            k: setup.k,
            code: setup.code.clone(),
            systematic: setup.systematic.into(),
            llr: setup.llr,
            scale: setup.scale,
            seed: setup.seed,
            version: VERSION,
        }
    }
}

impl TryFrom<Row> for Point {
    type Error = Cause;

    fn try_from(row: Row) -> Result<Self, Cause> {
        let Row { n, k, code, channel, llr, scale, seed, .. } = row;
        let Row { frames, frame_errors, bit_errors, bit_errors_squared, seconds, .. } = row;
        let tally = Tally { frames, frame_errors, bit_errors, bit_errors_squared, seconds };
        let parameter = if channel == Channel::Awgn { row.ebn0_db } else { row.probability };
        let parameter = parameter.ok_or("the channel's parameter is missing")?;
        channel.check(parameter)?;
        Code::check_length(n)?;
        Code::check_dimension(n, k)?;
        if !tally.is_possible(k) {
            return Err("these counts contradict each other".into());
        }
        let setup =
            Setup { n, k, code, systematic: row.systematic != 0, channel, llr, scale, seed };
        Ok(Self { setup, parameter, tally })
    }
}

type Cause = Box<dyn std::error::Error>;

pub fn to_csv(points: &[Point]) -> Result<Vec<u8>> {
    let write = || {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for point in points {
            writer.serialize(Row::from(point))?;
        }
        Ok(writer.into_inner()?)
    };
    write().map_err(|cause: Cause| Error::Results(cause.to_string()))
}

pub fn from_csv(bytes: &[u8]) -> Result<Vec<Point>> {
    let read = || {
        let mut reader = csv::Reader::from_reader(bytes);
        let header = reader.headers()?.clone();
        let has = |name| header.iter().any(|column| column == name);
        if !(header.is_empty() || has("version") && has("frame_errors")) {
            return Err("line 1 is not the header that polar simulate --csv writes".into());
        }
        let mut points: Vec<Point> = Vec::new();
        for record in reader.records() {
            let record = record?;
            let line = record.position().map_or(0, csv::Position::line);
            let point = parse(&header, &record).map_err(|cause| format!("line {line}: {cause}"))?;
            if points.iter().any(|other| other.is_at(&point.setup, point.parameter)) {
                return Err(format!("line {line} repeats a point; remove one of the two").into());
            }
            points.push(point);
        }
        Ok(points)
    };
    read().map_err(|cause: Cause| Error::Results(cause.to_string()))
}

fn parse(header: &StringRecord, record: &StringRecord) -> Result<Point, Cause> {
    let version = header.iter().zip(record).find(|&(name, _)| name == "version");
    let version = version.map_or("", |(_, version)| version);
    if version.parse() != Ok(VERSION) {
        return Err(format!(
            "these results have version {version:?} and this program reads {VERSION}; update it"
        )
        .into());
    }
    match record.deserialize::<Row>(Some(header)) {
        Ok(row) => row.try_into(),
        Err(error) => match error.kind() {
            csv::ErrorKind::Deserialize { err, .. } => {
                let column = err.field().and_then(|field| header.get(field as usize));
                Err(format!("{}: {}", column.unwrap_or("the row"), err.kind()).into())
            }
            _ => Err(error.into()),
        },
    }
}

impl Point {
    pub fn is_at(&self, setup: &Setup, parameter: f64) -> bool {
        self.setup == *setup && self.parameter.to_bits() == parameter.to_bits()
    }
}

/// Fails unless every saved point belongs to one of the curves asked for.
pub fn check_resumable(saved: &[Point], wanted: &[Setup]) -> Result<()> {
    for Point { setup, .. } in saved {
        let Some(nearest) = wanted.iter().find(|wanted| wanted.llr == setup.llr) else {
            return Err(Error::Results(format!(
                "this file has results in {}; pass --llr f32,i8, or choose another file",
                setup.llr
            )));
        };
        let mut traits = setup.traits().into_iter().zip(nearest.traits());
        if let Some((saved, asked)) = traits.find(|(saved, asked)| saved != asked) {
            return Err(Error::Results(format!(
                "these results are for {saved}, not {asked}; \
                 resume with the same options, or choose another file"
            )));
        }
    }
    Ok(())
}
