//! Comments in `/* … */`, which nest in formulas and TLSF alike.

/// The length of what is left of a comment after its `/*`, if it is closed.
pub(super) fn rest_of_comment(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 1_usize);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
