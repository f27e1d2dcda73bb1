//! The exactness tests that need no file and no thread, for WebAssembly.

#[path = "../../../tests/exactness"]
mod exactness {
    mod list_batches;
    mod list_search;
    mod lists;
    mod primitives;
    mod runtime;
    mod special_values;
}

#[test]
fn simd_is_chosen() {
    assert_eq!(polar_runtime::Backend::detect(), polar_runtime::Backend::Simd128);
}
