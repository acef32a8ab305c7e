//! A file's bytes as a stream, unpacked if they are packed.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::text::legacy_xml_encoding;
use crate::{Error, Format, Network, Note, ReadOptions, Text, maps};

/// The most bytes that are read from one file, or unpacked from it.
const MAX_BYTES: u64 = 4 << 30;
const TOO_LARGE: &str = "the file is larger than the limit of 4 GiB";
/// Past the first so many bytes, a file may unpack to so many times its size. Maps reach about 20.
const FREE_BYTES: u64 = 32 << 20;
const MAX_RATIO: u64 = 200;
/// The format is told from so many bytes.
const HEAD_BYTES: u64 = 1 << 16;

type Stream<'a> = Box<dyn Read + Send + 'a>;

pub(crate) struct Source<'a> {
    name: String,
    head: Vec<u8>,
    rest: Stream<'a>,
}

/// A map that was streamed, or the text of any other file.
pub(crate) enum Content {
    Map(Network),
    Text(Text),
}

/// Counts what passes, and refuses too much.
struct Metered<R> {
    inner: R,
    count: Arc<AtomicU64>,
    /// The count of the packed stream that this one is unpacked from.
    packed: Option<Arc<AtomicU64>>,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer).map_err(|cause| match self.packed {
            Some(_) => io::Error::other(format!("the packed data is cut off or corrupt ({cause})")),
            None => cause,
        })?;
        let count = self.count.fetch_add(length as u64, Ordering::Relaxed) + length as u64;
        if count > MAX_BYTES {
            return Err(io::Error::other(TOO_LARGE));
        }
        if self
            .packed
            .as_ref()
            .is_some_and(|packed| count > FREE_BYTES + MAX_RATIO * packed.load(Ordering::Relaxed))
        {
            let cause = format!("it unpacks to more than the limit of {MAX_RATIO} times its size");
            return Err(io::Error::other(cause));
        }
        Ok(length)
    }
}

pub(crate) fn unreadable(name: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(name, None, format!("cannot be read: {cause}"))
}

impl<'a> Source<'a> {
    /// A file, or standard input if the path is `-`.
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::new("standard input", io::stdin());
        }
        let name = path.display().to_string();
        if path.metadata().is_ok_and(|file| file.len() > MAX_BYTES) {
            return Err(Error::new(&name, None, TOO_LARGE));
        }
        Self::new(&name, std::fs::File::open(path).map_err(|cause| unreadable(&name, cause))?)
    }

    fn new(name: &str, inner: impl Read + Send + 'a) -> Result<Self, Error> {
        let count = Arc::<AtomicU64>::default();
        let raw = Self::with_head(
            name,
            Box::new(Metered { inner, count: Arc::clone(&count), packed: None }),
        )?;
        let inner: Stream<'a> = match raw.head[..] {
            [0x1F, 0x8B, ..] => Box::new(flate2::read::MultiGzDecoder::new(raw.into_stream())),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => {
                Box::new(bzip2::read::MultiBzDecoder::new(raw.into_stream()))
            }
            _ => return Ok(raw),
        };
        Self::with_head(
            name,
            Box::new(Metered { inner, count: Arc::default(), packed: Some(count) }),
        )
    }

    fn with_head(name: &str, mut rest: Stream<'a>) -> Result<Self, Error> {
        let mut head = Vec::new();
        rest.by_ref()
            .take(HEAD_BYTES)
            .read_to_end(&mut head)
            .map_err(|cause| unreadable(name, cause))?;
        Ok(Self { name: name.to_owned(), head, rest })
    }

    fn into_stream(self) -> impl Read + Send + 'a {
        io::Cursor::new(self.head).chain(self.rest)
    }

    pub(crate) fn into_text(
        mut self,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Text, Error> {
        self.rest.read_to_end(&mut self.head).map_err(|cause| unreadable(&self.name, cause))?;
        Text::decode(&self.name, self.head, options, notes)
    }

    fn into_network(self, options: &ReadOptions, notes: &mut Vec<Note>) -> Result<Network, Error> {
        match self.into_content(options, notes)? {
            Content::Map(network) => Ok(network),
            Content::Text(text) => Network::read(&text, options, notes),
        }
    }

    pub(crate) fn into_content(
        self,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Content, Error> {
        let is_pbf = self.head.get(4..15) == Some(b"\x0A\x09OSMHeader");
        let is_streamed_xml = options.encoding.is_none()
            && legacy_xml_encoding(&self.head).is_none()
            && maps::detect(&String::from_utf8_lossy(&self.head)) == Some(Format::Osm);
        if !(is_pbf || is_streamed_xml)
            || options.format.is_some_and(|format| format != Format::Osm)
        {
            return self.into_text(options, notes).map(Content::Text);
        }
        let name = self.name.clone();
        maps::warn_of_idle_options(&name, Format::Osm, options, notes);
        if is_pbf {
            maps::osm::read_pbf(&name, self.into_stream(), options, notes).map(Content::Map)
        } else {
            maps::osm::read_xml(&name, self.into_stream(), options, notes).map(Content::Map)
        }
    }
}

impl Network {
    /// Reads any file that [`Network::read`] does, or OpenStreetMap PBF, or one of them packed with
    /// gzip or bzip2. The path `-` is standard input. OpenStreetMap files are streamed.
    pub fn open(path: &Path, options: &ReadOptions, notes: &mut Vec<Note>) -> Result<Self, Error> {
        Source::open(path)?.into_network(options, notes)
    }

    /// As [`Network::open`], from a file's content. `name` is for messages.
    pub fn from_bytes(
        name: &str,
        bytes: &[u8],
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        Source::new(name, bytes)?.into_network(options, notes)
    }
}
