//! Formulas, as an argument and as a file, in every syntax.

#![no_main]

use ldl2dpa::{Specification, Syntax};
use ldl2dpa_fuzz::{check_file_as, value};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for syntax in [Syntax::Infix, Syntax::Lenient, Syntax::Lbt] {
        if let Ok(text) = str::from_utf8(bytes) {
            value(Specification::parse_as(syntax, text));
        }
        check_file_as(syntax, bytes);
    }
});
