//! The codes that a search tries.
//!
//! The most reliable positions suit SC. A list gains from fewer codewords of low weight, which a
//! CRC and a precoder both give, and from trading light rows of F^⊗n for less reliable heavy ones.

use super::Design;
use polar_runtime::{Awgn, Code, Construction, Crc, Precoder};
use std::fmt::Write;

/// The first is tried with every frozen set, and the others with the best few.
const PRECODERS: [u64; 3] = [0o3211, 0o133, 0o135_613];
const CRCS: [&str; 5] = ["4:0x3", "crc6", "8:0xd5", "crc11", "crc16"];
/// How many rows may be traded.
const TRADES: [usize; 10] = [0, 2, 4, 6, 8, 11, 14, 18, 24, MAX_TRADE];
const MAX_TRADE: usize = 32;

#[derive(Clone)]
pub struct Candidate {
    pub code: Code,
    /// How the frozen set was chosen.
    set: String,
}

impl Candidate {
    pub fn recipe(&self) -> String {
        let mut recipe = self.set.clone();
        if let Some(crc) = self.code.crc() {
            let _ = write!(recipe, ", CRC {crc}");
        }
        if let Some(precoder) = self.code.precoder() {
            let _ = write!(recipe, ", precoder {precoder}");
        }
        recipe
    }

    fn precoded(&self, polynomial: u64) -> Option<Self> {
        let code = self.code.clone().with_precoder(Precoder::new(polynomial).ok()?).ok()?;
        Some(Self { code, set: self.set.clone() })
    }

    /// The same with each of the other precoders, if it has one.
    pub fn variants(&self) -> impl Iterator<Item = Self> {
        let others = PRECODERS[1..].iter().filter(|_| self.code.precoder().is_some());
        others.filter_map(|&polynomial| self.precoded(polynomial))
    }
}

/// Frozen sets for one design point. A set that the sizes do not allow is `None`.
struct Sets<'a> {
    design: &'a Design,
    ebn0: f64,
}

impl Sets<'_> {
    /// The same noise for every K, so that the sets are nested.
    fn noise(&self) -> Awgn {
        let rate = self.design.message_len as f64 / self.design.length as f64;
        Awgn::Sigma(Awgn::EbN0(self.ebn0).sigma(rate))
    }

    fn best(&self, k: usize, construction: Construction) -> Option<Code> {
        let length = self.design.length;
        Code::construct_shortened(length.next_power_of_two(), k, length, construction).ok()
    }

    fn k(&self, crc: Option<Crc>) -> usize {
        self.design.message_len + crc.map_or(0, Crc::width)
    }

    fn candidate(code: Code, crc: Option<Crc>, set: String) -> Option<Candidate> {
        let code = if let Some(crc) = crc { code.with_crc(crc).ok()? } else { code };
        Some(Candidate { code, set })
    }

    fn constructed(&self, method: Construction, crc: Option<Crc>) -> Option<Candidate> {
        let set = match method {
            Construction::Nr5g => "5g".into(),
            Construction::ReedMuller(_) => "rm".into(),
            Construction::TalVardy(_) => format!("tal-vardy at {:.1} dB", self.ebn0),
            _ => format!("ga at {:.1} dB", self.ebn0),
        };
        Self::candidate(self.best(self.k(crc), method)?, crc, set)
    }

    fn by_ga(&self, crc: Option<Crc>) -> Option<Candidate> {
        self.constructed(Construction::GaussianApproximation(self.noise()), crc)
    }

    /// The positions from the most reliable down. Only those near the cut can be traded, so the
    /// order is exact only there, and stops where no trade reaches.
    fn order(&self) -> Vec<usize> {
        let &Design { length, message_len, crc, .. } = self.design;
        let method = Construction::GaussianApproximation(self.noise());
        let last = length.min(message_len + crc.map_or(16, Crc::width) + MAX_TRADE);
        let (mut order, mut is_listed) = (Vec::new(), vec![false; length]);
        let counts = message_len.saturating_sub(MAX_TRADE).max(1)..=last;
        for code in counts.filter_map(|k| self.best(k, method)) {
            let new = (0..length).rev().filter(|&index| !code.is_frozen(index));
            order.extend(new.filter(|&index| !std::mem::replace(&mut is_listed[index], true)));
        }
        order
    }

    /// The K + `trade` most reliable positions, less the `trade` whose rows are lightest.
    fn traded(&self, order: &[usize], trade: usize, crc: Option<Crc>) -> Option<Candidate> {
        if trade == 0 {
            return self.by_ga(crc);
        }
        let (k, length) = (self.k(crc), self.design.length);
        let mut chosen = order.get(..k + trade)?.to_vec();
        chosen.sort_by_key(|index| index.count_zeros());
        let mut frozen = vec![true; length.next_power_of_two()];
        chosen[..k].iter().for_each(|&index| frozen[index] = false);
        let code = Code::from_frozen_mask(&frozen).ok()?.with_length(length).ok()?;
        Self::candidate(code, crc, format!("ga at {:.1} dB, trading {trade} rows", self.ebn0))
    }
}

/// A fair code, whose curve tells at what Eb/N0 the others should be made and compared.
pub fn reference(design: &Design, ebn0: f64) -> Option<Candidate> {
    let sets = Sets { design, ebn0 };
    let has_room = design.list_size > 1 && design.message_len >= 48 && design.crc.is_none();
    let with_crc = has_room.then(|| sets.by_ga(CRCS[1].parse().ok())).flatten();
    with_crc.or_else(|| sets.by_ga(design.crc))
}

/// All that are worth a try near `ebn0`, each once, and the simpler ones first.
pub fn all(design: &Design, ebn0: f64) -> Vec<Candidate> {
    let at = |offset: f64| Sets { design, ebn0: ((ebn0 + offset) * 10.0).round() / 10.0 };
    let (sets, demanded) = (at(0.0), design.crc);
    let mut all = vec![sets.constructed(Construction::Nr5g, demanded)];
    if design.list_size == 1 {
        // Neither a CRC nor a precoder corrects anything under SC.
        all.extend([0.0, -1.0, -0.5, 0.5, 1.0].map(|offset| at(offset).by_ga(demanded)));
        all.push(sets.constructed(Construction::TalVardy(sets.noise()), demanded));
    } else {
        let precoded = |candidate: Option<Candidate>| candidate?.precoded(PRECODERS[0]);
        let orders = [0.0, 1.0].map(|offset| (at(offset), at(offset).order()));
        all.extend([0.0, -1.0, 1.0].map(|offset| at(offset).by_ga(demanded)));
        for (sets, order) in &orders {
            all.extend(TRADES.map(|trade| precoded(sets.traded(order, trade, demanded))));
        }
        all.push(precoded(sets.constructed(Construction::ReedMuller(sets.noise()), demanded)));
        for crc in CRCS.iter().filter(|_| demanded.is_none()).map(|name| name.parse().ok()) {
            all.extend([sets.constructed(Construction::Nr5g, crc), sets.by_ga(crc)]);
            all.extend([0, 4, 8].map(|trade| precoded(sets.traded(&orders[0].1, trade, crc))));
            all.push(precoded(at(1.0).by_ga(crc)));
        }
    }
    let mut distinct: Vec<Candidate> = Vec::new();
    for candidate in all.into_iter().flatten() {
        if distinct.iter().all(|other| other.code != candidate.code) {
            distinct.push(candidate);
        }
    }
    distinct
}
