//! A text file that is read line by line, more than once, and answered in its own encoding.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::spelling::encoding::{Wide, is_archive, is_text};
use crate::spelling::lines;

pub struct TextFile<'a> {
    path: &'a Path,
    /// The bytes of a pipe, which are kept because a pipe cannot be read twice.
    held: Option<Vec<u8>>,
    encoding: &'static Encoding,
    has_mark: bool,
    pub is_text: bool,
    /// Whether it is a ZIP archive, as a workbook is.
    pub is_archive: bool,
    line_end: &'static str,
    /// The error that ended the lines early, if any.
    failure: RefCell<Option<io::Error>>,
}

impl<'a> TextFile<'a> {
    pub fn open(path: &'a Path) -> io::Result<Self> {
        let mut held = (path == Path::new("-") || !path.is_file()).then(Vec::new);
        if let Some(bytes) = &mut held {
            if path == Path::new("-") { io::stdin().read_to_end(bytes) } else { File::open(path)?.read_to_end(bytes) }?;
        }
        let mut file = Self {
            path,
            held,
            encoding: UTF_8,
            has_mark: false,
            is_text: true,
            is_archive: false,
            line_end: "\n",
            failure: RefCell::default(),
        };
        let mut start = Vec::new();
        file.bytes()?.take(1 << 16).read_to_end(&mut start)?;
        file.encoding = match Wide::of(&start) {
            Some(Wide::LittleEndian) => UTF_16LE,
            Some(Wide::BigEndian) => UTF_16BE,
            None if Encoding::for_bom(&start).is_some() || file.is_utf_8()? => UTF_8,
            // Any other code page comes back unchanged through this one.
            _ => WINDOWS_1252,
        };
        file.has_mark = Encoding::for_bom(&start).is_some();
        file.is_archive = is_archive(&start);
        let (start, ..) = file.encoding.decode(&start);
        file.is_text = is_text(&start);
        file.line_end = if start.contains("\r\n") { "\r\n" } else { "\n" };
        Ok(file)
    }

    /// A text that stands in for the file. It is answered as a spreadsheet likes it: in UTF-8 with a byte order mark.
    pub fn holding(path: &'a Path, text: String) -> Self {
        Self {
            path,
            held: Some(text.into()),
            encoding: UTF_8,
            has_mark: true,
            is_text: true,
            is_archive: false,
            line_end: "\r\n",
            failure: RefCell::default(),
        }
    }

    pub fn whole(&self) -> io::Result<Vec<u8>> {
        self.held.clone().map_or_else(|| std::fs::read(self.path), Ok)
    }

    fn bytes(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(match &self.held {
            Some(bytes) => Box::new(&bytes[..]),
            None => Box::new(File::open(self.path)?),
        })
    }

    fn is_utf_8(&self) -> io::Result<bool> {
        BufReader::new(self.bytes()?).split(b'\n').try_fold(true, |is, line| Ok(is && str::from_utf8(&line?).is_ok()))
    }

    /// The file's lines. Call [`check`](Self::check) after the last, to learn whether an error cut them short.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let note = |error| self.failure.replace(Some(error));
        let bytes = self.bytes().map_err(note).unwrap_or_else(|_| Box::new(io::empty()));
        let text = DecodeReaderBytesBuilder::new().encoding(Some(self.encoding)).strip_bom(true).build(bytes);
        let read = BufReader::new(text).lines().map_while(move |line| line.map_err(note).ok());
        read.flat_map(|line| lines(&line).map(String::from).collect::<Vec<_>>())
    }

    pub fn check(&self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    pub fn first_line(&self, line: &str) -> Vec<u8> {
        self.line(&format!("{}{line}", if self.has_mark { "\u{feff}" } else { "" }))
    }

    pub fn line(&self, line: &str) -> Vec<u8> {
        let text = format!("{line}{}", self.line_end);
        match self.encoding {
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(&text).0.into(),
        }
    }
}
