//! The marks of an xlsx sheet. Calamine does not give its hidden rows.

use std::io;

use super::marks::{Look, Marks, Place};
use super::xml::{Archive, attribute, elements, number};

/// `styles` has the look of each of the workbook's cell styles.
pub(super) fn marks(
    archive: &mut Archive,
    sheet: &str,
    styles: &[Option<Look>],
) -> io::Result<Marks> {
    let link = linked(archive, "workbook.xml", ["sheet", "name", "id"], sheet)?;
    let path = linked(archive, "workbook.xml.rels", ["Relationship", "Id", "Target"], &link)?;
    let (mut marks, mut rows, mut column) = (Marks::default(), 0_u32, 0_u32);
    elements(archive, &path, |name, element| match name {
        "row" => {
            (rows, column) = (number(element, "r").unwrap_or(rows.saturating_add(1)), 0);
            if attribute(element, "hidden").is_some_and(|flag| flag == "1" || flag == "true") {
                marks.hidden.extend(rows.checked_sub(1).map(|row| row..=row));
            }
        }
        "c" => {
            let own = attribute(element, "r").and_then(|name| place(&name));
            let at = own.unwrap_or((rows.saturating_sub(1), column));
            column = at.1.saturating_add(1);
            let look = number(element, "s").and_then(|style| *styles.get(style as usize)?);
            marks.looks.extend(look.map(|look| (at, look)));
        }
        "mergeCell" => marks.merges.extend(attribute(element, "ref").and_then(|block| {
            let (first, last) = block.split_once(':')?;
            Some((place(first)?, place(last)?.0))
        })),
        _ => {}
    })?;
    Ok(marks)
}

/// The attribute `wanted` of the element whose attribute `key` is `value`.
fn linked(
    archive: &mut Archive,
    path: &str,
    [tag, key, wanted]: [&str; 3],
    value: &str,
) -> io::Result<String> {
    let mut found = None;
    elements(archive, path, |name, element| {
        if name == tag && attribute(element, key).is_some_and(|own| own == value) {
            found = attribute(element, wanted).map(String::from);
        }
    })?;
    found.ok_or_else(|| io::Error::other("a sheet is missing"))
}

/// The place of a cell such as `B7`.
fn place(name: &str) -> Option<Place> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let column = letters.chars().try_fold(0_u32, |column, letter| {
        column.checked_mul(26)?.checked_add(letter.to_digit(36)?.checked_sub(9)?)
    })?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}
