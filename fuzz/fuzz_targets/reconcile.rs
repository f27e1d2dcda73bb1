//! Any bytes leave Bob able to go on, or count as a message; and he never has a wrong key.
//!
//! The input is a script. Each step takes one of Alice's messages, cuts it and alters its bytes.
//!
//! ```sh
//! RUSTC_BOOTSTRAP=1 cargo fuzz run reconcile --features polar-reconcile -- -max_len=600 -max_total_time=600
//! ```

#![no_main]

use libfuzzer_sys::fuzz_target;
use polar_reconcile::{Error, Plan};
use std::sync::LazyLock;

const KEY_LEN: usize = 1100;
const CAP: usize = 400;

struct Link {
    plan: Plan,
    key: Vec<u8>,
    noisy: Vec<u8>,
    messages: Vec<Vec<u8>>,
}

static LINK: LazyLock<Link> = LazyLock::new(|| {
    let plan = Plan::new(KEY_LEN, 0.02, 2).unwrap();
    let key: Vec<u8> = (0..KEY_LEN).map(|at| (at * at % 1009 % 2) as u8).collect();
    let noisy = (0..KEY_LEN).map(|at| key[at] ^ u8::from(at * at % 211 < 6)).collect();
    let messages = plan.alice(&key).unwrap().collect();
    // Bob has a cap, so that some of the messages are past it.
    Link { plan: plan.with_max_disclosed(CAP).unwrap(), key, noisy, messages }
});

fuzz_target!(|steps: Vec<(u8, Option<u8>, &[u8])>| {
    let Link { plan, key, noisy, messages } = &*LINK;
    let mut bob = plan.bob(noisy).unwrap();
    let mut is_intact = true;
    for (choice, len, changes) in steps {
        // Past Alice's messages, the changes are all there is.
        let mut bytes = messages.get(usize::from(choice % 32)).cloned().unwrap_or_default();
        bytes.resize(len.map_or(bytes.len().max(changes.len()), usize::from), 0);
        bytes.iter_mut().zip(changes).for_each(|(byte, change)| *byte ^= change);
        assert!(Plan::from_bytes(&bytes).is_err());

        let (rounds, disclosed) = (bob.rounds(), bob.disclosed());
        if let Err(Error::Message(_)) = bob.receive(&bytes) {
            assert!(bytes != messages[rounds] || bob.disclosed() + 8 * bytes.len() > CAP);
            assert_eq!((bob.rounds(), bob.disclosed()), (rounds, disclosed));
        } else {
            assert_eq!((bob.rounds(), bytes.len()), (rounds + 1, messages[rounds].len()));
            assert!(bob.disclosed() <= CAP);
            is_intact &= bytes == messages[rounds];
        }
        // Whoever alters the check as well can pass off another key.
        assert!(!is_intact || bob.key().is_none_or(|found| found == key));
    }
});
