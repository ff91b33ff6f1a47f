//! Policies as source code for firmware.

use crate::exact::policy::AnyPolicy;
use crate::{Error, Result};

/// A language that a policy can be exported in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// A `const` of type `lotwise_core::Policy` or `lotwise_core::Table`.
    Rust,
    /// A C99 header with the sizes and a function that looks them up.
    C,
}

const NOTICE: &str = "An ordering policy, written by `lotwise export`.";

/// A name for source code, in upper and in lower case.
pub(crate) fn source_name(name: &str) -> Result<[String; 2]> {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) || !name.chars().all(is_plain) {
        return Err(Error::Input(format!(
            "{name:?} cannot be a name in source code; use letters, digits and underscores, with a letter first"
        )));
    }
    Ok([name.to_ascii_uppercase(), name.to_ascii_lowercase()])
}

impl AnyPolicy {
    /// Source code that defines this policy as `name`, in the letter case that the language uses.
    ///
    /// # Errors
    ///
    /// If `name` cannot be a name in source code.
    pub fn to_source(&self, language: Language, name: &str) -> Result<String> {
        let [upper, lower] = source_name(name)?;
        Ok(match language {
            Language::Rust => self.to_rust(&upper),
            Language::C => self.to_c(&upper, &lower),
        })
    }

    fn to_rust(&self, name: &str) -> String {
        let (kind, order, shape) = match self {
            Self::List(_) => ("Policy", "queue length", String::new()),
            Self::Table(table) => {
                ("Table", "queue length and stock", format!(", {}", table.as_table().row_len()))
            }
        };
        format!(
            "// {NOTICE}

/// Order sizes by {order}.
#[rustfmt::skip]
pub const {name}: lotwise_core::{kind}<'static> = match lotwise_core::{kind}::new(&[
{sizes}]{shape}) {{
    Ok(policy) => policy,
    Err(_) => panic!(\"the policy is not valid\"),
}};
",
            sizes = self.lines_of_sizes()
        )
    }

    fn to_c(&self, upper: &str, lower: &str) -> String {
        let table = self.to_table();
        let (rows, stocks) = (table.as_table().rows().len(), table.as_table().row_len());
        format!(
            "/* {NOTICE} */
#ifndef LOTWISE_{upper}_H
#define LOTWISE_{upper}_H

#include <stdint.h>

#define {upper}_QUEUE_LENGTHS {rows}u
#define {upper}_STOCKS {stocks}u

static const uint32_t {lower}_sizes[{upper}_QUEUE_LENGTHS * {upper}_STOCKS] = {{
{sizes}}};

/* The size to order when nothing is on order. 0 means wait. */
static inline uint32_t {lower}_order_size(uint32_t queue, uint32_t stock) {{
    uint32_t row = queue < {upper}_QUEUE_LENGTHS ? queue : {upper}_QUEUE_LENGTHS - 1u;
    return stock < {upper}_STOCKS ? {lower}_sizes[row * {upper}_STOCKS + stock] : 0u;
}}

#endif
",
            sizes = self.lines_of_sizes()
        )
    }

    fn lines_of_sizes(&self) -> String {
        let (sizes, per_line) = match self {
            Self::List(list) => (list.sizes(), 12),
            Self::Table(table) => (table.as_table().sizes(), table.as_table().row_len()),
        };
        let line = |row: &[u32]| {
            format!("   {}\n", row.iter().map(|size| format!(" {size},")).collect::<String>())
        };
        sizes.chunks(per_line).map(line).collect()
    }
}
