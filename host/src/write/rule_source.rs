//! A min/max rule as source code for firmware.

use super::source::{Language, source_name};
use crate::Result;
use crate::exact::policy::MinMax;

const NOTICE: &str = "A min/max rule, written by `lotwise export`.";

impl MinMax {
    /// Source code that defines this rule as `name`, in the letter case that the language uses.
    ///
    /// # Errors
    ///
    /// If `name` cannot be a name in source code.
    pub fn to_source(&self, language: Language, name: &str) -> Result<String> {
        let [upper, lower] = source_name(name)?;
        let (rule, packing) = (self.as_rule(), self.as_rule().packing());
        let (count, min_order, pack_size) =
            (rule.rows().len(), packing.min_order(), packing.pack_size());
        Ok(match language {
            Language::Rust => format!(
                "// {NOTICE}

/// Rows of need, min and max.
#[rustfmt::skip]
pub const {upper}: lotwise_core::min_max::Rule<'static> = match (lotwise_core::min_max::Rule::new(&[
{rows},
]), lotwise_core::min_max::Packing::new({min_order}, {pack_size})) {{
    (Ok(rule), Ok(packing)) => rule.packed(packing),
    _ => panic!(\"the rule is not valid\"),
}};
",
                rows = self.lines(["[", "]"], "")
            ),
            Language::C => format!(
                "/* {NOTICE} */
#ifndef LOTWISE_{upper}_H
#define LOTWISE_{upper}_H

#include <stdint.h>

#define {upper}_ROWS {count}u
#define {upper}_MIN_ORDER {min_order}u
#define {upper}_PACK_SIZE {pack_size}u

/* Need, min and max. */
static const uint32_t {lower}_rows[{upper}_ROWS][3] = {{
{rows}
}};

/* The min (column 1) or the max (column 2) when the jobs in the shop need this many units. */
static inline uint32_t {lower}_level(uint32_t need, int column) {{
    const uint32_t *from = {lower}_rows[0], *to = from;
    uint64_t span;
    uint32_t row;
    for (row = 0; row < {upper}_ROWS && to[0] <= need; row++) {{
        from = to;
        to = {lower}_rows[row];
    }}
    if (from == to || to[0] <= need) return to[column];
    span = to[0] - from[0];
    return (uint32_t)(((uint64_t)from[column] * (to[0] - need) +
                       (uint64_t)to[column] * (need - from[0]) + span / 2) / span);
}}

/* The units to order now, or 0. `position` is stock plus units on order, and `first_need` is the
   part of `need` that the oldest job needs. */
static inline uint32_t {lower}_order_size(uint32_t position, uint32_t need, uint32_t first_need) {{
    uint32_t size = {lower}_level(need, 2);
    if (position >= {lower}_level(need, 1) && position >= first_need) return 0;
    size = (size > first_need ? size : first_need) - position;
    if (size < {upper}_MIN_ORDER) size = {upper}_MIN_ORDER;
    return (size + {upper}_PACK_SIZE - 1u) / {upper}_PACK_SIZE * {upper}_PACK_SIZE;
}}

#endif
",
                rows = self.lines(["{", "}"], "u")
            ),
        })
    }

    fn lines(&self, [open, close]: [&str; 2], suffix: &str) -> String {
        let line = |[need, min, max]: &[u32; 3]| {
            format!("    {open}{need}{suffix}, {min}{suffix}, {max}{suffix}{close}")
        };
        self.as_rule().rows().iter().map(line).collect::<Vec<_>>().join(",\n")
    }
}
