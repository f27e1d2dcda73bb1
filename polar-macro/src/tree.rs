//! Prints a plan's nodes as types and as a table. The output names the runtime's hidden items
//! through the alias `__polar`.

use polar_code::plan::{Catalog, Kind, Node, NodeId, PATTERN_LENGTHS, Plan};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The longest node that is named by its structure.
const MAX_SHORT: usize = 256;

/// One type for each inner node. The runtime's generic kernels unroll them.
pub fn definitions(nodes: &[Node]) -> TokenStream {
    let definition = |(index, node): (usize, &Node)| {
        let Kind::Split(left, right) = node.kind else { return None };
        let (name, len) = (name(index), number(node.len));
        let (left, right) = (subtree(nodes, left), subtree(nodes, right));

        Some(if node.len <= MAX_SHORT {
            quote!(type #name = __polar::Short<#left, #right, #len>;)
        } else {
            quote! {
                pub enum #name {}
                impl __polar::Children for #name {
                    type Left = #left;
                    type Right = #right;
                    const LEN: usize = #len;
                }
            }
        })
    };
    nodes.iter().enumerate().filter_map(definition).collect()
}

/// The type of one node.
pub fn subtree(nodes: &[Node], id: NodeId) -> TokenStream {
    let (kind, name) = (nodes[id.index()].kind, name(id.index()));
    let runtime_name = kind_name(kind);
    let children = matches!(kind, Kind::Split(..)).then(|| quote!(<#name>));
    quote!(__polar::#runtime_name #children)
}

/// The entries that a table-driven decoder walks.
pub fn table(plan: &Plan) -> TokenStream {
    let entries = plan.nodes().iter().zip(plan.patterns()).map(|(node, pattern)| {
        let kind = kind_name(node.kind);
        let (left, right) = node.kind.children();
        let pattern = option(pattern);
        quote!(__polar::Entry::new(__polar::Kind::#kind, (#left, #right), #pattern))
    });
    quote!(#(#entries),*)
}

/// For each precompiled length, a function that lists `decoder::<Subtree, B>()` by pattern.
pub fn catalog() -> TokenStream {
    let Catalog { nodes, roots } = Catalog::default();
    let lists = PATTERN_LENGTHS.iter().zip(roots).map(|(len, roots)| {
        let (list, count) = (format_ident!("subtrees_{len}"), roots.len());
        let subtrees = roots.iter().map(|&root| subtree(&nodes, root));
        quote! {
            const fn #list<B: Block>() -> [Decoder<B>; #count] {
                [#(decoder::<#subtrees, B>()),*]
            }
        }
    });
    let definitions = definitions(&nodes);
    quote! {
        use crate::__private as __polar;
        #definitions
        #(#lists)*
    }
}

pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(
        quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn name(index: usize) -> Ident {
    format_ident!("__Node{index}")
}

fn kind_name(kind: Kind) -> TokenStream {
    match kind {
        Kind::Frozen => quote!(Frozen),
        Kind::Info => quote!(Info),
        Kind::Repetition => quote!(Repetition),
        Kind::Spc => quote!(Spc),
        Kind::Split(..) => quote!(Split),
    }
}
