//! CRCs, shortening, the codeword's order and cosets, a bit at a time.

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

/// The remainder of long division, as it is done on paper.
#[must_use]
pub fn crc(crc: Crc, message: &[u8]) -> Vec<u8> {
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

/// The message and the syndrome of any frame of bits.
#[must_use]
pub fn message_and_syndrome(code: &Code, frame: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let x = natural(code, frame, 0);
    let mut u = transform(&x);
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
