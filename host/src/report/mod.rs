//! A page of advice, in HTML.
