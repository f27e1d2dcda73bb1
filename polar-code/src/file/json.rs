//! JSON objects with `N`, `K` and `frozen`.
//!
//! Only the top-level keys matter, so this scans for them and passes over the rest. It also takes
//! comments, and what Python writes beyond JSON: `NaN`, `True` and single quotes.

use alloc::format;

use super::{
    Format, ReadError,
    content::{self, Content, Syntax},
    quote::quoted,
};

const FROZEN: &[Format] = &[Format::FrozenMask, Format::FrozenIndices, Format::FrozenIndicesFrom1];
const INFORMATION: &[Format] = &[Format::InfoMask, Format::InfoIndices, Format::InfoIndicesFrom1];

/// Whether the text opens an object, as opposed to a C array.
pub(super) fn is_object(text: &str) -> bool {
    let mut scanner = Scanner { rest: text, line: 1 };
    scanner.eat("{") && scanner.token().is_ok() && scanner.eat(":")
}

pub(super) fn parse(text: &str) -> Result<Content, ReadError> {
    let mut scanner = Scanner { rest: text, line: 1 };
    read_object(&mut scanner).map_err(|error| {
        let line = error.line().unwrap_or(scanner.line);
        error.at(line)
    })
}

fn read_object(scanner: &mut Scanner<'_>) -> Result<Content, ReadError> {
    // Where each key's value starts. Some tools write log2(N) as `n`, so `N` comes first.
    let mut keys = ["N", "n", "K", "k", "frozen", "information", "info"].map(|key| (key, None));
    scanner.expect("{")?;
    while !scanner.eat("}") {
        let key = scanner.token()?.trim_matches(['"', '\'']);
        scanner.expect(":")?;
        if let Some((_, start)) = keys.iter_mut().find(|(name, _)| *name == key)
            && start.replace(*scanner).is_some()
        {
            return Err(ReadError::new(format!("the key `{key}` is repeated"), "keep one"));
        }
        scanner.skip_value()?;
        scanner.end_item("}")?;
    }
    scanner.skip_space();
    if !scanner.rest.is_empty() {
        return Err(ReadError::new("more follows the JSON object", "keep one code in a file"));
    }

    let [big_n, n, big_k, k, frozen, information, info] = keys.map(|(_, start)| start);
    let size = |start: Option<Scanner<'_>>| start.map(|mut start| start.value()).transpose();
    let mut content = Content::new(Syntax::Json);
    content.n = size(big_n.or(n))?.map(|n| n as usize);
    content.k = size(big_k.or(k))?.map(|k| k as usize);
    content.formats = if frozen.is_some() { FROZEN } else { INFORMATION };
    *scanner = frozen.or(information).or(info).ok_or_else(|| {
        let remedy = r#"write it as {"N": 8, "K": 5, "frozen": [0, 1, 4]}"#;
        ReadError::new("the JSON object has no key `frozen` or `information`", remedy).at(1)
    })?;

    scanner.expect("[")?;
    let (mut line, mut width) = (scanner.line, 0);
    while !scanner.eat("]") {
        if scanner.line != line {
            content.end_row(line, width);
            (line, width) = (scanner.line, 0);
        }
        let token = scanner.token()?.trim_matches(['"', '\'']);
        content.push_token(token, scanner.line)?;
        width += 1;
        scanner.end_item("]")?;
    }
    content.end_row(line, width);
    Ok(content)
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Scanner<'a> {
    fn skip_space(&mut self) {
        let mut rest = self.rest.trim_start();
        while rest.starts_with("//") || rest.starts_with(['#', '`']) {
            rest = rest.trim_start_matches(|c| c != '\n').trim_start();
        }
        let skipped = &self.rest[..self.rest.len() - rest.len()];
        self.line += skipped.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.skip_space();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: &str) -> Result<(), ReadError> {
        if self.eat(mark) {
            return Ok(());
        }
        let found = quoted(self.token()?);
        Err(ReadError::new(format!("the JSON has {found} where `{mark}` belongs"), "correct it"))
    }

    /// Passes the comma after an item, unless `close` follows.
    fn end_item(&mut self, close: &str) -> Result<(), ReadError> {
        self.skip_space();
        if self.rest.starts_with(close) { Ok(()) } else { self.expect(",") }
    }

    /// A mark, a string with its quotes, or a bare word or number.
    fn token(&mut self) -> Result<&'a str, ReadError> {
        let is_mark = |c| matches!(c, '{' | '}' | '[' | ']' | ',' | ':');
        self.skip_space();
        let length = match self.rest.chars().next() {
            None => None,
            Some(quote @ ('"' | '\'')) => {
                let mut escaped = false;
                let end = self.rest[1..].find(|c| {
                    let closes = c == quote && !escaped;
                    escaped = c == '\\' && !escaped;
                    closes
                });
                end.map(|end| end + 2)
            }
            Some(c) if is_mark(c) => Some(1),
            Some(_) => self.rest.find(|c| is_mark(c) || c.is_whitespace()),
        };
        let cut_off = || ReadError::new("the JSON is cut off", "get a whole copy of the file");
        let token;
        (token, self.rest) = self.rest.split_at(length.ok_or_else(cut_off)?);
        Ok(token)
    }

    fn value(&mut self) -> Result<u32, ReadError> {
        content::value(self.token()?.trim_matches(['"', '\''])).map_err(|error| error.at(self.line))
    }

    fn skip_value(&mut self) -> Result<(), ReadError> {
        let mut depth = 0_usize;
        loop {
            match self.token()? {
                "{" | "[" => depth += 1,
                "}" | "]" => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }
}
