//! Decodes a file of answers. Many people wrote it, so a stray byte spoils only its own cell.

use encoding_rs::Encoding;

use crate::error::{Error, ErrorKind};
use crate::{limits, source};

/// How the files of Excel and LibreOffice start: as a ZIP archive, or as a compound document.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// The text, and a remark if some of it had to be guessed.
pub fn decode(name: &str, bytes: &[u8]) -> Result<(String, Option<String>), Error> {
    if WORKBOOKS.iter().any(|start| bytes.starts_with(start)) {
        let error = Error::new(ErrorKind::Input, format!("{name} is a binary workbook, not CSV"));
        return Err(
            error.help("in the spreadsheet, choose Save As or Export, and then CSV in UTF-8")
        );
    }
    let is_stray = |c: char| c.is_ascii_control() && !c.is_whitespace();
    let strays = bytes.iter().filter(|byte| is_stray(char::from(**byte))).count();
    let is_wide = Encoding::for_bom(bytes).is_some_and(|(_, length)| length == 2);
    if is_wide || strays > 1 + bytes.len() / 20 || bytes.len() > limits::INPUT_BYTES {
        return Ok((source::decode(name, bytes)?, None));
    }
    let (text, first_guess) = source::utf8_or_windows(bytes);
    let remark =
        |line| format!("line {line}: some bytes are not UTF-8, and are read as Windows-1252");
    // DOS editors end a file with Ctrl-Z.
    Ok((text.trim_end_matches('\u{1a}').replace(is_stray, "\u{fffd}"), first_guess.map(remark)))
}
