//! What can go wrong.

/// Why a call failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A plan's key is shorter than 2^10 bits or longer than 2^24.
    #[error("a key of {key_len} bits is out of range; use blocks of 1024 to 16777216 bits")]
    #[non_exhaustive]
    KeyLength {
        /// The length asked for.
        key_len: usize,
    },
    /// A plan's error rate is not between 0 and 0.5.
    #[error(
        "crossover = {crossover} is out of range; give the share of wrong bits that you expect, above 0 and below 0.5"
    )]
    #[non_exhaustive]
    Crossover {
        /// The rate asked for.
        crossover: f64,
    },
    /// A plan's list size is not 1, 2, 4, … 256.
    #[error("a list of {list_size} is not supported; use a power of two from 1 to 256")]
    #[non_exhaustive]
    ListSize {
        /// The size asked for.
        list_size: usize,
    },
    /// The cap on the disclosure leaves no room for the first message.
    #[error(
        "the first message discloses {first} bits, past the cap of {max_disclosed}; raise the cap, or plan for fewer errors"
    )]
    #[non_exhaustive]
    CapTooLow {
        /// The cap asked for.
        max_disclosed: usize,
        /// The bits that the first message discloses.
        first: usize,
    },
    /// The bytes are no saved plan that this release reads.
    #[error(
        "these bytes are no saved plan, or it is damaged or from a newer release; pass all that to_bytes gave"
    )]
    SavedPlan,
    /// A key, or Bob's copy, has another length than the plan's.
    #[error("got {actual} values; the plan is for keys of {expected} bits, one value each")]
    #[non_exhaustive]
    Length {
        /// The plan's length.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// A byte of a key is neither 0 nor 1.
    #[error("the value at index {index} is no bit; pass one bit a byte, each 0 or 1")]
    #[non_exhaustive]
    NotABit {
        /// The first such byte.
        index: usize,
    },
    /// An LLR is NaN.
    #[error("the LLR at index {index} is NaN; pass 0 for a bit of which nothing is known")]
    #[non_exhaustive]
    NotANumber {
        /// The first such LLR.
        index: usize,
    },
    /// Bob refused a message. He is unchanged, and waits for the right one.
    #[error(transparent)]
    Message(#[from] MessageError),
    /// The last message under the cap was not enough.
    #[error(
        "no key passes the check after {disclosed} disclosed bits, and the cap of {max_disclosed} allows no further message; drop this block, and plan for more errors or raise the cap"
    )]
    #[non_exhaustive]
    CapReached {
        /// The bits disclosed.
        disclosed: usize,
        /// The cap.
        max_disclosed: usize,
    },
    /// All of the key is disclosed, and it fails the check.
    #[error(
        "the messages contradict their own check, so one was altered or belongs to another key; drop this block"
    )]
    Inconsistent,
    /// The decoder could not have its memory. The message counts, and Bob can take the next.
    #[error(transparent)]
    Decoder(#[from] polar_runtime::Error),
}

/// Why Bob refused a message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MessageError {
    /// The bytes are not laid out as a message.
    #[error("these bytes are no reconciliation message; pass one of Alice's, unchanged")]
    Malformed,
    /// The message is in a format that this release does not know.
    #[error(
        "the message has version {version}, and this release reads version 1; update Bob's end"
    )]
    #[non_exhaustive]
    Version {
        /// The message's version.
        version: u8,
    },
    /// Alice has another plan.
    #[error(
        "the message is for another plan; give both ends the same key length, crossover and list size"
    )]
    OtherPlan,
    /// Bob has had this message.
    #[error("message {round} is repeated; Bob has had all up to {received}, so skip it")]
    #[non_exhaustive]
    Repeated {
        /// The message's number, from 1.
        round: usize,
        /// The messages that Bob has had.
        received: usize,
    },
    /// An earlier message is missing.
    #[error("message {round} is out of order; pass message {expected} first")]
    #[non_exhaustive]
    OutOfOrder {
        /// The message's number, from 1.
        round: usize,
        /// The number of the message that is due.
        expected: usize,
    },
    /// Alice went on where Bob's cap ends.
    #[error("message {round} is past the cap on the disclosure; give both ends the same cap")]
    #[non_exhaustive]
    PastCap {
        /// The message's number, from 1.
        round: usize,
    },
    /// The end of the message is missing.
    #[error("the message is cut short after {actual} bytes; pass it whole")]
    #[non_exhaustive]
    Cut {
        /// The bytes that it has.
        actual: usize,
    },
    /// Bytes follow the message.
    #[error("got {actual} bytes for a message of {expected}; pass one message at a time")]
    #[non_exhaustive]
    TooLong {
        /// The bytes that it should have.
        expected: usize,
        /// The bytes that it has.
        actual: usize,
    },
}
