//! Runs the Rust examples of the manual as doctests, from the repository's root.

macro_rules! doctests {
    ($($name:ident: $page:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($page)]
        mod $name {}
    )*};
}

// polar-gpu compiles the example of gpu.md.
doctests! {
    code_files: "code-files.md",
    constructions: "constructions.md",
    cosets: "cosets.md",
    crc: "crc.md",
    design: "design.md",
    embedded: "embedded.md",
    interfaces: "interfaces.md",
    lists: "lists.md",
    macro_page: "macro.md",
    readme: "../README.md",
    shortening: "shortening.md",
    soft_output: "soft-output.md",
}
