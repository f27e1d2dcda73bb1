//! CRCs, precoders, shortening, the codeword's order and cosets, a bit at a time.

use crate::oracle::{Arithmetic, transform};
use polar_runtime::{Code, CodewordOrder, Crc};

/// The natural index of the bit at each place of a frame.
#[must_use]
pub fn order(code: &Code) -> Vec<usize> {
    let index = |place: usize| match code.codeword_order() {
        CodewordOrder::Natural => place,
        _ => (0..code.n().ilog2()).fold(0, |index, digit| 2 * index + (place >> digit & 1)),
    };
    (0..code.n()).map(index).filter(|&index| index < code.length()).collect()
}

/// The N values of a frame in natural order, with `shortened` for those that are not sent.
pub fn natural<T: Copy>(code: &Code, frame: &[T], shortened: T) -> Vec<T> {
    let mut values = vec![shortened; code.n()];
    order(code).into_iter().zip(frame).for_each(|(index, &value)| values[index] = value);
    values
}

/// The frame that carries N values.
pub fn sent<T: Copy>(code: &Code, natural: &[T]) -> Vec<T> {
    order(code).into_iter().map(|index| natural[index]).collect()
}

/// The remainder of long division, as it is done on paper. For a plain CRC only.
#[must_use]
pub fn crc(crc: Crc, message: &[u8]) -> Vec<u8> {
    assert!(crc.is_plain());
    let width = crc.width();
    let mut dividend = [message, &vec![0; width]].concat();
    for at in 0..message.len() {
        if dividend[at] == 1 {
            for term in 0..width {
                dividend[at + width - term] ^= (crc.polynomial() >> term & 1) as u8;
            }
        }
    }
    dividend.split_off(message.len())
}

/// c₀, c₁, … as the precoder's octal digits spell them; only c₀ for a plain code.
#[must_use]
pub fn coefficients(code: &Code) -> Vec<u8> {
    let text = code.precoder().map_or("0o1".into(), |precoder| precoder.to_string());
    let digits = text.bytes().skip(2).map(|digit| digit - b'0');
    let bits = digits.flat_map(|digit| [digit >> 2, digit >> 1 & 1, digit & 1]);
    bits.skip_while(|&bit| bit == 0).collect()
}

/// What the `earlier` bits of v add to the next bit of u.
pub fn feedback<'a>(coefficients: &[u8], earlier: impl DoubleEndedIterator<Item = &'a u8>) -> u8 {
    coefficients[1..].iter().zip(earlier.rev()).fold(0, |sum, (c, v)| sum ^ c & v)
}

/// The frame of a message, for a code that is not systematic.
#[must_use]
pub fn encode(code: &Code, message: &[u8]) -> Vec<u8> {
    let check = code.crc().map(|generator| crc(generator, message)).unwrap_or_default();
    let mut v = vec![0; code.length()];
    code.information().zip([message, &check].concat()).for_each(|(index, bit)| v[index] = bit);
    let c = coefficients(code);
    let mut u: Vec<_> = (0..v.len()).map(|at| v[at] ^ feedback(&c, v[..at].iter())).collect();
    u.resize(code.n(), 0);
    sent(code, &transform(&u))
}

/// The message and the syndrome of any frame of bits.
#[must_use]
pub fn message_and_syndrome(code: &Code, frame: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let x = natural(code, frame, 0);
    let mut u = transform(&x);
    let c = coefficients(code);
    // From here on u is v, which it equals in a plain code.
    (0..code.length()).for_each(|at| u[at] ^= feedback(&c, u[..at].iter()));
    let carrier = if code.is_systematic() { x } else { u.clone() };
    let positions: Vec<_> = code.information().collect();
    let (message_positions, crc_positions) = positions.split_at(code.message_len());
    let message: Vec<_> = message_positions.iter().map(|&index| carrier[index]).collect();
    let right = code.crc().map(|generator| crc(generator, &message)).unwrap_or_default();
    crc_positions.iter().zip(right).for_each(|(&index, bit)| u[index] = carrier[index] ^ bit);
    let others = (0..code.length()).filter(|index| message_positions.binary_search(index).is_err());
    (message, others.map(|index| u[index]).collect())
}

/// The frame that plain SC finds when it is told the frozen values: those of the frame `like`.
#[must_use]
pub fn decode_coset(code: &Code, llrs: &[f32], like: &[u8]) -> Vec<u8> {
    let u = transform(&natural(code, like, 0));
    let frozen: Vec<_> = (0..code.n()).map(|at| code.is_frozen(at).then_some(u[at])).collect();
    sent(code, &node(&frozen, &natural(code, llrs, 1e30)))
}

fn node(frozen: &[Option<u8>], alpha: &[f32]) -> Vec<u8> {
    if let [value] = frozen {
        return vec![value.unwrap_or(alpha[0].bit())];
    }
    let half = alpha.len() / 2;
    let alpha_left: Vec<_> = (0..half).map(|i| f32::f(alpha[i], alpha[i + half])).collect();
    let left = node(&frozen[..half], &alpha_left);
    let alpha_right: Vec<_> =
        (0..half).map(|i| f32::g(alpha[i], alpha[i + half], left[i])).collect();
    let right = node(&frozen[half..], &alpha_right);
    (0..half).map(|i| left[i] ^ right[i]).chain(right.iter().copied()).collect()
}
