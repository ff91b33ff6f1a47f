//! Any text as a policy or a policy file. What is accepted must survive being written again.
#![no_main]

use lotwise::policy::{AnyPolicy, PolicyList};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(list) = text.parse::<PolicyList>() {
        assert_eq!(list.to_string().parse::<PolicyList>().unwrap(), list);
        assert!(list.ranges().iter().all(|(queues, size)| list.sizes()[queues.start] == *size));
    }
    if let Ok(policy) = AnyPolicy::from_json(text) {
        assert_eq!(AnyPolicy::from_json(&policy.to_json()).unwrap(), policy);
        assert!(policy.to_table().as_table().order_size(usize::MAX, 0) > 0);
    }
});
